/* Integer operations of up to 128 bits, with their poison. */
#include "replay/machine.h"

/* The wrapped result of an addition, subtraction or multiplication. Sets `*overflows` if it breaks
 * one of the no-wrap flags. */
static inline word ring_operation(unsigned opcode, word a, word b, unsigned width, unsigned flags,
                                  bool *overflows) {
    word result = opcode == LLVMAdd ? a + b : opcode == LLVMSub ? a - b : a * b;
    if (flags & FLAG_NSW) {
        signed_word x = word_signed(a, width), y = word_signed(b, width), exact;
        *overflows |= opcode == LLVMAdd   ? __builtin_add_overflow(x, y, &exact)
                      : opcode == LLVMSub ? __builtin_sub_overflow(x, y, &exact)
                                          : __builtin_mul_overflow(x, y, &exact);
        *overflows |= exact != word_signed(result, width);
    }
    if (flags & FLAG_NUW) {
        word exact;
        *overflows |= opcode == LLVMAdd   ? __builtin_add_overflow(a, b, &exact)
                      : opcode == LLVMSub ? __builtin_sub_overflow(a, b, &exact)
                                          : __builtin_mul_overflow(a, b, &exact);
        *overflows |= exact > word_mask(width);
    }
    return result;
}

static word saturate(const instruction_step *s, word a, word b) {
    bool overflows = false;
    word result = ring_operation(s->amount, a, b, s->width, s->flags, &overflows);
    if (!overflows)
        return result;
    if (s->flags & FLAG_NUW)
        return s->amount == LLVMAdd ? ~(word)0 : 0;
    return (word_mask(s->width) >> 1) + (word_signed(a, s->width) < 0);
}

static word shift(const instruction_step *s, word a, unsigned places, bool *poison) {
    unsigned width = s->width;
    if (s->operation == LLVMShl) {
        word result = a << places & word_mask(width);
        *poison =
            (s->flags & FLAG_NUW && result >> places != a) ||
            (s->flags & FLAG_NSW && word_signed(result, width) >> places != word_signed(a, width));
        return result;
    }
    *poison = s->flags & FLAG_EXACT && a >> places << places != a;
    return s->operation == LLVMLShr ? a >> places : (word)(word_signed(a, width) >> places);
}

/* Returns false on undefined behaviour. */
static bool divide(const instruction_step *s) {
    word a = s->a->bits, b = s->b->bits;
    signed_word x = word_signed(a, s->width), y = word_signed(b, s->width);
    bool is_signed = s->operation == LLVMSDiv || s->operation == LLVMSRem;
    if (s->a->state != VALUE_KNOWN || s->b->state != VALUE_KNOWN || b == 0 ||
        (is_signed && y == -1 && a == (word)1 << (s->width - 1)))
        return false;
    word quotient = is_signed ? (word)(x / y) : a / b;
    word remainder = (a - quotient * b) & word_mask(s->width);
    bool wants_quotient = s->operation == LLVMSDiv || s->operation == LLVMUDiv;
    *s->out = known_value(wants_quotient ? quotient & word_mask(s->width) : remainder);
    if (s->flags & FLAG_EXACT && remainder)
        s->out->state = VALUE_POISON;
    return true;
}

static word count_bits(const instruction_step *s, word a) {
    unsigned ones = 0, lowest = s->width, length = 0;
    for (unsigned i = 0; i < s->width; i++)
        if (a >> i & 1) {
            lowest = ones++ ? lowest : i;
            length = i + 1;
        }
    if (s->operation == OP_POPCOUNT)
        return ones;
    return s->operation == OP_TRAILING_ZEROS ? lowest : s->width - length;
}

static word swap_bytes(word a, unsigned width) {
    word result = 0;
    for (unsigned i = 0; i < width; i += BYTE_BITS)
        result = result << BYTE_BITS | (uint8_t)(a >> i);
    return result;
}

static word funnel(const instruction_step *s, word high, word low) {
    unsigned places = s->c->bits % s->width;
    if (!places)
        return s->operation == OP_FUNNEL_LEFT ? high : low;
    places = s->operation == OP_FUNNEL_LEFT ? places : s->width - places;
    return high << places | low >> (s->width - places);
}

/* For abs and the counts of zeros, `b` is the argument that makes the edge case poison. */
static word intrinsic_operation(const instruction_step *s, word a, word b, bool *poison) {
    signed_word x = word_signed(a, s->width), y = word_signed(b, s->width);
    bool overflows = false;
    switch (s->operation) {
    case OP_SMIN:
    case OP_SMAX:
        return (x < y) == (s->operation == OP_SMIN) ? a : b;
    case OP_UMIN:
    case OP_UMAX:
        return (a < b) == (s->operation == OP_UMIN) ? a : b;
    case OP_SCMP:
        return (word)((x > y) - (x < y));
    case OP_UCMP:
        return (word)((a > b) - (a < b));
    case OP_ABS:
        *poison = b && a == (word)1 << (s->width - 1);
        return x < 0 ? -a : a;
    case OP_BYTE_SWAP:
        return swap_bytes(a, s->width);
    case OP_FUNNEL_LEFT:
    case OP_FUNNEL_RIGHT:
        return funnel(s, a, b);
    case OP_OVERFLOWS:
        ring_operation(s->amount, a, b, s->width, s->flags, &overflows);
        return overflows;
    case OP_SATURATE:
        return saturate(s, a, b);
    default:
        *poison = b && !a;
        return count_bits(s, a);
    }
}

static word operation(const instruction_step *s, word a, word b, bool *poison) {
    switch (s->operation) {
    case LLVMAdd:
        return ring_operation(LLVMAdd, a, b, s->width, s->flags, poison);
    case LLVMSub:
        return ring_operation(LLVMSub, a, b, s->width, s->flags, poison);
    case LLVMMul:
        return ring_operation(LLVMMul, a, b, s->width, s->flags, poison);
    case LLVMAnd:
        return a & b;
    case LLVMOr:
        *poison = s->flags & FLAG_DISJOINT && a & b;
        return a | b;
    case LLVMXor:
        return a ^ b;
    case LLVMShl:
    case LLVMLShr:
    case LLVMAShr:
        return shift(s, a, (unsigned)b, poison);
    case LLVMSExt:
        return (word)word_signed(a, s->width);
    case LLVMZExt:
        *poison = s->flags & FLAG_NONNEGATIVE && word_signed(a, s->width) < 0;
        return a;
    case LLVMTrunc:
        *poison = (s->flags & FLAG_NUW && a > word_mask(s->out_width)) ||
                  (s->flags & FLAG_NSW && word_signed(a, s->out_width) != word_signed(a, s->width));
        return a;
    default:
        return intrinsic_operation(s, a, b, poison);
    }
}

static value on_numbers(const instruction_step *s) {
    bool poison = false;
    if (s->operation >= LLVMShl && s->operation <= LLVMAShr && s->b->bits >= s->width)
        return lost_value();
    word bits = operation(s, s->a->bits, s->b->bits, &poison) & word_mask(s->out_width);
    return (value){.bits = bits, .state = poison ? VALUE_POISON : VALUE_KNOWN};
}

/* What can be said of an address as an integer without knowing where its object lies. */
static value on_address(machine *m, const instruction_step *s) {
    const value *a = s->a, *b = s->b;
    if (s->operation == LLVMSub && b->state == VALUE_ADDRESS && a->object == b->object)
        return memory_object_at(m, *a) && memory_object_at(m, *b) ? on_numbers(s) : lost_value();
    if (b->state != VALUE_KNOWN)
        return lost_value();
    if (s->operation == LLVMAnd && b->bits < m->memory.objects[a->object].alignment)
        return on_numbers(s);
    if ((s->operation == LLVMAdd || s->operation == LLVMSub) && !s->flags)
        return address_value(a->object, on_numbers(s).bits);
    return lost_value();
}

static bool is_number(const value *v) {
    return v->state == VALUE_KNOWN || v->state == VALUE_POISON;
}

bool evaluate_integers(machine *m, const instruction_step *s) {
    unsigned opcode = s->operation;
    if (opcode == LLVMUDiv || opcode == LLVMSDiv || opcode == LLVMURem || opcode == LLVMSRem)
        return divide(s);
    if ((s->a->state | s->b->state | s->c->state) == VALUE_KNOWN) {
        *s->out = on_numbers(s);
    } else if (is_number(s->a) && is_number(s->b) && is_number(s->c)) {
        *s->out = on_numbers(s);
        s->out->state = s->out->state == VALUE_UNKNOWN ? VALUE_UNKNOWN : VALUE_POISON;
    } else {
        *s->out = s->a->state == VALUE_ADDRESS ? on_address(m, s) : lost_value();
    }
    return true;
}

value compare_integers(machine *m, const instruction_step *s) {
    enum { LESS = 1, EQUAL = 2, GREATER = 4 };
    /* In the order of LLVMIntPredicate. */
    static const uint8_t relations[] = {EQUAL, LESS | GREATER, GREATER, GREATER | EQUAL,
                                        LESS,  LESS | EQUAL,   GREATER, GREATER | EQUAL,
                                        LESS,  LESS | EQUAL};
    value a = *s->a, b = *s->b;
    bool are_known = (a.state | b.state) == VALUE_KNOWN,
         are_numbers = is_number(&a) && is_number(&b);
    if (!are_numbers && (s->flags || !memory_order(m, &a, &b, s->operation)))
        return lost_value();
    /* Flipping the sign bit turns the signed order into the unsigned one. */
    word sign = (word)1 << (s->width - 1);
    word flip = s->operation >= LLVMIntSGT || s->operation <= LLVMIntNE ? sign : 0;
    word x = a.bits ^ flip, y = b.bits ^ flip;
    bool holds = relations[s->operation - LLVMIntEQ] & (x < y ? LESS : x == y ? EQUAL : GREATER);
    if (are_numbers && (!are_known || (s->flags & FLAG_SAME_SIGN && (x ^ y) & sign)))
        return (value){.bits = holds, .state = VALUE_POISON};
    if (s->outcomes[0].distance != 0 || s->outcomes[1].distance != 0) {
        word gap = x < y ? y - x : x - y;
        machine_note_comparison(m, s->outcomes, holds,
                                (gap >> 63 ? (double)gap : (double)(int64_t)gap) + 0.5);
    }
    return known_value(holds);
}
