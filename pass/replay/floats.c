/* Operations on float and double, rounded to nearest as IEEE 754 says.
 *
 * A float is computed as a double and then rounded again, which for the basic operations gives the
 * same result as rounding once, because 53 >= 2*24 + 2.
 *
 * Under float=real each value also carries a bound on its distance from the real number that it
 * stands for. A comparison that this distance could change has no known result, so a run that goes
 * on takes the same path over the reals as it does in the machine. */
#include <float.h>
#include <math.h>

#include "replay/machine.h"

typedef struct {
    double number, error;
} estimate;

/* Below this, the residual of a product or a quotient may itself underflow. */
static const double TINY = 0x1p-900;

static value finish(const machine *m, estimate result, bool is_exact, unsigned width) {
    value v = known_value(float_to_word(result.number, width));
    double rounded = word_to_float(v.bits, width);
    if (!m->over_reals) {
        v.state = isnan(rounded) ? VALUE_INEXACT : VALUE_KNOWN;
        return v;
    }
    if (is_exact && rounded == result.number && result.error == 0)
        return isfinite(rounded) ? v : lost_value();
    double unit = width == SINGLE_BITS ? FLT_EPSILON : DBL_EPSILON;
    /* The slack covers underflow, and the rounding of the bound itself. */
    double error = (result.error + unit * fabs(rounded)) * (1 + 0x1p-20) + FLT_MIN;
    v.state = VALUE_INEXACT;
    v.error = (float)error;
    return error < FLT_MAX ? v : lost_value();
}

/* Over the reals, a literal such as 0.1 may be read as its decimal or as its binary value. */
value float_literal(const machine *m, double number, unsigned width) {
    bool is_short = fabs(number) < 0x1p24 && ldexp(number, 8) == trunc(ldexp(number, 8));
    return finish(m, (estimate){number, 0}, is_short, width);
}

unsigned float_class(value v, unsigned width) {
    enum { NANS = 3, NEGATIVE_ZERO = 1 << 5, POSITIVE_ZERO = 1 << 6 };
    double number = word_to_float(v.bits, width), size = fabs(number);
    if (isnan(number))
        return NANS;
    /* The classes go outwards from zero: subnormal, normal, infinite. */
    unsigned rank =
        (size > 0) + (size >= (width == SINGLE_BITS ? FLT_MIN : DBL_MIN)) + (size == INFINITY);
    return signbit(number) ? NEGATIVE_ZERO >> rank : POSITIVE_ZERO << rank;
}

static value add(const machine *m, estimate a, estimate b, unsigned width) {
    double sum = a.number + b.number;
    bool is_exact = m->over_reals && sum - a.number == b.number && sum - b.number == a.number;
    return finish(m, (estimate){sum, a.error + b.error}, is_exact, width);
}

static double product_error(estimate a, estimate b) {
    double error = fabs(a.number) * b.error + fabs(b.number) * a.error + a.error * b.error;
    bool is_zero = (a.number == 0 && a.error == 0) || (b.number == 0 && b.error == 0);
    return is_zero || a.error + b.error == 0 ? 0 : error + DBL_MIN;
}

static bool is_product(double product, double a, double b) {
    return product == 0 ? a == 0 || b == 0 : fabs(product) > TINY && fma(a, b, -product) == 0;
}

static value multiply(const machine *m, estimate a, estimate b, unsigned width) {
    double product = a.number * b.number;
    if (!m->over_reals)
        return finish(m, (estimate){product, 0}, true, width);
    return finish(m, (estimate){product, product_error(a, b)},
                  is_product(product, a.number, b.number), width);
}

static value divide(const machine *m, estimate a, estimate b, unsigned width) {
    double quotient = a.number / b.number, least_divisor = fabs(b.number) - b.error;
    if (!m->over_reals)
        return finish(m, (estimate){quotient, 0}, true, width);
    if (least_divisor <= 0)
        return lost_value();
    bool has_error = a.error + b.error > 0;
    double error = has_error ? (a.error + (fabs(quotient) + DBL_MIN) * b.error) / least_divisor : 0;
    return finish(m, (estimate){quotient, error},
                  !has_error && is_product(a.number, quotient, b.number), width);
}

static value square_root(const machine *m, estimate a, unsigned width) {
    double root = sqrt(a.number);
    if (m->over_reals && a.number < a.error)
        return lost_value();
    return finish(m, (estimate){root, a.error > 0 ? a.error / root : 0},
                  is_product(a.number, root, root), width);
}

static estimate estimate_of(const value *v, unsigned width) {
    return (estimate){word_to_float(v->bits, width), v->state == VALUE_INEXACT ? v->error : 0};
}

static value multiply_add(machine *m, const instruction_step *s, estimate a, estimate b) {
    estimate c = estimate_of(s->c, s->width);
    m->met_multiply_add |= s->operation == OP_MULTIPLY_ADD;
    value product = multiply(m, a, b, s->width);
    if (product.state == VALUE_UNKNOWN)
        return product;
    value apart = add(m, estimate_of(&product, s->width), c, s->width);
    if (s->operation == OP_MULTIPLY_ADD && !(m->fusion >> s->amount % 32 & 1))
        return apart;
    double fused = s->width == SINGLE_BITS ? fmaf((float)a.number, (float)b.number, (float)c.number)
                                           : fma(a.number, b.number, c.number);
    return finish(m, (estimate){fused, product_error(a, b) + c.error}, apart.state == VALUE_KNOWN,
                  s->width);
}

/* Applies a function that never decreases, such as floor. */
static value whole_part(const machine *m, double (*step)(double), estimate a, unsigned width) {
    if (a.error > 0 && step(nextafter(a.number - a.error, -INFINITY)) !=
                           step(nextafter(a.number + a.error, INFINITY)))
        return lost_value();
    return finish(m, (estimate){step(a.number), 0}, true, width);
}

static value to_integer(const machine *m, const instruction_step *s, estimate a) {
    bool is_signed = s->operation == LLVMFPToSI;
    double whole = trunc(a.number), limit = ldexp(1, s->out_width - is_signed);
    if (whole_part(m, trunc, a, s->width).state != VALUE_KNOWN || whole >= limit ||
        whole < (is_signed ? -limit : 0))
        return lost_value();
    return known_value((is_signed ? (word)(signed_word)whole : (word)whole) &
                       word_mask(s->out_width));
}

/* A wide integer is rounded straight to the result's format, since twice could differ. */
static value from_integer(const machine *m, const instruction_step *s) {
    word size = s->a->bits;
    bool has_top_bit = word_signed(size, s->width) < 0;
    if (s->a->state != VALUE_KNOWN || (s->flags & FLAG_NONNEGATIVE && has_top_bit))
        return lost_value();
    bool is_negative = s->operation == LLVMSIToFP && has_top_bit;
    size = is_negative ? -size & word_mask(s->width) : size;
    double number = s->out_width == SINGLE_BITS ? (float)size : (double)size;
    return finish(m, (estimate){is_negative ? -number : number, 0},
                  number < 0x1p127 && (word)number == size, s->out_width);
}

/* Which of two zeros is the lesser, and what a signalling NaN does, differ between machines. */
static value extremum(const machine *m, const instruction_step *s, estimate a, estimate b) {
    if (isunordered(a.number, b.number) || (a.number == b.number && s->a->bits != s->b->bits))
        return lost_value();
    double number = (a.number < b.number) == (s->operation == OP_FMIN) ? a.number : b.number;
    return finish(m, (estimate){number, fmax(a.error, b.error)}, true, s->width);
}

static value is_in_class(const machine *m, const instruction_step *s) {
    unsigned found = float_class(*s->a, s->width), asked = found & s->amount;
    return m->over_reals || (asked && asked != found) ? lost_value() : known_value(asked != 0);
}

static value on_signs_and_digits(const machine *m, const instruction_step *s, estimate a,
                                 estimate b) {
    static double (*const steps[])(double) = {floor, ceil, trunc, round, nearbyint};
    switch (s->operation) {
    case LLVMFNeg:
        return finish(m, (estimate){-a.number, a.error}, true, s->width);
    case OP_FABS:
        return finish(m, (estimate){fabs(a.number), a.error}, true, s->width);
    case OP_COPY_SIGN:
        if (m->over_reals ? fabs(b.number) <= b.error : isnan(b.number))
            return lost_value();
        return finish(m, (estimate){copysign(a.number, b.number), a.error}, true, s->width);
    case LLVMFRem:
        if (a.error + b.error > 0)
            return lost_value();
        return finish(m, (estimate){fmod(a.number, b.number), 0}, true, s->width);
    case OP_FMIN:
    case OP_FMAX:
        return extremum(m, s, a, b);
    case OP_IS_CLASS:
        return is_in_class(m, s);
    default:
        return whole_part(m, steps[s->operation - OP_FLOOR], a, s->width);
    }
}

static value operation(machine *m, const instruction_step *s, estimate a, estimate b) {
    switch (s->operation) {
    case LLVMFAdd:
        return add(m, a, b, s->width);
    case LLVMFSub:
        return add(m, a, (estimate){-b.number, b.error}, s->width);
    case LLVMFMul:
        return multiply(m, a, b, s->width);
    case LLVMFDiv:
        return divide(m, a, b, s->width);
    case OP_SQRT:
        return square_root(m, a, s->width);
    case OP_FMA:
    case OP_MULTIPLY_ADD:
        return multiply_add(m, s, a, b);
    case LLVMFPExt:
    case LLVMFPTrunc:
        return finish(m, a, true, s->out_width);
    case LLVMFPToSI:
    case LLVMFPToUI:
        return to_integer(m, s, a);
    default:
        return on_signs_and_digits(m, s, a, b);
    }
}

static bool is_float(const value *v) {
    return v->state == VALUE_KNOWN || v->state == VALUE_INEXACT;
}

value evaluate_floats(machine *m, const instruction_step *s) {
    if (s->operation == LLVMSIToFP || s->operation == LLVMUIToFP)
        return from_integer(m, s);
    if (!is_float(s->a) || !is_float(s->b) || !is_float(s->c))
        return lost_value();
    estimate a = estimate_of(s->a, s->width), b = estimate_of(s->b, s->width);
    if (m->over_reals && !(isfinite(a.number) && isfinite(b.number)))
        return lost_value();
    return operation(m, s, a, b);
}

/* A predicate is the set of the relations for which it is true. */
value compare_floats(machine *m, const instruction_step *s) {
    if (!is_float(s->a) || !is_float(s->b))
        return lost_value();
    estimate a = estimate_of(s->a, s->width), b = estimate_of(s->b, s->width);
    double gap = fabs(a.number - b.number), doubt = (a.error + b.error) * (1 + 0x1p-20);
    if (m->over_reals && (!isfinite(gap) || (doubt > 0 && gap <= doubt)))
        return lost_value();
    unsigned relation = a.number == b.number  ? LLVMRealOEQ
                        : a.number > b.number ? LLVMRealOGT
                        : a.number < b.number ? LLVMRealOLT
                                              : LLVMRealUNO;
    bool holds = s->operation & relation;
    machine_note_comparison(m, s->outcomes, holds, isfinite(gap) ? gap + DBL_MIN : DBL_MAX);
    return known_value(holds);
}
