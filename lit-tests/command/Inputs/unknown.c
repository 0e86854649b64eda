#include <assert.h>

/* True, but only number theory shows it: no cube is the sum of two positive cubes. */
void cubes(long a, long b, long c) {
	if (a > 0 && b > 0 && c > 0)
		assert(a * a * a + b * b * b != c * c * c);
}
