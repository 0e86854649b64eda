/* Writes certificate files, as docs/certificates.md describes them. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "algebra/text.h"
#include "proof/proof.h"

enum { CERTIFICATE_VERSION = 1 };

static json_t *index_json(size_t index) {
    return json_integer((json_int_t)index);
}

/* JSON holds only UTF-8, and a file name need not be. */
static json_t *label_json(const char *label) {
    json_t *json = json_string(label);
    char *ascii = !json && label ? strdup(label) : NULL;
    if (!ascii)
        return json;
    for (char *c = ascii; *c; c++)
        if ((unsigned char)*c > '~')
            *c = '?';
    json = json_string(ascii);
    free(ascii);
    return json;
}

static json_t *number_json(const mpq_t value) {
    char *digits = malloc(mpz_sizeinbase(mpq_numref(value), 10) +
                          mpz_sizeinbase(mpq_denref(value), 10) + sizeof "-/");
    json_t *json = digits ? json_string(mpq_get_str(digits, 10, value)) : NULL;
    free(digits);
    return json;
}

static json_t *poly_json(const polyinv_poly *p) {
    json_t *terms = json_array();
    mpq_t coefficient;
    mpq_init(coefficient);
    for (size_t t = 0; t < polyinv_term_count(p); t++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_exponents(exponents, p, t);
        polyinv_term_coefficient(coefficient, p, t);
        json_t *term = json_pack("[o]", number_json(coefficient));
        for (size_t v = 0; v < POLYINV_MAX_VARIABLES; v++)
            for (unsigned power = 0; power < exponents[v]; power++)
                json_array_append_new(term, index_json(v));
        json_array_append_new(terms, term);
    }
    mpq_clear(coefficient);
    return terms;
}

static json_t *polys_json(const polyinv_poly *const *polys, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, poly_json(polys[i]));
    return array;
}

static json_t *atom_json(polyinv_atom atom) {
    static const char *const relations[] = {
        [POLYINV_EQ] = "==", [POLYINV_GE] = ">=", [POLYINV_GT] = ">", [POLYINV_NE] = "!="};
    return json_pack("{so ss}", "poly", poly_json(atom.poly), "relation", relations[atom.relation]);
}

static json_t *sorts_json(const polyinv_variable *variables, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array,
                              json_string(variables[i].sort == POLYINV_INTEGER ? "int" : "real"));
    return array;
}

/* An empty list is left out. */
static void set_list(json_t *object, const char *key, json_t *list) {
    if (json_array_size(list) > 0)
        json_object_set(object, key, list);
    json_decref(list);
}

static json_t *gram_json(const polyinv_term *term) {
    json_t *rows = json_array();
    const polyinv_poly *const *entry = term->gram;
    mpq_t value;
    mpq_init(value);
    for (size_t row = 0; row < term->basis_size; row++) {
        json_t *entries = json_array();
        for (size_t column = 0; column <= row; column++) {
            polyinv_constant_term(value, *entry++);
            json_array_append_new(entries, number_json(value));
        }
        json_array_append_new(rows, entries);
    }
    mpq_clear(value);
    return rows;
}

static json_t *term_json(const polyinv_term *term) {
    json_t *json = term->basis_size == 0
                       ? json_pack("{so}", "multiplier", poly_json(term->multiplier))
                       : json_pack("{so so}", "basis", polys_json(term->basis, term->basis_size),
                                   "gram", gram_json(term));
    json_t *factors = json_array();
    for (size_t i = 0; i < term->factor_count; i++)
        json_array_append_new(factors, index_json(term->factors[i]));
    set_list(json, "factors", factors);
    return json;
}

static json_t *refutation_json(const polyinv_refutation *proof);

static json_t *lemmas_json(const polyinv_lemma *lemmas, size_t count) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(array, json_pack("{so so}", "claim", atom_json(lemmas[i].claim),
                                               "proof", refutation_json(&lemmas[i].proof)));
    return array;
}

static json_t *refutation_json(const polyinv_refutation *proof) {
    json_t *json = json_object();
    set_list(json, "lemmas", lemmas_json(proof->lemmas, proof->lemma_count));
    json_t *terms = json_array();
    for (size_t i = 0; i < proof->term_count; i++)
        json_array_append_new(terms, term_json(&proof->terms[i]));
    set_list(json, "terms", terms);
    return json;
}

static json_t *place_json(const char *kind, const char *function, polyinv_position position) {
    return json_pack("{ss so* so* sI sI}", "kind", kind, "function", label_json(function), "file",
                     label_json(position.file), "line", (json_int_t)position.line, "column",
                     (json_int_t)position.column);
}

static json_t *location_json(const polyinv_proof *proof, size_t number) {
    static const char *const kinds[] = {
        [POLYINV_PRE] = "pre",   [POLYINV_POST] = "post",   [POLYINV_LOOP] = "loop",
        [POLYINV_JOIN] = "join", [POLYINV_LABEL] = "label", [POLYINV_BOUND] = "bound"};
    const polyinv_location *location = &proof->cfg->locations[number];
    const polyinv_invariant *invariant = &proof->certificate->invariants[number];
    json_t *json = place_json(kinds[location->kind], location->function, location->position);
    set_list(json, "variables", sorts_json(location->variables, location->variable_count));
    json_t *names = json_array();
    for (size_t i = 0; i < location->variable_count; i++) {
        const char *name = location->variables[i].name;
        json_array_append_new(names, name ? label_json(name) : json_null());
    }
    set_list(json, "names", names);
    json_t *facts = json_array();
    for (size_t i = 0; i < invariant->count; i++)
        json_array_append_new(facts, atom_json(invariant->facts[i].atom));
    set_list(json, "facts", facts);
    return json;
}

static json_t *goal_json(const polyinv_proof *proof, size_t number) {
    static const char *const kinds[] = {
        [POLYINV_CHECK] = "check", [POLYINV_ANNOTATION] = "annotation", [POLYINV_SIDE] = "side"};
    const polyinv_goal *goal = &proof->cfg->goals[number];
    json_t *json = place_json(kinds[goal->kind], goal->function, goal->position);
    if (goal->description)
        json_object_set_new(json, "description", label_json(goal->description));
    json_object_set_new(json, "claimed", json_boolean(proof->certificate->claimed[number]));
    return json;
}

static void set_edge_proof(json_t *json, polyinv_edge_proof proof) {
    set_list(json, "lemmas", lemmas_json(proof.lemmas, proof.lemma_count));
    if (proof.infeasible)
        json_object_set_new(json, "infeasible", refutation_json(proof.infeasible));
    json_t *obligations = json_array();
    for (size_t i = 0; i < proof.obligation_count; i++)
        json_array_append_new(obligations, refutation_json(&proof.obligations[i]));
    set_list(json, "obligations", obligations);
}

static json_t *values_json(const polyinv_cfg *cfg, size_t location,
                           const polyinv_poly *const *values) {
    return polys_json(values, cfg->locations[location].variable_count);
}

static json_t *edge_json(const polyinv_proof *proof, size_t number) {
    const polyinv_cfg *cfg = proof->cfg;
    const polyinv_edge *edge = &cfg->edges[number];
    json_t *json = json_object();
    if (edge->source != POLYINV_NONE)
        json_object_set_new(json, "source", index_json(edge->source));
    bool into_goal = edge->target == POLYINV_NONE;
    json_object_set_new(json, into_goal ? "goal" : "target",
                        index_json(into_goal ? edge->goal : edge->target));
    set_list(json, "variables", sorts_json(edge->variables, edge->variable_count));
    json_t *calls = json_array();
    for (size_t i = 0; i < edge->call_count; i++) {
        polyinv_premise call = edge->calls[i];
        json_array_append_new(calls, json_pack("{so so}", "location", index_json(call.location),
                                               "arguments",
                                               values_json(cfg, call.location, call.arguments)));
    }
    set_list(json, "calls", calls);
    json_t *guards = json_array();
    for (size_t i = 0; i < edge->guard_count; i++)
        json_array_append_new(guards, atom_json(edge->guards[i]));
    set_list(json, "guards", guards);
    if (!into_goal)
        set_list(json, "update", values_json(cfg, edge->target, edge->update));
    set_edge_proof(json, proof_of_edge(cfg, proof->certificate, number));
    return json;
}

/* One item to a line, which keeps the file fit for grep and diff. */
static void write_list(text_buffer *text, const char *key, const polyinv_proof *proof, size_t count,
                       json_t *(*item_json)(const polyinv_proof *, size_t)) {
    text_append(text, polyinv_format(text->arena, ",\n  \"%s\": [", key));
    for (size_t i = 0; i < count; i++) {
        json_t *item = item_json(proof, i);
        char *line = json_dumps(item, JSON_COMPACT);
        text_append(text, i ? ",\n   " : "\n   ");
        text_append(text, line ? line : "null");
        free(line);
        json_decref(item);
    }
    text_append(text, "]");
}

static void write_unit(text_buffer *text, const polyinv_proof *proof) {
    const polyinv_cfg *cfg = proof->cfg;
    bool reals = cfg->idealisations & POLYINV_OVER_REALS;
    bool bounded = cfg->idealisations & POLYINV_BOUNDED_RUNS;
    text_append(text, polyinv_format(text->arena, " {\"idealisations\": [%s%s%s]",
                                     reals ? "\"reals\"" : "", reals && bounded ? ", " : "",
                                     bounded ? "\"bounded\"" : ""));
    write_list(text, "locations", proof, cfg->location_count, location_json);
    write_list(text, "goals", proof, cfg->goal_count, goal_json);
    write_list(text, "edges", proof, cfg->edge_count, edge_json);
    text_append(text, "}");
}

const char *polyinv_certificate_text(polyinv_arena *arena, const polyinv_proof *const *proofs,
                                     size_t count) {
    text_buffer text = {.arena = arena};
    text_append(&text, polyinv_format(arena, "{\"polyinv-certificate\": %d, \"units\": [",
                                      CERTIFICATE_VERSION));
    for (size_t i = 0; i < count; i++) {
        text_append(&text, i ? ",\n" : "\n");
        write_unit(&text, proofs[i]);
    }
    text_append(&text, "]}\n");
    return text_finish(&text);
}
