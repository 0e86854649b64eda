/* What every generated C program starts with. With OBSERVED, annotations and promises are tested
 * when the program runs. */
#include <assert.h>

typedef signed char i8;
typedef unsigned char u8;
typedef short i16;
typedef unsigned short u16;
typedef int i32;
typedef unsigned u32;
typedef long long i64;
typedef unsigned long long u64;
typedef __int128 i128;

extern int shared;
extern volatile int promise;
int unknown(void);
void escape(int *place);
void disturb(void);
void leave_if(int condition);
void observe(double value);
void missed(int line);
void probe(int number, int order, int is_float, long double value);
void abort(void);

#define PROBE(number, a, b)                                                                        \
    do {                                                                                           \
        __auto_type left = (a) + 0;                                                                \
        __auto_type right = (b) + 0;                                                               \
        probe(number, left < right ? 0 : left == right ? 1 : left > right ? 2 : 3,                 \
              (__typeof__(left))0.5 != 0, left);                                                   \
    } while (0)

#ifdef OBSERVED
#define POLYINV_ASSERT(c) ((c) ? (void)0 : missed(__LINE__))
#define POLYINV_INVARIANT(c) POLYINV_ASSERT(c)
#define POLYINV_REQUIRES(c) (promise = __LINE__, ASSUME(c), promise = 0)
#define POLYINV_ENSURES(text)
#define CONFIRM(c) POLYINV_ASSERT(c)
#define ASSUME(c) ((c) ? (void)0 : __builtin_trap())
#define PROMISE(c) ASSUME(c)
#else
#include <polyinv.h>
#define CONFIRM(c)
#define ASSUME(c) __builtin_assume(c)
#define PROMISE(c) POLYINV_REQUIRES(c)
#endif
