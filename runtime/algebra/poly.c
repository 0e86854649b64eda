/* Construction of polynomials, and arithmetic on them. */
#include "algebra/poly.h"

#include <pthread.h>
#include <string.h>

/* With at most POLYINV_MAX_DEGREE, FLINT packs each exponent into a byte: x0 in the lowest, and the
 * total degree after the last variable. poly_adopt makes sure of it. */
enum { EXPONENT_BITS = 8, PER_WORD = FLINT_BITS / EXPONENT_BITS };
enum { VARIABLE_WORDS = POLYINV_MAX_VARIABLES / PER_WORD, MONOMIAL_WORDS = VARIABLE_WORDS + 1 };

static fmpq_mpoly_ctx_t ring;
static pthread_once_t ring_once = PTHREAD_ONCE_INIT;

static void create_ring(void) {
    fmpq_mpoly_ctx_init(ring, POLYINV_MAX_VARIABLES, ORD_DEGREVLEX);
}

const fmpq_mpoly_ctx_struct *poly_ring(void) {
    pthread_once(&ring_once, create_ring);
    return ring;
}

static polyinv_variable_set packed_support(const fmpz_mpoly_struct *z) {
    polyinv_variable_set support = 0;
    for (size_t word = 0; word < VARIABLE_WORDS; word++) {
        ulong any = 0;
        for (slong term = 0; term < z->length; term++)
            any |= z->exps[term * MONOMIAL_WORDS + word];
        for (size_t i = word * PER_WORD; any; i++, any >>= EXPONENT_BITS)
            if (any & UINT8_MAX)
                support |= variable_bit(i);
    }
    return support;
}

const polyinv_poly *poly_adopt(polyinv_arena *arena, fmpq_mpoly_t value) {
    fmpz_mpoly_struct *z = value->zpoly;
    bool packed = z->bits == EXPONENT_BITS ||
                  fmpz_mpoly_repack_bits_inplace(z, EXPONENT_BITS, poly_ring()->zctx);
    unsigned degree = packed && z->length ? (unsigned)z->exps[VARIABLE_WORDS] : 0;
    size_t bits = (size_t)FLINT_ABS(_fmpz_vec_max_bits(z->coeffs, z->length));
    if (!packed || degree > POLYINV_MAX_DEGREE || z->length > POLYINV_MAX_TERMS ||
        bits + fmpq_height_bits(value->content) > POLYINV_MAX_COEFFICIENT_BITS) {
        fmpq_mpoly_clear(value, poly_ring());
        return NULL;
    }
    polyinv_poly *p = POLYINV_NEW(arena, polyinv_poly, 1);
    *p->flint = *value;
    p->degree = degree;
    p->has_constant_term = z->length && z->exps[z->length * MONOMIAL_WORDS - 1] == 0;
    p->support = packed_support(z);
    arena_own_poly(arena, p, (size_t)z->alloc * ((MONOMIAL_WORDS + 1) * sizeof(ulong) + bits / 8));
    return p;
}

void poly_term_monomial(monomial *m, const polyinv_poly *p, size_t term) {
    const ulong *words = p->flint->zpoly->exps + term * MONOMIAL_WORDS;
    *m = (monomial){{0}};
    FOR_EACH_VARIABLE(i, p->support) {
        m->exponents[i] = (uint8_t)(words[i / PER_WORD] >> (i % PER_WORD * EXPONENT_BITS));
    }
}

const polyinv_poly *poly_from_monomial(polyinv_arena *arena, const monomial *m) {
    ulong words[MONOMIAL_WORDS] = {0};
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++) {
        words[i / PER_WORD] |= (ulong)m->exponents[i] << (i % PER_WORD * EXPONENT_BITS);
        words[VARIABLE_WORDS] += m->exponents[i];
    }
    if (words[VARIABLE_WORDS] > POLYINV_MAX_DEGREE)
        return NULL;
    fmpq_mpoly_t result;
    fmpq_mpoly_init3(result, 1, EXPONENT_BITS, poly_ring());
    fmpq_mpoly_one(result, poly_ring());
    mpoly_monomial_set(result->zpoly->exps, words, MONOMIAL_WORDS);
    return poly_adopt(arena, result);
}

const polyinv_poly *polyinv_monomial(polyinv_arena *arena, const uint8_t *exponents, size_t count) {
    if (count > POLYINV_MAX_VARIABLES)
        return NULL;
    monomial m = {{0}};
    for (size_t i = 0; i < count; i++)
        m.exponents[i] = exponents[i];
    return poly_from_monomial(arena, &m);
}

const polyinv_poly *polyinv_symbol(polyinv_arena *arena, size_t index) {
    if (index >= POLYINV_MAX_VARIABLES)
        return NULL;
    monomial m = {{0}};
    m.exponents[index] = 1;
    return poly_from_monomial(arena, &m);
}

/* Runs a FLINT function whose first argument is its result, and whose last is the ring. */
#define RETURN_RESULT_OF(function, ...)                                                            \
    do {                                                                                           \
        fmpq_mpoly_t result;                                                                       \
        fmpq_mpoly_init(result, poly_ring());                                                      \
        function(result, __VA_ARGS__, poly_ring());                                                \
        return poly_adopt(arena, result);                                                          \
    } while (0)

const polyinv_poly *poly_constant(polyinv_arena *arena, const fmpq_t value) {
    RETURN_RESULT_OF(fmpq_mpoly_set_fmpq, value);
}

const polyinv_poly *polyinv_integer(polyinv_arena *arena, long value) {
    RETURN_RESULT_OF(fmpq_mpoly_set_si, value);
}

const polyinv_poly *polyinv_rational(polyinv_arena *arena, const mpq_t value) {
    fmpq *converted = arena_rationals(arena, 1);
    fmpq_set_mpq(converted, value);
    return poly_constant(arena, converted);
}

const polyinv_poly *polyinv_power_of_two(polyinv_arena *arena, long exponent) {
    if (exponent > POLYINV_MAX_COEFFICIENT_BITS || exponent < -POLYINV_MAX_COEFFICIENT_BITS)
        return NULL;
    fmpq *value = arena_rationals(arena, 1);
    fmpq_one(value);
    if (exponent >= 0)
        fmpq_mul_2exp(value, value, (ulong)exponent);
    else
        fmpq_div_2exp(value, value, (ulong)-exponent);
    return poly_constant(arena, value);
}

const polyinv_poly *polyinv_copy(polyinv_arena *arena, const polyinv_poly *p) {
    if (!p)
        return NULL;
    RETURN_RESULT_OF(fmpq_mpoly_set, p->flint);
}

const polyinv_poly *polyinv_add(polyinv_arena *arena, const polyinv_poly *p,
                                const polyinv_poly *q) {
    if (!p || !q)
        return NULL;
    RETURN_RESULT_OF(fmpq_mpoly_add, p->flint, q->flint);
}

const polyinv_poly *polyinv_sub(polyinv_arena *arena, const polyinv_poly *p,
                                const polyinv_poly *q) {
    if (!p || !q)
        return NULL;
    RETURN_RESULT_OF(fmpq_mpoly_sub, p->flint, q->flint);
}

const polyinv_poly *polyinv_mul(polyinv_arena *arena, const polyinv_poly *p,
                                const polyinv_poly *q) {
    enum { MAX_PRODUCTS = 64 * POLYINV_MAX_TERMS };
    if (!p || !q || poly_length(p) * poly_length(q) > MAX_PRODUCTS)
        return NULL;
    fmpq_mpoly_t result;
    fmpq_mpoly_init(result, poly_ring());
    /* FLINT's general product first scans all 64 variables to choose an algorithm. */
    fmpz_mpoly_mul_johnson(result->zpoly, p->flint->zpoly, q->flint->zpoly, poly_ring()->zctx);
    fmpq_mul(result->content, p->flint->content, q->flint->content);
    return poly_adopt(arena, result);
}

const polyinv_poly *polyinv_div(polyinv_arena *arena, const polyinv_poly *p,
                                const polyinv_poly *q) {
    if (!p || !q || poly_is_zero(q))
        return NULL;
    fmpq_mpoly_t result;
    fmpq_mpoly_init(result, poly_ring());
    if (fmpq_mpoly_divides(result, p->flint, q->flint, poly_ring()))
        return poly_adopt(arena, result);
    fmpq_mpoly_clear(result, poly_ring());
    return NULL;
}

const polyinv_poly *polyinv_neg(polyinv_arena *arena, const polyinv_poly *p) {
    if (!p)
        return NULL;
    RETURN_RESULT_OF(fmpq_mpoly_neg, p->flint);
}

const polyinv_poly *polyinv_pow(polyinv_arena *arena, const polyinv_poly *p, unsigned exponent) {
    if (!p || exponent == 1)
        return p;
    if (exponent == 0)
        return polyinv_integer(arena, 1);
    const polyinv_poly *root = polyinv_pow(arena, p, exponent / 2);
    const polyinv_poly *square = polyinv_mul(arena, root, root);
    return exponent % 2 ? polyinv_mul(arena, square, p) : square;
}

const polyinv_poly *polyinv_add_integer(polyinv_arena *arena, const polyinv_poly *p, long value) {
    if (!p)
        return NULL;
    RETURN_RESULT_OF(fmpq_mpoly_add_si, p->flint, value);
}

const polyinv_poly *poly_scale(polyinv_arena *arena, const polyinv_poly *p, const fmpq_t factor) {
    if (!p || fmpq_is_one(factor))
        return p;
    RETURN_RESULT_OF(fmpq_mpoly_scalar_mul_fmpq, p->flint, factor);
}

const polyinv_poly *poly_add_scaled(polyinv_arena *arena, const polyinv_poly *p,
                                    const fmpq_t factor, const polyinv_poly *q) {
    return polyinv_add(arena, p, poly_scale(arena, q, factor));
}

const polyinv_poly *polyinv_primitive(polyinv_arena *arena, const polyinv_poly *p) {
    if (!p || poly_is_zero(p) || fmpq_is_pm1(p->flint->content))
        return p;
    fmpq_mpoly_t result;
    fmpq_mpoly_init(result, poly_ring());
    fmpq_mpoly_set(result, p->flint, poly_ring());
    fmpq_set_si(result->content, fmpq_sgn(p->flint->content), 1);
    return poly_adopt(arena, result);
}

const polyinv_poly *poly_without_constant(polyinv_arena *arena, const polyinv_poly *p) {
    if (!p || !p->has_constant_term)
        return p;
    fmpq *constant = arena_rationals(arena, 1);
    poly_constant_term(constant, p);
    RETURN_RESULT_OF(fmpq_mpoly_sub_fmpq, p->flint, constant);
}

int poly_parallel(const polyinv_poly *p, const polyinv_poly *q) {
    const fmpz_mpoly_struct *a = p->flint->zpoly, *b = q->flint->zpoly;
    slong length = a->length - p->has_constant_term;
    if (p->support != q->support || !length || length != b->length - q->has_constant_term ||
        memcmp(a->exps, b->exps, (size_t)length * MONOMIAL_WORDS * sizeof(ulong)) != 0)
        return 0;
    fmpz_t cross;
    fmpz_init(cross);
    for (slong i = 1; i < length && fmpz_is_zero(cross); i++) {
        fmpz_mul(cross, a->coeffs, b->coeffs + i);
        fmpz_submul(cross, b->coeffs, a->coeffs + i);
    }
    bool parallel = fmpz_is_zero(cross);
    fmpz_clear(cross);
    return parallel ? polyinv_sign(p) * polyinv_sign(q) : 0;
}
