/* The solvers as guests in a compiler: right answers, silence, no threads, and a budget. */
#include <dirent.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "solver/qclp.h"
#include "solver/sdp.h"
#include "support/unit.h"

#define NONE POLYINV_NONE

/* The least y at which ((y, c), (c, 1)) is positive semi-definite, or NAN. */
static double least_corner(double c, int64_t limit) {
    polyinv_arena *arena = polyinv_arena_new();
    sdp_entry entries[] = {{0, 0, 0, 0, 1}, {0, 1, 0, NONE, c}, {0, 1, 1, NONE, 1}};
    sdp_problem problem = {1, 1e4, 1, (size_t[]){2}, 3, entries, (double[]){1}};
    sdp_solution solution;
    work_budget budget = {.limit = limit};
    double y = sdp_solve(&solution, arena, &problem, &budget) ? solution.y[0] : NAN;
    polyinv_arena_free(arena);
    return y;
}

/* The least x + y on the hyperbola x*y = c, for x and y of at least 0, or NAN. */
static double least_sum(double c, int64_t limit) {
    polyinv_arena *arena = polyinv_arena_new();
    qclp_variable variables[] = {{0, INFINITY, 1}, {0, INFINITY, 7}};
    qclp_term terms[] = {{0, 0, 1, 1}, {0, NONE, NONE, -c}, {NONE, 0, NONE, 1}, {NONE, 1, NONE, 1}};
    qclp_problem problem = {2, variables, 1, 4, terms, 0, 100};
    work_budget budget = {.limit = limit};
    bool solved = qclp_solve(&problem, arena, &budget);
    polyinv_arena_free(arena);
    return solved ? variables[0].value + variables[1].value : NAN;
}

static bool both_are_right(void) {
    return fabs(least_corner(3, 1000000) - 9) < 1e-4 && fabs(least_sum(9, 1000000) - 6) < 1e-4;
}

/* Variables that share no block make DSDP's Schur matrix sparse. */
static bool solves_separate_blocks(void) {
    enum { COUNT = 100 };
    sdp_problem problem = {.variable_count = COUNT, .box = 10};
    for (size_t i = 0; i < COUNT; i++) {
        POLYINV_PUSH(test_arena, problem.block_sizes, problem.block_count, 1);
        POLYINV_PUSH(test_arena, problem.entries, problem.entry_count, (sdp_entry){i, 0, 0, i, 1});
    }
    sdp_solution solution;
    work_budget budget = {.limit = 1000000};
    return sdp_solve(&solution, test_arena, &problem, &budget) && solution.margin > 1;
}

static size_t thread_count(void) {
    size_t count = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (const struct dirent *task = NULL; tasks && (task = readdir(tasks));)
        count += task->d_name[0] != '.';
    if (tasks)
        closedir(tasks);
    return count;
}

/* It comes first, since a banner would be printed only once. */
TEST(solvers_print_nothing_and_ignore_an_options_file) {
    char folder[] = "/tmp/polyinv-solvers-XXXXXX";
    assert_true(mkdtemp(folder) && chdir(folder) == 0);
    FILE *options = fopen("ipopt.opt", "w");
    assert_true(options && fputs("print_level 5\nmax_iter 0\noutput_file log\n", options) >= 0 &&
                fclose(options) == 0);
    FILE *capture = tmpfile();
    assert_true(capture && fflush(NULL) == 0);
    int saved[] = {dup(STDOUT_FILENO), dup(STDERR_FILENO)};
    dup2(fileno(capture), STDOUT_FILENO);
    dup2(fileno(capture), STDERR_FILENO);
    bool right = both_are_right() && solves_separate_blocks();
    bool refused = isnan(least_corner(NAN, 1000000)) && isnan(least_corner(1e300, 1000000)) &&
                   isnan(least_sum(NAN, 1000000)) && isnan(least_sum(INFINITY, 1000000));
    (void)fflush(NULL);
    dup2(saved[0], STDOUT_FILENO);
    dup2(saved[1], STDERR_FILENO);
    assert_int_equal(lseek(fileno(capture), 0, SEEK_END), 0);
    assert_true(fclose(capture) == 0 && right && refused);
    assert_true(unlink("ipopt.opt") == 0 && chdir("/") == 0 && rmdir(folder) == 0);
    assert_int_equal(thread_count(), 1);
}

TEST(a_small_budget_refuses_the_problem) {
    assert_true(isnan(least_corner(3, 10)));
    assert_true(isnan(least_sum(9, 10)));
}

static void *solve_often(void *right) {
    for (int i = 0; i < 5; i++)
        *(bool *)right &= both_are_right();
    return NULL;
}

TEST(threads_take_turns) {
    enum { THREADS = 4 };
    pthread_t threads[THREADS];
    bool right[THREADS] = {true, true, true, true};
    for (size_t i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, solve_often, &right[i]), 0);
    for (size_t i = 0; i < THREADS; i++)
        assert_true(pthread_join(threads[i], NULL) == 0 && right[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(solvers_print_nothing_and_ignore_an_options_file),
        CASE(a_small_budget_refuses_the_problem),
        CASE(threads_take_turns),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
