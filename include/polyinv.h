/* Annotations for programs that polyinv analyses. They never run and change nothing: under clang,
 * each sits in a branch that is never taken, and other compilers only check that it is well formed.
 *
 *     POLYINV_ENSURES("2*ret <= n^2 + n")
 *     long sum(long n) {
 *         POLYINV_REQUIRES(n >= 0);
 *         long s = 0;
 *         for (long i = 1; i <= n; i++) {
 *             POLYINV_INVARIANT(2 * s <= i * i - i);
 *             s += i;
 *         }
 *         POLYINV_ASSERT(s >= 0);
 *         POLYINV_BOUND(s);
 *         return s;
 *     }
 */
#ifndef POLYINV_H
#define POLYINV_H

#ifdef __clang__

/* The optimiser's first pass deletes the loop. Unlike `if (0)`, it gets as far as the IR. */
#define POLYINV_ASIDE_(opening, ...)                                                               \
    do {                                                                                           \
        while ((0)) {                                                                              \
            (void)__builtin_annotation(0, "polyinv." opening);                                     \
            __VA_ARGS__;                                                                           \
            break;                                                                                 \
        }                                                                                          \
    } while (0)
#define POLYINV_CONDITION_(opening, kind, ...)                                                     \
    POLYINV_ASIDE_(opening, (void)__builtin_annotation((__VA_ARGS__) ? 1 : 0, "polyinv." kind))

/* A pre-condition: a promise inside the function, and a goal at each call that polyinv sees. */
#define POLYINV_REQUIRES(...) POLYINV_CONDITION_("promise", "requires", __VA_ARGS__)

/* A goal. Nothing relies on it unless it is proved. */
#define POLYINV_ASSERT(...) POLYINV_CONDITION_("open", "assert", __VA_ARGS__)

/* In a loop: a hint, which is proved before it is used. */
#define POLYINV_INVARIANT(...) POLYINV_CONDITION_("open", "invariant", __VA_ARGS__)

/* Asks for the tightest bounds on a number at this place. */
#define POLYINV_BOUND(...)                                                                         \
    POLYINV_ASIDE_("open", volatile __typeof__(+(__VA_ARGS__)) polyinv_bounded_ = (__VA_ARGS__);   \
                   (void)sizeof polyinv_bounded_; (void)__builtin_annotation(                      \
                       (__typeof__(+(__VA_ARGS__)))-1 < 1, "polyinv.bound " #__VA_ARGS__))

/* Before a function: a post-condition over `ret` and the parameters' values on entry. */
#define POLYINV_ENSURES(text) __attribute__((annotate("polyinv.ensures " text)))

/* Before a function: its options, as in "degree=4;float=real". */
#define POLYINV_OPTIONS(text) __attribute__((annotate("polyinv.options " text)))

#else

#define POLYINV_UNUSED_(...)                                                                       \
    do {                                                                                           \
        if (0)                                                                                     \
            (void)(__VA_ARGS__);                                                                   \
    } while (0)
#define POLYINV_REQUIRES(...) POLYINV_UNUSED_(__VA_ARGS__)
#define POLYINV_ASSERT(...) POLYINV_UNUSED_(__VA_ARGS__)
#define POLYINV_INVARIANT(...) POLYINV_UNUSED_(__VA_ARGS__)
#define POLYINV_BOUND(...) POLYINV_UNUSED_(__VA_ARGS__)
#define POLYINV_ENSURES(text)
#define POLYINV_OPTIONS(text)

#endif
#endif
