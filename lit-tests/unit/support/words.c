#include "words.h"

#include <string.h>

#define PLAIN(name, exact)                                                                         \
    { "$r = " name " $t $a, $b", BINARY, exact }
#define FLAGGED(name)                                                                              \
    PLAIN(name, true), PLAIN(name " nsw", true), PLAIN(name " nuw", true),                         \
        PLAIN(name " nuw nsw", true)
#define ROUNDED(name) PLAIN(name, true), PLAIN(name " exact", true)
#define CALL(name)                                                                                 \
    { "$r = call $t @llvm." name ".$t($t $a, $t $b)", BINARY, true }
#define PAIR(name, field, shape)                                                                   \
    {                                                                                              \
        "$r.pair = call {$t, i1} @llvm." name ".with.overflow.$t($t $a, $t $b)\n"                  \
        "$r = extractvalue {$t, i1} $r.pair, " field,                                              \
            shape, true                                                                            \
    }
#define CHECKED(name) PAIR(name, "0", BINARY), PAIR(name, "1", PREDICATE)
#define ORDER(name)                                                                                \
    { "$r = icmp " name " $t $a, $b", PREDICATE, true }
#define CAST(name, shape)                                                                          \
    { "$r = " name " $t $a to $u", shape, true }
#define OFFSET(flags)                                                                              \
    {                                                                                              \
        "$r.base = inttoptr $t $a to ptr\n$r.end = getelementptr " flags                           \
        " [3 x i8], ptr $r.base, $t $b\n"                                                          \
        "$r = ptrtoint ptr $r.end to $t",                                                          \
            ADDRESS, true                                                                          \
    }

const word_operation word_operations[] = {
    FLAGGED("add"),
    FLAGGED("sub"),
    FLAGGED("mul"),
    FLAGGED("shl"),
    ROUNDED("udiv"),
    ROUNDED("sdiv"),
    ROUNDED("lshr"),
    ROUNDED("ashr"),
    PLAIN("urem", true),
    PLAIN("srem", true),
    PLAIN("and", false),
    PLAIN("or", false),
    PLAIN("xor", false),
    PLAIN("or disjoint", true),
    CALL("smin"),
    CALL("smax"),
    CALL("umin"),
    CALL("umax"),
    CALL("sadd.sat"),
    CALL("ssub.sat"),
    CALL("uadd.sat"),
    CALL("usub.sat"),
    CHECKED("sadd"),
    CHECKED("ssub"),
    CHECKED("smul"),
    CHECKED("uadd"),
    CHECKED("usub"),
    CHECKED("umul"),
    ORDER("slt"),
    ORDER("sle"),
    ORDER("sgt"),
    ORDER("sge"),
    ORDER("ult"),
    ORDER("ule"),
    ORDER("ugt"),
    ORDER("uge"),
    ORDER("samesign slt"),
    ORDER("samesign uge"),
    ORDER("eq"),
    ORDER("ne"),
    CAST("zext", WIDEN),
    CAST("zext nneg", WIDEN),
    CAST("sext", WIDEN),
    CAST("trunc", NARROW),
    CAST("trunc nsw", NARROW),
    CAST("trunc nuw", NARROW),
    CAST("trunc nuw nsw", NARROW),
    {"$r = call $t @llvm.abs.$t($t $a, i1 false)", UNARY, true},
    {"$r = call $t @llvm.abs.$t($t $a, i1 true)", UNARY, true},
    {"$r = call $t @llvm.ctpop.$t($t $a)", UNARY, false},
    {"$r = freeze $t $a", UNARY, false},
    {"$r = select i1 $c, $t $a, $t $b", CHOICE, true},
    OFFSET(""),
    OFFSET("nusw"),
    OFFSET("nuw"),
    OFFSET("nusw nuw")};

const size_t word_operation_count = sizeof word_operations / sizeof *word_operations;

long signed_value(machine_word w) {
    return (long)w.bits - (long)(w.bits >> (w.width - 1) << w.width);
}

/* The operands in both views, and what the operation makes of them over the integers. */
typedef struct {
    const char *text;
    unsigned width;
    long sa, sb, ua, ub;
    long as_signed, as_unsigned;
    bool is_poison;
} reckoning;

static bool has(const reckoning *r, const char *word) {
    return strstr(r->text, word);
}

static bool fits_signed(long value, unsigned width) {
    return value >= -(1L << width) / 2 && value < (1L << width) / 2;
}

static bool fits_unsigned(long value, unsigned width) {
    return value >= 0 && value < 1L << width;
}

static long clamped(long value, long low, long high) {
    return value < low ? low : value > high ? high : value;
}

static long arithmetic(reckoning *r) {
    long factor = has(r, "shl") ? 1L << (r->ub % 16) : 0;
    r->is_poison |= factor && r->ub >= r->width;
    if (has(r, "add") || has(r, "sub")) {
        long sign = has(r, "add") ? 1 : -1;
        r->as_signed = r->sa + sign * r->sb;
        r->as_unsigned = r->ua + sign * r->ub;
    } else {
        r->as_signed = r->sa * (factor ? factor : r->sb);
        r->as_unsigned = r->ua * (factor ? factor : r->ub);
    }
    long half = (1L << r->width) / 2;
    if (has(r, ".pair, 1"))
        return has(r, "llvm.s") ? !fits_signed(r->as_signed, r->width)
                                : !fits_unsigned(r->as_unsigned, r->width);
    if (has(r, ".sat"))
        return has(r, "llvm.s") ? clamped(r->as_signed, -half, half - 1)
                                : clamped(r->as_unsigned, 0, 2 * half - 1);
    return r->as_unsigned;
}

static long comparison(reckoning *r) {
    r->is_poison |= has(r, "samesign") && (r->sa < 0) != (r->sb < 0);
    long difference = has(r, " u") ? r->ua - r->ub : r->sa - r->sb;
    if (has(r, " eq") || has(r, " ne"))
        return has(r, " eq") == !difference;
    if (!difference)
        return has(r, "le ") || has(r, "ge ");
    return (difference < 0) == (has(r, "lt ") || has(r, "le "));
}

static long quotient(reckoning *r) {
    bool is_signed = has(r, "sdiv") || has(r, "srem") || has(r, "ashr");
    long a = is_signed ? r->sa : r->ua, b = is_signed ? r->sb : r->ub;
    if (has(r, "shr")) {
        r->is_poison |= r->ub >= r->width;
        b = 1L << (r->ub % 16);
    }
    r->is_poison |= has(r, "exact") && a % b;
    return has(r, "rem") ? a % b : a / b - (has(r, "shr") && a % b < 0);
}

static long address(reckoning *r) {
    r->is_poison |=
        has(r, "nusw") && !(fits_signed(3 * r->sb, 8) && fits_unsigned(r->ua + 3 * r->sb, 8));
    r->as_unsigned = r->ua + 3 * r->ub;
    return r->as_unsigned;
}

static long other(reckoning *r) {
    r->as_signed = r->sa;
    r->as_unsigned = r->ua;
    r->is_poison |= (has(r, "disjoint") && (r->ua & r->ub)) || (has(r, "nneg") && r->sa < 0) ||
                    (has(r, "true") && !fits_signed(-r->sa, r->width));
    if (has(r, "min") || has(r, "max"))
        return (has(r, "llvm.s") ? r->sa < r->sb : r->ua < r->ub) == has(r, "min") ? r->ua : r->ub;
    return has(r, "abs")     ? (r->sa < 0 ? -r->sa : r->sa)
           : has(r, "ctpop") ? __builtin_popcountl((unsigned long)r->ua)
           : has(r, "and")   ? r->ua & r->ub
           : has(r, "xor")   ? r->ua ^ r->ub
           : has(r, " or")   ? r->ua | r->ub
           : has(r, "sext")  ? r->sa
                             : r->ua;
}

bool run_operation(const word_operation *op, machine_word *result, const machine_word operands[3],
                   unsigned whim) {
    machine_word a = operands[0], b = op->shape >= WIDEN && op->shape <= UNARY ? a : operands[1];
    reckoning r = {op->text,
                   a.width,
                   signed_value(a),
                   signed_value(b),
                   a.bits,
                   b.bits,
                   .is_poison = a.is_poison || b.is_poison};
    if (op->shape == CHOICE) {
        *result = operands[2].bits ? a : b;
        result->is_poison |= operands[2].is_poison;
        return true;
    }
    bool divides = has(&r, "div") || has(&r, "rem");
    if (divides && (b.is_poison || !b.bits))
        return false;
    if (divides && has(&r, "= s") && !a.is_poison && !fits_signed(r.sa / r.sb, a.width))
        return false;
    bool is_arithmetic = has(&r, "add") || has(&r, "sub") || has(&r, "mul") || has(&r, "shl");
    long value = op->shape == ADDRESS        ? address(&r)
                 : is_arithmetic             ? arithmetic(&r)
                 : has(&r, "icmp")           ? comparison(&r)
                 : divides || has(&r, "shr") ? quotient(&r)
                                             : other(&r);
    r.is_poison |= (has(&r, "nsw") && !fits_signed(r.as_signed, result->width)) ||
                   (has(&r, "nuw") && !fits_unsigned(r.as_unsigned, result->width));
    if (has(&r, "freeze") && r.is_poison) {
        value = whim;
        r.is_poison = false;
    }
    result->bits = (unsigned)value & ((1u << result->width) - 1);
    result->is_poison = r.is_poison;
    return true;
}
