/* A template may shrink by its rate in each step. Counting loops need exactly 1, 0, 2 or 1/2. A
 * stable system needs one from a narrow range below 1, which is sought along the logarithm of 1 -
 * rate. */
#include "putinar/rate.h"

#include <math.h>

#include "putinar/rational.h"

typedef struct {
    double depth; /* the rate is 1 - 2^-depth */
    double merit;
} probe;

typedef struct {
    rate_search search;
    bool stopped;
} walk;

static double test(walk *w, double rate, double tolerance) {
    if (w->stopped)
        return -INFINITY;
    fmpq_t exact;
    fmpq_init(exact);
    rational_simplest(exact, rate, tolerance);
    rate_verdict verdict = w->search.test(w->search.context, exact);
    fmpq_clear(exact);
    w->stopped = verdict.stop;
    return verdict.merit;
}

static probe probe_at(walk *w, double depth) {
    double distance = exp2(-depth);
    return (probe){depth, test(w, 1 - distance, distance / 256)};
}

/* If the merit is concave, it stays below the lines through the best probe and its neighbours. */
static bool is_promising(probe low, probe best, probe high) {
    double left = best.depth - low.depth;
    double right = high.depth - best.depth;
    double gain =
        fmax((best.merit - low.merit) * right / left, (best.merit - high.merit) * left / right);
    return best.merit + gain > 0;
}

/* Golden-section search between two probes that are worse than `best`. */
static void refine(walk *w, probe low, probe best, probe high) {
    const double section = 0.382;
    double finest = w->search.thorough ? 0.06 : 0.2;
    while (!w->stopped && high.depth - low.depth > finest &&
           (w->search.thorough || is_promising(low, best, high))) {
        bool upwards = high.depth - best.depth > best.depth - low.depth;
        probe *far = upwards ? &high : &low;
        probe next = probe_at(w, best.depth + section * (far->depth - best.depth));
        if (next.merit > best.merit) {
            *(upwards ? &low : &high) = best;
            best = next;
        } else {
            *far = next;
        }
    }
}

/* Below the rates that admit any invariant, the merit is flat. */
static bool is_better(const walk *w, probe a, probe b) {
    return a.merit > b.merit + (w->search.thorough ? 3e-4 : 0.03) * fabs(a.merit);
}

static void search_below_one(walk *w, double depth, double stride) {
    enum { MOST_STRIDES = 4 };
    probe best = probe_at(w, depth);
    probe high = probe_at(w, depth + stride);
    probe low = is_better(w, high, best) ? best : probe_at(w, fmax(depth - stride, 0));
    bool downwards = is_better(w, low, best);
    for (int i = 0; downwards && i < MOST_STRIDES && low.depth > 0 && is_better(w, low, best);
         i++) {
        high = best;
        best = low;
        low = probe_at(w, fmax(best.depth - stride, 0));
    }
    /* A guess is never much too shallow, so a flat merit past it stays flat. */
    for (int i = 0; !downwards && i < MOST_STRIDES && isfinite(high.merit); i++) {
        if (w->search.guess > 0 ? !is_better(w, high, best) : is_better(w, best, high))
            break;
        low = best;
        best = high;
        high = probe_at(w, best.depth + stride);
    }
    if (isfinite(best.merit) && low.depth < best.depth &&
        (is_better(w, best, high) || is_better(w, best, low)))
        refine(w, low, best, high);
}

void search_rates(rate_search search) {
    static const double plain_rates[] = {1, 0, 2, 0.5};
    walk w = {search, false};
    if (search.guess > 0) {
        search_below_one(&w, -log2(1 - search.guess), 1.5);
        /* A fact about one side, such as that the state only rises, does not shrink with it. */
        test(&w, 1, 0);
        return;
    }
    for (size_t i = 0; i < sizeof plain_rates / sizeof *plain_rates; i++)
        test(&w, plain_rates[i], 0);
    if (search.contracting)
        search_below_one(&w, 4, 2);
}
