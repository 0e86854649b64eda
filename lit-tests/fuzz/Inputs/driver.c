/* Runs generated programs: driver LIBRARY FUEL < RUNS
 *
 * Each line of RUNS is a function's name, the bits of its result, and its five arguments in
 * hexadecimal: three integers, a double and a float. Each gives one line of output, which says how
 * the run ended. Integers and floats travel in separate registers, so one type of call fits all. */
#include <dlfcn.h>
#include <inttypes.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

typedef uint64_t program(uint64_t, uint64_t, uint64_t, double, float);

enum { MOST_PROBES = 1 << 14, MOST_LINES = 1 << 20, OUT_OF_FUEL = 1000, FAILED = 1001 };

static sigjmp_buf ending;
static volatile long fuel, ticks;
static volatile unsigned failed_line;
static volatile uint64_t history;
static int *escaped;
int shared;

/* The line of the pre-condition that is being tested. A run that ends there has broken it. */
volatile int promise;

/* The reference build calls this in every block. */
void __sanitizer_cov_trace_pc(void) {
    if (--fuel < 0)
        siglongjmp(ending, OUT_OF_FUEL);
}

void __assert_fail(const char *text, const char *file, unsigned line, const char *function) {
    failed_line = line;
    siglongjmp(ending, FAILED);
}

/* An annotation is false, and the run goes on. */
void missed(int line) {
    static char seen[MOST_LINES];
    if (!seen[line])
        printf("missed %d\n", line);
    seen[line] = 1;
}

static void remember(uint64_t event) {
    history = (history ^ event) * 0x100000001b3 + 1;
}

void observe(double value) {
    uint64_t bits = 0;
    if (!isnan(value))
        memcpy(&bits, &value, sizeof value);
    remember(bits);
}

/* Csmith's programs print through this. */
int record(const char *format, ...) {
    char text[200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *letter = text; *letter; letter++)
        remember(*letter);
    return 0;
}

/* Checks that do fail in correct programs. A wrong fold loses one of these calls. */
#define HANDLER(name, code)                                                                        \
    void __ubsan_handle_##name##_minimal(void) {                                                   \
        history += code;                                                                           \
    }
HANDLER(add_overflow, 1)
HANDLER(sub_overflow, 1 << 8)
HANDLER(mul_overflow, 1 << 16)
HANDLER(negate_overflow, 1 << 20)
HANDLER(implicit_conversion, 1 << 24)

/* What the programs call and the analysis cannot see. */
int unknown(void) {
    static const int values[] = {0, 1, -1, 2, 1, 0, 7, INT32_MAX, INT32_MIN, 100, 0, 255, 3};
    remember(1);
    return values[(history >> 20) % (sizeof values / sizeof *values)];
}

void escape(int *place) {
    escaped = place;
}

void disturb(void) {
    shared ^= 1;
    if (escaped)
        *escaped ^= 1;
}

void leave_if(int condition) {
    if (condition)
        abort();
}

static struct {
    long orders[4]; /* less, equal, greater, unordered */
    long double low, high;
    int is_float, has_range;
} probes[MOST_PROBES];

void probe(int number, int order, int is_float, long double value) {
    probes[number].orders[order]++;
    probes[number].is_float = is_float;
    if (!isfinite(value))
        return;
    if (!probes[number].has_range || value < probes[number].low)
        probes[number].low = value;
    if (!probes[number].has_range || value > probes[number].high)
        probes[number].high = value;
    probes[number].has_range = 1;
}

static void print_probes(void) {
    for (int i = 0; i < MOST_PROBES; i++) {
        const long *orders = probes[i].orders;
        if (!probes[i].has_range)
            continue;
        printf("probe %d %ld %ld %ld %ld ", i, orders[0], orders[1], orders[2], orders[3]);
        if (probes[i].is_float)
            printf("%a %a\n", (double)probes[i].low, (double)probes[i].high);
        else
            printf("%.0Lf %.0Lf\n", probes[i].low, probes[i].high);
    }
}

static void on_signal(int number) {
    if (number != SIGVTALRM || ++ticks > 2)
        siglongjmp(ending, number);
}

static void catch_signals(void) {
    static char stack[1 << 17];
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    const int caught[] = {SIGILL, SIGTRAP, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGVTALRM};
    struct sigaction action = {.sa_handler = on_signal,
                               .sa_flags = SA_NODEFER | SA_ONSTACK | SA_RESTART};
    for (size_t i = 0; i < sizeof caught / sizeof *caught; i++)
        sigaction(caught[i], &action, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 200000}, {0, 200000}}, NULL);
}

static void run(program *function, int bits, const uint64_t *words) {
    static program *hanging; /* one wait for each program is enough */
    if (function == hanging) {
        puts("goes on");
        return;
    }
    double wide;
    float narrow;
    uint32_t narrow_bits = (uint32_t)words[4];
    memcpy(&wide, &words[3], sizeof wide);
    memcpy(&narrow, &narrow_bits, sizeof narrow);
    history = words[0] * 0x9e3779b97f4a7c15 + words[1];
    shared = promise = ticks = 0;
    escaped = NULL;
    switch (sigsetjmp(ending, 0)) {
    case 0: {
        uint64_t start = history, result = function(words[0], words[1], words[2], wide, narrow);
        printf("returns %" PRIx64 " %" PRIx64 "\n", result << (64 - bits) >> (64 - bits),
               history - start);
        break;
    }
    case FAILED:
        printf("fails %u\n", failed_line);
        break;
    case SIGVTALRM:
        hanging = function;
        /* fall through */
    case OUT_OF_FUEL:
        puts("goes on");
        break;
    case SIGABRT:
        if (!promise) {
            puts("aborts");
            break;
        }
        /* fall through */
    case SIGILL:
    case SIGTRAP:
        if (promise)
            missed(promise);
        puts("traps");
        break;
    default:
        puts("crashes");
    }
}

int main(int argc, char **argv) {
    void *library = argc == 3 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (!library) {
        fprintf(stderr, "%s\n", argc == 3 ? dlerror() : "usage: driver LIBRARY FUEL < RUNS");
        return 2;
    }
    catch_signals();
    for (char line[200]; fgets(line, sizeof line, stdin);) {
        char *rest = line;
        program *function = (program *)dlsym(library, strsep(&rest, " "));
        int bits = (int)strtol(rest, &rest, 10);
        uint64_t words[5];
        for (int i = 0; i < 5; i++)
            words[i] = strtoull(rest, &rest, 16);
        fuel = atol(argv[2]);
        run(function, bits, words);
    }
    print_probes();
    return 0;
}
