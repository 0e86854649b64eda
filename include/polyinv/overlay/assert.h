/* The polyinv command puts this before the system's <assert.h>. Clang emits no code for a branch
 * that a constant condition rules out, unless the branch has a label. So with one, an assertion
 * such as assert(SIZE > 0) reaches the IR, and gets a verdict. */
#include_next <assert.h>

#if defined(__GLIBC__) && !defined(NDEBUG) && !defined(__cplusplus)
#undef assert
#define assert(...)                                                                                \
    __extension__({                                                                                \
        __label__ polyinv_kept_;                                                                   \
        if (__VA_ARGS__) {                                                                         \
        } else {                                                                                   \
        polyinv_kept_:                                                                             \
            __assert_fail(#__VA_ARGS__, __FILE__, __LINE__, __func__);                             \
        }                                                                                          \
    })
#endif
