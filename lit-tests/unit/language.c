/* The paper's language: what programs mean, how they may be typed, and how they are refused. */
#include <string.h>
#include <uchar.h>

#include "algebra/text.h"
#include "polyinv/check.h"
#include "polyinv/language.h"
#include "polyinv/synthesize.h"
#include "support/unit.h"

static polyinv_program read_bytes(const void *bytes, size_t length, polyinv_reading reading) {
    polyinv_program program = polyinv_read_program(test_arena, "a.poly", bytes, length, reading);
    if (program.cfg)
        assert_null(polyinv_cfg_fault(test_arena, program.cfg));
    return program;
}

static polyinv_program read_text(const char *text) {
    return read_bytes(text, strlen(text), (polyinv_reading){0});
}

static const char *listing(polyinv_program program) {
    if (program.cfg)
        return polyinv_cfg_text(test_arena, program.cfg);
    return polyinv_format(test_arena, "%u:%u: %s", program.error.position.line,
                          program.error.position.column, program.error.message);
}

/* For each goal, + if it is proved and - if not. */
static const char *verdicts_of(polyinv_program program) {
    if (!program.cfg)
        return listing(program);
    polyinv_options options = polyinv_default_options();
    options.engine = POLYINV_ENGINE_CONVEX;
    polyinv_synthesis synthesis = polyinv_synthesize(test_arena, program.cfg, &options);
    const polyinv_proof *proof =
        polyinv_check(test_arena, program.cfg, synthesis.certificate, NULL);
    assert_non_null(proof);
    char *marks = POLYINV_NEW(test_arena, char, program.cfg->goal_count + 1);
    for (size_t i = 0; i < program.cfg->goal_count; i++)
        marks[i] = polyinv_proof_covers(proof, i) ? '+' : '-';
    return marks;
}

#define PROVES(text, marks) assert_string_equal(verdicts_of(read_text(text)), marks)
#define REFUSES(text, message) assert_string_equal(listing(read_text(text)), message)

static const char *repeated(const char *before, const char *piece, size_t count,
                            const char *after) {
    text_buffer text = {.arena = test_arena};
    text_append(&text, before);
    for (size_t i = 0; i < count; i++) {
        char *numbered = polyinv_format(test_arena, "%s", piece);
        char *mark = strchr(numbered, '@');
        if (mark)
            *mark = '\0';
        text_append(&text,
                    mark ? polyinv_format(test_arena, "%s%zu%s", numbered, i, mark + 1) : piece);
    }
    text_append(&text, after);
    return text_finish(&text);
}

TEST(computes_over_the_reals) {
    PROVES("f() { x := 2 + 3*4 - -2^2 - 6/4/3 [x == 17.5] [x == 1.75e1] [x == 17] }", "++-");
    PROVES("f() { [0.1 + 0.2 == 0.3] [1/3 == .3333333333333333333] }", "+-");
    PROVES("f(x) { # x > 0 # [x >= 1] [x != 0] }", "-+");
    PROVES("f(x) { y := *; # y <= x # [y <= x] [y == x] }", "+-");
}

TEST(starts_variables_and_results_at_zero) {
    PROVES("f(x) { y := y + 1; [y == 1] skip [ret == 0] [x == 0] }", "++-");
    PROVES("f(x) { if x > 0 then return 1 fi [ret >= 0] [ret == 1] }", "+-");
    polyinv_program program = read_text("f(x) {\n  [z == 0] }");
    assert_int_equal(program.warning_count, 1);
    assert_int_equal(program.warnings[0].position.line, 2);
    assert_string_equal(program.warnings[0].message, "'z' is never assigned, so it is always 0");
}

TEST(keeps_entry_values) {
    PROVES("f(n) { n := n + 1; return n [ret == old(n) + 1] [ret == n] [n == old(n)] }", "++-");
}

TEST(reads_connectives) {
    PROVES("f(x) { [x > 0 or x <= 0] [x > 0 or x < 0] [not (x > 0 and x < 0)] }", "+-+");
    PROVES("f(x) { # x > 1 or x < -1 and false # [x > 1] [not x > 2] [true] [false] }", "+-+-");
    PROVES("f(x) { # 0 <= x <= 1 # [(x) <= 1 and (x >= 0)] [0 < x <= 1] }", "+-");
    PROVES("f(x) { if * and x > 0 then [x > 0] skip else [x <= 0] skip fi }", "+-");
}

TEST(does_not_assume_a_goal) {
    PROVES("f(x) { [x > 0] skip; [x > 0] skip }", "--");
    PROVES("f(x) { [x > 0] # x > 0 # skip }", "+");
    PROVES("f(x) { [x > 0] skip; # x > 0 # skip }", "-");
}

TEST(gives_annotations_their_labels) {
    PROVES("f() { i := 0 [i == 0]; [i == 0] [i >= 0] while * do i := i + 1 od }", "+-+");
    PROVES("f() { i := 0; # i <= 5 # while * do i := i + 1 od [i <= 5] }", "-");
    PROVES("f() { i := 0; while # i <= 5 # * do i := i + 1 od [i <= 5] }", "+");
    PROVES("f(x) { if x > 0 then return x [ret > 0] [ret > 1] else return 0; [ret > 0] fi }",
           "+--");
    PROVES("f(x) { if x > 0 then return 1 fi; y := 2; [y == 2] }", "-");
    PROVES("f(x) { return x # ret > 0 # [x > 0] [x > 1] }", "+-");
}

TEST(restricts_runs_by_the_precondition_of_a_callee) {
    PROVES("g(x) { # x >= 1 # skip } f(y) { [y >= 1] z := g(y) [y >= 1] [y >= 2] }", "-+-");
    PROVES("g(x) { # x >= 1 # return 1 } f(y) { if y < 5 or g(y - 9) > 0 then [y >= 1] skip fi }",
           "-");
}

TEST(starts_runs_in_main) {
    PROVES("g(x) { return x [ret > 0] } main() { y := g(1) }", "+");
    PROVES("g(x) { return x [ret > 0] } f() { y := g(1) }", "-");
    PROVES("g(x) { return x [ret > 0] } main() { skip }", "-");
    PROVES("g(x) { return 2*x } main(a) { y := g(g(a)) - g(a) [y == 2*a] [y == a] }", "+-");
}

TEST(knows_floors_and_integers) {
    PROVES("f(x) { y := floor(x) [y <= x < y + 1] [y == x] [floor(-1.5) == -2] }", "+-+");
    PROVES("f(x) { y := floor(x); # y > 0 # [y >= 1] [y >= 2] }", "+-");
    PROVES("f(x) { # x == floor(x) and x > 0 # while * do x := x + 1 od [x >= 1] }", "+");
    PROVES("f(x) { # x != floor(x) and x > 0 # while * do x := x + 1 od [x >= 1] }", "-");
    PROVES("f() { while i < 10 do i := i + 1 od [i == 10] }", "+");
    PROVES("f() { while i < 10 do if * then i := i + 1 else i := i + 0.5 fi od [i == 10] }", "-");
    PROVES("g(x) { # x > 0 # [x >= 1] skip } main() { y := g(1); y := g(0.5) }", "-");
}

TEST(joins_many_paths) {
    const char *text = repeated("f() { ", "if * then x := x + 1 fi; ", 30, "[x <= 30] [x <= 29] }");
    assert_in_range(read_text(text).cfg->edge_count, 1, 400);
    PROVES(text, "+-");
    PROVES(repeated("f(x) { ", "x := x*x; ", 12, "[x >= 0] [x > 0] }"), "+-");
    assert_non_null(read_text(repeated("f() { ", "y := *; x := x + y; ", 200, "[x > 0] }")).cfg);
}

TEST(bounds_runs_on_request) {
    static const char text[] = "f(x) { y := x + 0.1 [y <= 0.3] [x >= -0.3] [y < 0.3] }";
    PROVES(text, "---");
    polyinv_program program = read_bytes(text, strlen(text), (polyinv_reading){.bounded = 0.3});
    assert_string_equal(verdicts_of(program), "++-");
    assert_true(program.cfg->idealisations & POLYINV_BOUNDED_RUNS);
}

static const char plain[] = "my-f(n, e) { # n >= 0 and not e != 1 #\n"
                            "p0 := 2*n^2 - floor(e); n := my-f(n - 1, e);\n"
                            "if * then skip else return p0 fi [ret <= old(n) or old(e) > 0] }";

TEST(reads_a_program_however_it_is_typed) {
    static const char *const forms[] = {
        "\xef\xbb\xbfmy-f(n,\te)\xc2\xa0{ # n ≥ 0 ∧ ¬ e ≠ 1 #\r\n"
        "p₀ ≔ 2·n² − ⌊e⌋; n := my‐f(n – 1, e);\r"
        "IF ⋆ Then SKIP; else return p0; FI; [ret^my-f ≤ n̄ ∨ ē > 0] };\r\n\x1a",
        "my-f(n, e) { # n >= 0 && !(e != 1) # // caf\xe9\n"
        "1_a: p0 := 2*n**2 - FLOOR(e); /* \xff */ 2: n := my-f(n - 1, e);\n"
        "if * then skip else return p0 fi [RET <= Old(n) || old(e) > 0] 3: }"};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++)
        assert_string_equal(listing(read_text(forms[i])), listing(read_text(plain)));
}

TEST(reads_wide_encodings) {
    for (size_t form = 0; form < 8; form++) {
        size_t width = form & 1 ? 4 : 2;
        bool big_endian = form & 2;
        bool marked = form & 4;
        size_t count = strlen(plain) + marked;
        uint8_t *bytes = POLYINV_NEW(test_arena, uint8_t, count * width);
        for (size_t i = 0; i < count * width; i++) {
            uint32_t code = marked && i < width ? 0xFEFF : (uint8_t)plain[i / width - marked];
            bytes[i] = (uint8_t)(code >> 8 * (big_endian ? width - 1 - i % width : i % width));
        }
        assert_string_equal(listing(read_bytes(bytes, count * width, (polyinv_reading){0})),
                            listing(read_text(plain)));
    }
    static const char16_t paired[] = u"f(𝑥) { [𝑥 ≥ x] }";
    assert_string_equal(verdicts_of(read_bytes(paired, sizeof paired, (polyinv_reading){0})), "+");
}

TEST(says_what_it_expected) {
    REFUSES("", "1:1: expected a function, as in 'f(x) { ... }', but the file ends");
    REFUSES("f(x) {\n  x = 1 }", "2:5: expected ':=', but found '='");
    REFUSES("f(x) { x := 1 x := 2 }", "1:15: expected ';' or '}', but found 'x'");
    REFUSES("f(x) { x := 1", "1:14: expected ';' or '}', but the file ends");
    REFUSES("f(x) { if x ≥ 0 then skip }", "1:27: expected ';', 'else' or 'fi', but found '}'");
    REFUSES("f(x) { while x do skip od }",
            "1:16: expected one of <, <=, >, >=, == and !=, but found 'do'");
    REFUSES("f(x) { # x > 0 skip }", "1:16: expected '#', but found 'skip'");
    REFUSES("f(x) { skip [x > 0 }", "1:20: expected ']', but found '}'");
    REFUSES("f(x) { x := (x > 0) }", "1:13: expected a number, but found a condition");
    REFUSES("f(x) { x := 1/x }", "1:15: expected a constant other than 0 as the divisor");
    REFUSES("f(x) { x := x^0.5 }",
            "1:15: expected a whole number as the exponent, but found '0.5'");
    REFUSES("f(x) { x := old(y) }", "1:17: expected a parameter of 'f', but found 'y'");
    REFUSES("f(x) { ret := 1 }", "1:8: expected the name of a variable, but found 'ret'");
    REFUSES("sum(x) { x := sun(x) }", "1:15: there is no function 'sun'; did you mean 'sum'?");
    REFUSES("f(x) { x := f() }", "1:13: expected 1 argument for 'f', but found 0");
    REFUSES("f(x) { [f(x) > 0] }", "1:9: a call may stand only in a statement");
    REFUSES("f(x, x) { skip }", "1:6: 'x' is a parameter twice");
    REFUSES("f() { skip } f() { skip }", "1:14: 'f' is defined twice");
    REFUSES("f(x) { x := √2 }", "1:13: expected a name, a number or a sign, but found '√', U+221A");
    REFUSES("f(x) { x := 2\xb7x }",
            "1:14: the byte 0xB7 is not Unicode text; save the file as UTF-8");
}

#define PAST_LIMIT(text, words) assert_non_null(strstr(listing(read_text(text)), words))

TEST(refuses_what_is_past_a_limit) {
    PAST_LIMIT(repeated("f() { skip }", "                ", 1 << 16, ""), "limit of 1 MiB");
    PAST_LIMIT(repeated("f() { x := ", "(", 100000, ""), "limit of 100 levels");
    PAST_LIMIT(repeated("f() { x := ", "f(", 100000, ""), "limit of 100 levels");
    PAST_LIMIT(repeated("f() { ", "if * then ", 10000, ""), "limit of 100 levels");
    PAST_LIMIT(repeated("f() { ", "x := 1; ", 10001, "}"), "limit of 10000 steps");
    PAST_LIMIT(repeated("f() { ", "x@ := 1; ", 64, "}"), "limit of 63 variables");
    PAST_LIMIT(repeated("", "f@() { skip }", 257, ""), "limit of 256 functions");
    PAST_LIMIT(repeated("f() { x := ", "1", 129, "}"), "limit of 128 characters");
    PAST_LIMIT("f(x) { x := x^33 }", "limit of degree 32");
    PAST_LIMIT("f(x) { x := x^99999999999999999999999 }", "limit of degree 32");
    PAST_LIMIT("f(a, b, c, d, e) { a := (a + b + c + d + e)^32 }", "4096 terms");
    PAST_LIMIT("f(x) { x := (9^999)^999 + 1e999999999999 }", "16384 bits");
}

/* Whatever is left of a program gives a well-formed graph or an error with a position. */
TEST(survives_damage) {
    static const char text[] =
        "unknowns a, b; minimize a^2; g(n) { # n == floor(n) # [a*n + b >= 0 near n >= 0] while * "
        "do if n > 0 and n < 9 then n := g(n/2) else return n [bound(n)] fi od [ret >= old(n)] }";
    assert_non_null(read_text(text).cfg);
    for (int start = 0; text[start]; start++) {
        for (int length = 1; length < 12 && text[start + length - 1]; length++) {
            polyinv_program program =
                read_text(polyinv_format(test_arena, "%.*s%s", start, text, text + start + length));
            assert_true(program.cfg || program.error.position.line == 1);
        }
        const char *cut = polyinv_format(test_arena, "%.*s", start, text);
        assert_null(read_text(cut).cfg);
    }
}

TEST(reads_templates_and_objectives) {
    const polyinv_cfg *cfg =
        read_text("unknowns a, b; maximize 3*b;\n"
                  "f(x) { y := 1; [a*x*y + b >= y near x*y >= 2] while * do skip od }")
            .cfg;
    assert_int_equal(cfg->unknown_count, 2);
    assert_true(polyinv_equal(cfg->objective, parse_poly("a b", "(a-1)^2 + (b+2)^2 + 1 - 3*b")));
    const polyinv_location *loop = &cfg->locations[2];
    assert_int_equal(loop->kind, POLYINV_LOOP);
    assert_int_equal(loop->template_count, 1);
    assert_true(polyinv_equal(loop->templates[0].poly, parse_poly("x y a b", "a*x*y + b - y")));

    REFUSES("unknowns a; f(x) { [a*a*x > 0] }",
            "1:21: expected a template that is linear in the unknowns");
    REFUSES("unknowns a; minimize a^3;", "1:22: expected a linear or quadratic objective");
    REFUSES("unknowns a; minimize x;", "1:22: expected an unknown, but found 'x'");
    REFUSES("unknowns a; f(x) { x := a }", "1:25: the unknown 'a' may stand only in a template");
    REFUSES("unknowns a; f(x) { skip }", "1:1: expected a template that uses the unknown 'a'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(computes_over_the_reals),
        CASE(starts_variables_and_results_at_zero),
        CASE(keeps_entry_values),
        CASE(reads_connectives),
        CASE(does_not_assume_a_goal),
        CASE(gives_annotations_their_labels),
        CASE(restricts_runs_by_the_precondition_of_a_callee),
        CASE(starts_runs_in_main),
        CASE(knows_floors_and_integers),
        CASE(joins_many_paths),
        CASE(bounds_runs_on_request),
        CASE(reads_a_program_however_it_is_typed),
        CASE(reads_wide_encodings),
        CASE(says_what_it_expected),
        CASE(refuses_what_is_past_a_limit),
        CASE(survives_damage),
        CASE(reads_templates_and_objectives),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
