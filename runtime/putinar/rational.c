#include "putinar/rational.h"

#include <math.h>

void rational_from_digits(fmpq_t result, double multiple, unsigned base, long exponent) {
    fmpz_t whole;
    fmpz_init(whole);
    fmpz_set_d(whole, multiple);
    fmpq_set_ui(result, base, 1);
    fmpq_pow_si(result, result, exponent);
    fmpq_mul_fmpz(result, result, whole);
    fmpz_clear(whole);
}

static void set_exactly(fmpq_t result, double value) {
    int exponent = 0;
    double mantissa = frexp(value, &exponent);
    rational_from_digits(result, ldexp(mantissa, 53), 2, exponent - 53);
}

void rational_simplest(fmpq_t result, double value, double tolerance) {
    if (fabs(value - round(value)) <= tolerance) {
        set_exactly(result, round(value));
        return;
    }
    fmpq_t low;
    fmpq_t high;
    fmpq_init(low);
    fmpq_init(high);
    set_exactly(low, value - tolerance);
    set_exactly(high, value + tolerance);
    fmpq_simplest_between(result, low, high);
    fmpq_clear(low);
    fmpq_clear(high);
}

double poly_approximate(const polyinv_poly *p, const double *point) {
    double sum = 0;
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        double value = fmpz_get_d(p->flint->zpoly->coeffs + term);
        FOR_EACH_VARIABLE(i, p->support) {
            for (unsigned k = 0; k < m.exponents[i]; k++)
                value *= point[i];
        }
        sum += value;
    }
    return sum * fmpq_get_d(p->flint->content);
}
