#include "square.h"

_Static_assert(sizeof LABEL == 10, "the quotes of the build's command are kept");

int area(int side) {
    if (side < 0 || side > SIDE)
        return 0;
    assert(square(side) <= 64);
    return side * side;
}
