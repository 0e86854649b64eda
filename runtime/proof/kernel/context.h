/* The state of one run of the kernel: its memory, its allowance of work, and its way out.
 *
 * The kernel is this folder. It needs only GMP and the C library, and shares no code with the
 * search. No function of it returns an error: kernel_fail leaves through kernel_run, so a failed
 * test cannot be overlooked. The context owns all memory, so leaving leaks nothing. */
#ifndef POLYINV_PROOF_KERNEL_CONTEXT_H
#define POLYINV_PROOF_KERNEL_CONTEXT_H

#include <gmp.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    KERNEL_MAX_VARIABLES = 64,
    KERNEL_MAX_DEGREE = 128, /* an exponent must fit a byte */
    KERNEL_MAX_TERMS = 1 << 18,
    KERNEL_MAX_FACTORS = 128,
    KERNEL_MAX_BASIS = 512,
    KERNEL_MAX_DEPTH = 256,
    KERNEL_MAX_BYTES = 1 << 30
};

/* The work that one graph may take. A unit is roughly a nanosecond. */
#define KERNEL_MAX_WORK ((uint64_t)1 << 34)

#define KERNEL_NONE SIZE_MAX

/* An array of zeroed items that grows, and so may move. */
typedef struct {
    void *items;
    size_t capacity;
} kernel_array;

/* A number that is reused, and the limbs that it has been charged for. */
typedef struct {
    mpq_t value;
    size_t limbs;
} kernel_cell;

/* An array of cells, of which the first `count` are initialised. */
typedef struct {
    kernel_array array;
    size_t count;
} kernel_cells;

/* A polynomial in the making: a hash table from monomials to coefficients. */
typedef struct {
    size_t count;
    kernel_array entries, slots;
    kernel_cells coefficients;
} kernel_sum;

/* A state of the memory that kernel_allocate hands out, like a stack pointer. */
typedef struct {
    struct kernel_chunk *chunk;
    size_t used;
} kernel_mark;

typedef struct {
    jmp_buf escape;
    char fault[256];
    size_t edge, fact; /* what is being checked, or KERNEL_NONE */
    uint64_t work_left;
    size_t bytes;
    kernel_mark top;

    kernel_sum product; /* for one operation on polynomials */
    kernel_sum total;   /* for a sum of several products */
    kernel_cells matrix;
    kernel_array hypotheses;
    size_t hypothesis_count;
    mpq_t one, scaled, addend; /* 1, and two temporaries of exact_add_product */
    mpq_t number;              /* a temporary for its callers */
} kernel;

/* Starts a context, which kernel_clear must end. */
void kernel_init(kernel *k, uint64_t work);
void kernel_clear(kernel *k);

/* Returns whether `task` ran to its end. If not, `k->fault` says why, and `k` is fit only for
 * kernel_clear. Every function below must be called from within a task. */
bool kernel_run(kernel *k, void (*task)(kernel *k, void *data), void *data);

_Noreturn void kernel_fail(kernel *k, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline void kernel_require(kernel *k, bool condition, const char *fault) {
    if (!condition)
        kernel_fail(k, "%s", fault);
}

/* Pays for work before it is done. */
static inline void kernel_spend(kernel *k, uint64_t work) {
    kernel_require(k, work <= k->work_left, "the limit on work is passed");
    k->work_left -= work;
}

static inline size_t kernel_limbs(mpq_srcptr value) {
    return mpz_size(mpq_numref(value)) + mpz_size(mpq_denref(value));
}

/* Returns zeroed memory that lasts until kernel_release is given an earlier value of `k->top`. */
void *kernel_allocate(kernel *k, size_t count, size_t size);
void kernel_release(kernel *k, kernel_mark mark);

#define KERNEL_NEW(k, type, count) ((type *)kernel_allocate(k, count, sizeof(type)))

/* Makes `copy` a read-only copy of `value`, in the memory of kernel_allocate. */
void kernel_freeze(kernel *k, mpq_ptr copy, mpq_srcptr value);

/* Returns the items of the array, with room for `count`. The capacity is a power of two. */
void *kernel_reserve(kernel *k, kernel_array *array, size_t count, size_t size);
kernel_cell *kernel_reserve_cells(kernel *k, kernel_cells *cells, size_t count);

/* Counts what a cell has grown by towards the limit on memory. */
void kernel_account(kernel *k, kernel_cell *cell);

#endif
