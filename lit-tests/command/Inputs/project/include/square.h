#include <assert.h>

#define square(x) ((x) * (x))

/* Each file that includes this has the goal, and the report has it once. */
__attribute__((used)) static void check_square(int x) {
    assert(square(x) >= 0);
}
