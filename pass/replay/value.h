/* The scalars that the evaluator computes with. */
#ifndef POLYINV_REPLAY_VALUE_H
#define POLYINV_REPLAY_VALUE_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef unsigned __int128 word;
typedef __int128 signed_word;

enum { WORD_BITS = 128, BYTE_BITS = 8, SINGLE_BITS = 32, DOUBLE_BITS = 64 };

typedef enum {
    /* The bits are the same on every machine. */
    VALUE_KNOWN,
    /* A pointer or an integer: the address of an object, wherever that is, plus the bits. */
    VALUE_ADDRESS,
    /* Of use only as a float: a NaN with any payload, or under float=real a number that is within
     * `error` of the real one. */
    VALUE_INEXACT,
    /* The bits are the wrapped result, which is what a freeze takes. */
    VALUE_POISON,
    /* Undefined, or beyond the evaluator. It may be poison. */
    VALUE_UNKNOWN
} value_state;

/* The bits above its width are zero. */
typedef struct {
    word bits;
    union {
        uint32_t object;
        float error;
    };
    uint8_t state;
} value;

static inline word word_mask(unsigned width) {
    return ~(word)0 >> (WORD_BITS - width);
}

static inline signed_word word_signed(word bits, unsigned width) {
    return (signed_word)(bits << (WORD_BITS - width)) >> (WORD_BITS - width);
}

static inline double word_to_float(word bits, unsigned width) {
    union {
        uint32_t bits;
        float number;
    } narrow = {(uint32_t)bits};
    union {
        uint64_t bits;
        double number;
    } wide = {(uint64_t)bits};
    return width == SINGLE_BITS ? narrow.number : wide.number;
}

/* Rounds to the nearest float of that width. */
static inline word float_to_word(double number, unsigned width) {
    union {
        float number;
        uint32_t bits;
    } narrow = {(float)number};
    union {
        double number;
        uint64_t bits;
    } wide = {number};
    return width == SINGLE_BITS ? narrow.bits : wide.bits;
}

static inline value known_value(word bits) {
    return (value){.bits = bits, .state = VALUE_KNOWN};
}

static inline value address_value(uint32_t object, word offset) {
    return (value){.bits = offset, .object = object, .state = VALUE_ADDRESS};
}

static inline value lost_value(void) {
    return (value){.state = VALUE_UNKNOWN};
}

#endif
