#include "lift/claim.h"

#include <ctype.h>
#include <string.h>

#include "polyinv/options.h"

enum { MAX_NESTING = 64, MAX_TEXT = 4096 };

typedef struct {
    polyinv_arena *arena;
    const char *at;
    const char *const *names;
    size_t name_count;
    unsigned depth;
    claim result;
} parser;

static const polyinv_poly *parse_sum(parser *p);

static bool is_word_character(char c) {
    return isalnum((unsigned char)c) || c == '_' || (unsigned char)c >= 0x80;
}

static size_t word_length(const char *text) {
    size_t length = 0;
    while (is_word_character(text[length]))
        length++;
    return length;
}

static bool accept(parser *p, const char *token) {
    while (isspace((unsigned char)*p->at))
        p->at++;
    if (strncmp(p->at, token, strlen(token)) != 0)
        return false;
    p->at += strlen(token);
    return true;
}

static const polyinv_poly *fail(parser *p, const char *fault) {
    if (!p->result.fault)
        p->result.fault = fault;
    return NULL;
}

static const polyinv_poly *expected(parser *p, const char *what) {
    accept(p, "");
    int length = word_length(p->at) ? (int)word_length(p->at) : 1;
    return fail(p, *p->at ? polyinv_format(p->arena, "expected %s, not '%.*s'", what, length, p->at)
                          : polyinv_format(p->arena, "expected %s at the end", what));
}

static const polyinv_poly *parse_number(parser *p) {
    mpq_t value;
    mpq_init(value);
    for (bool in_fraction = false;
         isdigit((unsigned char)*p->at) || (*p->at == '.' && !in_fraction); p->at++) {
        if (*p->at == '.') {
            in_fraction = true;
            continue;
        }
        mpz_mul_ui(mpq_numref(value), mpq_numref(value), 10);
        mpz_add_ui(mpq_numref(value), mpq_numref(value), (unsigned long)(*p->at - '0'));
        mpz_mul_ui(mpq_denref(value), mpq_denref(value), in_fraction ? 10 : 1);
    }
    mpq_canonicalize(value);
    const polyinv_poly *number = polyinv_rational(p->arena, value);
    mpq_clear(value);
    return number;
}

static const polyinv_poly *unknown_name(parser *p, const char *word) {
    const char *known[POLYINV_MAX_VARIABLES];
    size_t count = 0;
    for (size_t i = 0; i < p->name_count; i++)
        if (p->names[i])
            known[count++] = p->names[i];
    const char *nearest = polyinv_nearest_word(word, known, count);
    if (!p->result.fault)
        p->result.unknown_word = word;
    return fail(p, nearest ? polyinv_format(p->arena, "unknown name '%s'; did you mean '%s'?", word,
                                            nearest)
                           : polyinv_format(p->arena, "unknown name '%s'", word));
}

static const polyinv_poly *parse_name(parser *p, bool may_be_old) {
    accept(p, "");
    size_t length = word_length(p->at);
    if (!length)
        return expected(p, may_be_old ? "a name, a number or '('" : "a parameter's name");
    const char *word = polyinv_format(p->arena, "%.*s", (int)length, p->at);
    p->at += length;
    if (may_be_old && strcmp(word, "old") == 0 && accept(p, "(")) {
        const polyinv_poly *parameter = parse_name(p, false);
        return accept(p, ")") ? parameter : expected(p, "')'");
    }
    for (size_t i = 0; i < p->name_count; i++)
        if (p->names[i] && strcmp(p->names[i], word) == 0)
            return polyinv_symbol(p->arena, i);
    return unknown_name(p, word);
}

static const polyinv_poly *parse_primary(parser *p) {
    if (accept(p, "(")) {
        const polyinv_poly *inside = parse_sum(p);
        return accept(p, ")") ? inside : expected(p, "')'");
    }
    return isdigit((unsigned char)*p->at) ? parse_number(p) : parse_name(p, true);
}

static const polyinv_poly *parse_power(parser *p) {
    const polyinv_poly *base = parse_primary(p);
    if (!accept(p, "^"))
        return base;
    if (accept(p, "") && !isdigit((unsigned char)*p->at))
        return expected(p, "a whole exponent");
    unsigned exponent = 0;
    for (; isdigit((unsigned char)*p->at); p->at++)
        if ((exponent = 10 * exponent + (unsigned)(*p->at - '0')) > 256)
            return fail(p, "an exponent is too large");
    return polyinv_pow(p->arena, base, exponent);
}

static const polyinv_poly *parse_factor(parser *p) {
    if (p->depth == MAX_NESTING)
        return fail(p, "the expression is nested too deeply");
    p->depth++;
    const polyinv_poly *factor =
        accept(p, "-") ? polyinv_neg(p->arena, parse_factor(p)) : parse_power(p);
    p->depth--;
    return factor;
}

static const polyinv_poly *parse_product(parser *p) {
    const polyinv_poly *product = parse_factor(p);
    while (product) {
        if (accept(p, "*")) {
            product = polyinv_mul(p->arena, product, parse_factor(p));
        } else if (accept(p, "/")) {
            const polyinv_poly *divisor = parse_factor(p);
            if (divisor && (polyinv_degree(divisor) || !polyinv_sign(divisor)))
                return fail(p, "a divisor must be a number other than 0");
            product = polyinv_div(p->arena, product, divisor);
        } else {
            break;
        }
    }
    return product;
}

static const polyinv_poly *parse_sum(parser *p) {
    const polyinv_poly *sum = parse_product(p);
    while (sum && (accept(p, "+") || accept(p, "-"))) {
        bool adds = p->at[-1] == '+';
        const polyinv_poly *term = parse_product(p);
        sum = adds ? polyinv_add(p->arena, sum, term) : polyinv_sub(p->arena, sum, term);
    }
    return sum ? sum : fail(p, "the polynomial is too large");
}

static void parse_comparison(parser *p) {
    static const struct {
        const char *token;
        polyinv_relation relation;
    } signs[] = {{"==", POLYINV_EQ}, {"!=", POLYINV_NE}, {"<=", POLYINV_GE},
                 {">=", POLYINV_GE}, {"<", POLYINV_GT},  {">", POLYINV_GT}};
    const polyinv_poly *left = parse_sum(p);
    for (size_t i = 0; left && i < sizeof signs / sizeof *signs; i++) {
        if (!accept(p, signs[i].token))
            continue;
        const polyinv_poly *difference = polyinv_sub(p->arena, left, parse_sum(p));
        if (signs[i].token[0] == '<')
            difference = polyinv_neg(p->arena, difference);
        if (!(difference = polyinv_primitive(p->arena, difference)))
            fail(p, "the polynomial is too large");
        else
            POLYINV_PUSH(p->arena, p->result.atoms, p->result.count,
                         (polyinv_atom){difference, signs[i].relation});
        return;
    }
    expected(p, "one of ==, !=, <=, >=, < and >");
}

claim parse_claim(polyinv_arena *arena, const char *text, const char *const *names, size_t count) {
    parser p = {.arena = arena, .at = text, .names = names, .name_count = count};
    if (strlen(text) > MAX_TEXT)
        return (claim){.fault = "the text is too long"};
    do
        parse_comparison(&p);
    while (!p.result.fault && accept(&p, "&&"));
    if (accept(&p, "") && *p.at)
        expected(&p, "'&&' or the end");
    return p.result;
}
