/* The reader tests shapes and spellings. What the numbers refer to is the kernel's to test. */
#include "read.h"

#include <string.h>

enum { MAX_NUMBER_LENGTH = 1 << 16 };

static const json_t *require_list(kernel *k, const json_t *json, const char *what) {
    if (!json_is_array(json))
        kernel_fail(k, "%s must be a list", what);
    return json;
}

/* The member of an object, or NULL. */
static const json_t *member(kernel *k, const json_t *object, const char *key) {
    if (!json_is_object(object))
        kernel_fail(k, "expected an object that may hold \"%s\"", key);
    return json_object_get(object, key);
}

/* A list that is left out is empty, as NULL is to Jansson. */
static const json_t *list(kernel *k, const json_t *object, const char *key) {
    const json_t *json = member(k, object, key);
    if (json && !json_is_array(json))
        kernel_fail(k, "\"%s\" must be a list", key);
    return json;
}

/* The place of a string among `words`, which end with NULL. */
static size_t read_word(kernel *k, const json_t *json, const char *const *words, const char *what) {
    for (size_t i = 0; json_is_string(json) && words[i]; i++)
        if (strcmp(json_string_value(json), words[i]) == 0)
            return i;
    kernel_fail(k, "%s is missing or unknown", what);
}

static size_t read_index(kernel *k, const json_t *json) {
    json_int_t value = json_is_integer(json) ? json_integer_value(json) : -1;
    kernel_require(k, value >= 0 && value <= INT32_MAX, "expected an index from 0 to 2^31 - 1");
    return (size_t)value;
}

static size_t read_optional_index(kernel *k, const json_t *object, const char *key) {
    const json_t *json = member(k, object, key);
    return json ? read_index(k, json) : KERNEL_NONE;
}

/* Reads into `k->number`. GMP alone would accept spaces, and abort on a zero denominator. */
static void read_number(kernel *k, const json_t *json) {
    static const char digits[] = "0123456789";
    const char *text = json_is_string(json) ? json_string_value(json) : "";
    kernel_require(k, strlen(text) <= MAX_NUMBER_LENGTH, "the limit on digits is passed");
    const char *end = text + (*text == '-');
    size_t run = strspn(end, digits);
    if (run > 0 && end[run] == '/') {
        end += run + 1;
        run = strspn(end, digits);
    }
    kernel_require(k, run > 0 && end[run] == '\0' && mpq_set_str(k->number, text, 10) == 0,
                   "a number must be a string such as \"3\" or \"-1/2\"");
    kernel_require(k, mpz_sgn(mpq_denref(k->number)) > 0, "a denominator is zero");
    mpq_canonicalize(k->number);
}

static exact_poly read_poly(kernel *k, const json_t *json) {
    require_list(k, json, "a polynomial");
    for (size_t t = 0; t < json_array_size(json); t++) {
        const json_t *term = require_list(k, json_array_get(json, t), "a term of a polynomial");
        kernel_require(k, json_array_size(term) <= KERNEL_MAX_DEGREE + 1,
                       "the limit on degree is passed");
        exact_monomial monomial = {{0}};
        for (size_t i = 1; i < json_array_size(term); i++) {
            size_t variable = read_index(k, json_array_get(term, i));
            kernel_require(k, variable < KERNEL_MAX_VARIABLES, "the limit on variables is passed");
            monomial.exponents[variable]++;
        }
        read_number(k, json_array_get(term, 0));
        exact_add_term(k, &k->product, k->number, k->one, &monomial);
    }
    return exact_take(k, &k->product);
}

static kernel_polys read_polys(kernel *k, const json_t *json) {
    exact_poly *polys = KERNEL_NEW(k, exact_poly, json_array_size(json));
    for (size_t i = 0; i < json_array_size(json); i++)
        polys[i] = read_poly(k, json_array_get(json, i));
    return (kernel_polys){json_array_size(json), polys};
}

static kernel_atom read_atom(kernel *k, const json_t *json) {
    static const char *const relations[] = {
        [KERNEL_EQ] = "==", [KERNEL_GE] = ">=", [KERNEL_GT] = ">", [KERNEL_NE] = "!=", NULL};
    size_t relation = read_word(k, member(k, json, "relation"), relations, "a relation");
    return (kernel_atom){read_poly(k, member(k, json, "poly")), (kernel_relation)relation};
}

static kernel_atoms read_atoms(kernel *k, const json_t *json) {
    kernel_atom *atoms = KERNEL_NEW(k, kernel_atom, json_array_size(json));
    for (size_t i = 0; i < json_array_size(json); i++)
        atoms[i] = read_atom(k, json_array_get(json, i));
    return (kernel_atoms){json_array_size(json), atoms};
}

static kernel_variables read_variables(kernel *k, const json_t *owner) {
    static const char *const sorts[] = {"real", "int", NULL};
    const json_t *json = list(k, owner, "variables");
    kernel_variables variables = {.count = json_array_size(json)};
    kernel_require(k, variables.count <= KERNEL_MAX_VARIABLES, "the limit on variables is passed");
    for (size_t i = 0; i < variables.count; i++)
        variables.integers |= (uint64_t)read_word(k, json_array_get(json, i), sorts, "a sort") << i;
    return variables;
}

static void read_gram(kernel *k, kernel_term *term, const json_t *rows) {
    size_t size = json_array_size(rows);
    for (size_t row = 0; row < size; row++)
        kernel_require(k, json_array_size(json_array_get(rows, row)) == row + 1,
                       "\"gram\" must be a lower triangle");
    term->gram_count = exact_triangle(size, 0);
    mpq_t *gram = KERNEL_NEW(k, mpq_t, term->gram_count);
    for (size_t row = 0; row < size; row++) {
        for (size_t column = 0; column <= row; column++) {
            read_number(k, json_array_get(json_array_get(rows, row), column));
            kernel_freeze(k, gram[exact_triangle(row, column)], k->number);
        }
    }
    term->gram = (mpq_srcptr)gram;
}

static kernel_term read_term(kernel *k, const json_t *json) {
    const json_t *multiplier = member(k, json, "multiplier");
    kernel_term term = {.basis = read_polys(k, list(k, json, "basis"))};
    read_gram(k, &term, list(k, json, "gram"));
    kernel_require(k, multiplier ? term.basis.count + term.gram_count == 0 : term.basis.count > 0,
                   "a term must have either a multiplier, or a basis and a Gram matrix");
    if (multiplier)
        term.multiplier = read_poly(k, multiplier);
    const json_t *numbers = list(k, json, "factors");
    term.factor_count = json_array_size(numbers);
    size_t *factors = KERNEL_NEW(k, size_t, term.factor_count);
    for (size_t i = 0; i < term.factor_count; i++)
        factors[i] = read_index(k, json_array_get(numbers, i));
    term.factors = factors;
    return term;
}

static kernel_refutation read_refutation(kernel *k, const json_t *json);

/* Jansson's limit on nesting bounds this recursion. */
static kernel_lemmas read_lemmas(kernel *k, const json_t *owner) {
    const json_t *json = list(k, owner, "lemmas");
    kernel_lemma *lemmas = KERNEL_NEW(k, kernel_lemma, json_array_size(json));
    for (size_t i = 0; i < json_array_size(json); i++) {
        lemmas[i].claim = read_atom(k, member(k, json_array_get(json, i), "claim"));
        lemmas[i].proof = read_refutation(k, member(k, json_array_get(json, i), "proof"));
    }
    return (kernel_lemmas){json_array_size(json), lemmas};
}

static kernel_refutation read_refutation(kernel *k, const json_t *json) {
    const json_t *items = list(k, json, "terms");
    kernel_term *terms = KERNEL_NEW(k, kernel_term, json_array_size(items));
    for (size_t i = 0; i < json_array_size(items); i++)
        terms[i] = read_term(k, json_array_get(items, i));
    return (kernel_refutation){read_lemmas(k, json), json_array_size(items), terms};
}

static void read_edge_proof(kernel *k, kernel_edge *edge, const json_t *json) {
    edge->lemmas = read_lemmas(k, json);
    const json_t *items = list(k, json, "obligations");
    edge->obligation_count = json_array_size(items);
    kernel_refutation *proofs = KERNEL_NEW(k, kernel_refutation, edge->obligation_count + 1);
    for (size_t i = 0; i < edge->obligation_count; i++)
        proofs[i] = read_refutation(k, json_array_get(items, i));
    edge->obligations = proofs;
    if (member(k, json, "infeasible")) {
        kernel_require(k, edge->obligation_count == 0, "an infeasible edge has obligations");
        proofs[0] = read_refutation(k, member(k, json, "infeasible"));
        edge->infeasible = proofs;
    }
}

static kernel_edge read_edge(kernel *k, const json_t *json) {
    const json_t *items = list(k, json, "calls");
    kernel_state *calls = KERNEL_NEW(k, kernel_state, json_array_size(items));
    for (size_t i = 0; i < json_array_size(items); i++) {
        calls[i].location = read_index(k, member(k, json_array_get(items, i), "location"));
        calls[i].values = read_polys(k, list(k, json_array_get(items, i), "arguments"));
    }
    kernel_edge edge = {.call_count = json_array_size(items), .calls = calls};
    edge.variables = read_variables(k, json);
    edge.source = read_optional_index(k, json, "source");
    edge.guards = read_atoms(k, list(k, json, "guards"));
    edge.target.location = read_optional_index(k, json, "target");
    edge.target.values = read_polys(k, list(k, json, "update"));
    edge.goal = read_optional_index(k, json, "goal");
    read_edge_proof(k, &edge, json);
    return edge;
}

static kernel_goal read_goal(kernel *k, const json_t *json) {
    static const char *const kinds[] = {"side", "check", "annotation", NULL};
    const json_t *claimed = member(k, json, "claimed");
    kernel_require(k, json_is_boolean(claimed), "\"claimed\" must be true or false");
    return (kernel_goal){.side = read_word(k, member(k, json, "kind"), kinds, "a goal's kind") == 0,
                         .claimed = json_is_true(claimed)};
}

/* These may not be left out: a misspelt "edges" must not make everything hold. */
static const json_t *unit_list(kernel *k, const json_t *unit, const char *key) {
    if (!list(k, unit, key))
        kernel_fail(k, "\"%s\" is missing", key);
    return list(k, unit, key);
}

kernel_unit read_unit(kernel *k, const json_t *json) {
    static const char *const idealisations[] = {"reals", "bounded", NULL};
    const json_t *items = unit_list(k, json, "idealisations");
    for (size_t i = 0; i < json_array_size(items); i++)
        read_word(k, json_array_get(items, i), idealisations, "an idealisation");

    kernel_unit unit = {0};
    items = unit_list(k, json, "locations");
    unit.location_count = json_array_size(items);
    kernel_location *locations = KERNEL_NEW(k, kernel_location, unit.location_count);
    for (size_t i = 0; i < unit.location_count; i++) {
        locations[i].variables = read_variables(k, json_array_get(items, i));
        locations[i].facts = read_atoms(k, list(k, json_array_get(items, i), "facts"));
    }
    unit.locations = locations;

    items = unit_list(k, json, "goals");
    unit.goal_count = json_array_size(items);
    kernel_goal *goals = KERNEL_NEW(k, kernel_goal, unit.goal_count);
    for (size_t i = 0; i < unit.goal_count; i++)
        goals[i] = read_goal(k, json_array_get(items, i));
    unit.goals = goals;

    items = unit_list(k, json, "edges");
    unit.edge_count = json_array_size(items);
    kernel_edge *edges = KERNEL_NEW(k, kernel_edge, unit.edge_count);
    for (k->edge = 0; k->edge < unit.edge_count; k->edge++)
        edges[k->edge] = read_edge(k, json_array_get(items, k->edge));
    k->edge = KERNEL_NONE;
    unit.edges = edges;
    return unit;
}
