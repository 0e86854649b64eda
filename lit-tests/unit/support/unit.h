/* What every unit test needs: cmocka, an arena for each test, and polynomials from text. */
#ifndef POLYINV_UNIT_H
#define POLYINV_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "polyinv/cfg.h"

/* The arena of the running test. */
extern polyinv_arena *test_arena;

int open_test_arena(void **state);
int close_test_arena(void **state);

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE(name) cmocka_unit_test_setup_teardown(name, open_test_arena, close_test_arena)

/* Reads "2*x^2 - y/3" over variables named as in "x y". */
const polyinv_poly *parse_poly(const char *names, const char *text);

/* Reads two polynomials with one of ==, !=, <=, >=, < and > between them. */
polyinv_atom parse_atom(const char *names, const char *text);

#endif
