/* From checked proofs to the entries of a report. */
#include "algebra/poly.h"
#include "report/report.h"

enum { LARGEST_PLAIN_DENOMINATOR = 100 };

static void set_idealisations(json_t *entry, const polyinv_proof *proof) {
    unsigned idealisations = polyinv_proof_cfg(proof)->idealisations;
    if (!idealisations)
        return;
    json_t *labels = json_array();
    if (idealisations & POLYINV_OVER_REALS)
        json_array_append_new(labels, json_string("over the reals"));
    if (idealisations & POLYINV_BOUNDED_RUNS)
        json_array_append_new(labels, json_string("for bounded runs"));
    json_object_set_new(entry, "idealisations", labels);
}

static json_t *binding_list(const polyinv_binding *bindings, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_pack("{so so}", "name", report_string(bindings[i].name),
                                              "value", report_string(bindings[i].value)));
    return list;
}

static json_t *witness_object(const polyinv_witness *witness) {
    return json_pack("{so so so}", "function", report_string(witness->function), "inputs",
                     binding_list(witness->inputs, witness->input_count), "choices",
                     binding_list(witness->choices, witness->choice_count));
}

void polyinv_report_add_goal(polyinv_report *report, const polyinv_verdict *verdict) {
    const polyinv_goal *goal = &verdict->about;
    json_t *entry = report_add_entry(report, GOALS, goal->position, goal->function);
    entry_set_text(entry, "description", goal->description ? goal->description : "goal");
    if (verdict->proof && polyinv_proof_covers(verdict->proof, verdict->index)) {
        entry_set_text(entry, "verdict", "proved");
        entry_set_text(entry, "engine", polyinv_method_name(verdict->note.method));
        entry_set_text(entry, "grounds", verdict->note.grounds);
        set_idealisations(entry, verdict->proof);
    } else if (verdict->witness) {
        entry_set_text(entry, "verdict", "refuted");
        json_object_set_new(entry, "witness", witness_object(verdict->witness));
    } else {
        const char *reason = verdict->note.reason;
        entry_set_text(entry, "verdict", "unknown");
        entry_set_text(entry, "reason", reason ? reason : "no proof was found");
    }
}

/* The least width among the fact's variables that are known only modulo 2^width, or 0 if none. */
static unsigned modular_width(const polyinv_location *location, const polyinv_poly *poly) {
    unsigned width = 0;
    FOR_EACH_VARIABLE(i, poly->support) {
        const polyinv_variable *variable = &location->variables[i];
        if (variable->view == POLYINV_MODULAR && (!width || variable->width < width))
            width = variable->width;
    }
    return width;
}

/* "x <= 9.6" for a bound on one variable whose exact value is a long fraction; otherwise NULL. */
static const char *rounded_bound(polyinv_arena *arena, const polyinv_location *location,
                                 polyinv_atom atom) {
    static const char *const signs[][2] = {{"==", "=="}, {">=", "<="}, {">", "<"}, {"!=", "!="}};
    if (atom.poly->degree != 1 || variable_set_size(atom.poly->support) != 1)
        return NULL;
    fmpq *numbers = arena_rationals(arena, 2), *slope = numbers, *value = numbers + 1;
    poly_term_coefficient(slope, atom.poly, 0);
    poly_constant_term(value, atom.poly);
    fmpq_div(value, value, slope);
    const char *name = location->variables[__builtin_ctzll(atom.poly->support)].name;
    if (!name || fmpz_cmp_ui(fmpq_denref(value), LARGEST_PLAIN_DENOMINATOR) <= 0)
        return NULL;
    return polyinv_format(arena, "%s %s %.6g", name, signs[atom.relation][fmpq_sgn(slope) < 0],
                          -fmpq_get_d(value));
}

static void add_facts(polyinv_report *report, polyinv_arena *arena, const polyinv_proof *proof,
                      size_t index) {
    static const char *const kinds[] = {[POLYINV_PRE] = "pre",
                                        [POLYINV_POST] = "post",
                                        [POLYINV_LOOP] = "loop",
                                        [POLYINV_LABEL] = "label"};
    const polyinv_location *location = &polyinv_proof_cfg(proof)->locations[index];
    const polyinv_invariant *invariant = polyinv_proof_invariant(proof, index);
    for (size_t i = 0; i < invariant->count; i++) {
        const polyinv_fact *fact = &invariant->facts[i];
        unsigned width = modular_width(location, fact->atom.poly);
        if (!fact->notable || (width && fact->atom.relation != POLYINV_EQ))
            continue;
        json_t *entry = report_add_entry(report, FACTS, location->position, location->function);
        entry_set_text(entry, "kind", kinds[location->kind]);
        entry_set_text(entry, "engine", polyinv_method_name(fact->method));
        entry_set_text(
            entry, "text",
            polyinv_atom_text(arena, fact->atom, location->variables, location->variable_count));
        entry_set_text(entry, "about", rounded_bound(arena, location, fact->atom));
        if (width)
            entry_set_text(entry, "modulus", polyinv_format(arena, "2^%u", width));
        set_idealisations(entry, proof);
    }
}

void polyinv_report_add_location(polyinv_report *report, const polyinv_proof *proof,
                                 size_t location) {
    const polyinv_location *about = &polyinv_proof_cfg(proof)->locations[location];
    polyinv_arena *arena = polyinv_arena_new();
    if (about->kind == POLYINV_BOUND && about->variable_count) {
        json_t *entry = report_add_entry(report, BOUNDS, about->position, about->function);
        entry_set_bounds(entry, arena, about, polyinv_proof_invariant(proof, location));
        set_idealisations(entry, proof);
    } else if (about->kind != POLYINV_BOUND && about->kind != POLYINV_JOIN) {
        add_facts(report, arena, proof, location);
    }
    polyinv_arena_free(arena);
}

void polyinv_report_add_note(polyinv_report *report, polyinv_position position,
                             const char *function, const char *message,
                             const polyinv_binding *details, size_t detail_count) {
    json_t *entry = report_add_entry(report, NOTES, position, function);
    entry_set_text(entry, "message", message);
    for (size_t i = 0; i < detail_count; i++)
        entry_set_text(entry, details[i].name, details[i].value);
}

void polyinv_report_add_error(polyinv_report *report, polyinv_position position,
                              const char *message) {
    entry_set_text(report_add_entry(report, ERRORS, position, NULL), "message", message);
}
