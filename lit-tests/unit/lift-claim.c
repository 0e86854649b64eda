/* The text of POLYINV_ENSURES. */
#include <string.h>

#include "lift/claim.h"
#include "support/unit.h"

static claim parse(const char *text) {
    return parse_claim(test_arena, text, (const char *const[]){"ret", "n", NULL, "width"}, 4);
}

static void assert_means(const char *text, const char *meaning) {
    claim c = parse(text);
    polyinv_atom wanted = parse_atom("ret n unnamed width", meaning);
    assert_null(c.fault);
    assert_int_equal(c.atoms[c.count - 1].relation, wanted.relation);
    assert_true(polyinv_equal(c.atoms[c.count - 1].poly, wanted.poly));
}

TEST(comparisons_are_read) {
    assert_means("2*ret <= n^2 + n", "n^2 + n - 2*ret >= 0");
    assert_means(" ret>old( n )*(width - -1)", "ret - n*width - n > 0");
    assert_means("ret >= 0 && ret < n/2 + 0.25", "2*n + 1 - 4*ret > 0");
    assert_means("-n^2 >= ret", "0 - n^2 - ret >= 0");
    assert_means("ret - n - 1 >= 010", "ret - n - 11 >= 0");
    assert_int_equal(parse("ret == n && n != 0").count, 2);
}

TEST(faults_name_the_word) {
    static const char *const cases[][2] = {
        {"ret <= widht", "unknown name 'widht'; did you mean 'width'?"},
        {"ret = n", "expected one of ==, !=, <=, >=, < and >, not '='"},
        {"ret <= 2n", "expected '&&' or the end, not 'n'"},
        {"ret <= (n", "expected ')' at the end"},
        {"0 <= ret <= n", "expected '&&' or the end, not '<'"},
        {"ret <= 1/n", "a divisor must be a number other than 0"},
        {"ret <= n^width", "expected a whole exponent, not 'width'"},
        {"ret <= n^99", "the polynomial is too large"},
        {"ret <= 2^99999999999", "an exponent is too large"},
        {"", "expected a name, a number or '(' at the end"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        assert_string_equal(parse(cases[i][0]).fault, cases[i][1]);
}

TEST(limits_are_kept) {
    char text[5000] = {0};
    memset(text, '(', 4000);
    assert_string_equal(parse(text).fault, "the expression is nested too deeply");
    memset(text, '1', sizeof text - 1);
    assert_string_equal(parse(text).fault, "the text is too long");
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(comparisons_are_read), CASE(faults_name_the_word),
                                       CASE(limits_are_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
