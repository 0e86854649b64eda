#include "square.h"

int perimeter(int side) {
    assert(square(side) != 49);
    return 4 * side;
}
