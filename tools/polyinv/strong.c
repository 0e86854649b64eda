#include "strong.h"

#include <string.h>

#include "components.h"
#include "inductive.h"

enum { MOST_CELLS = 300, REPRESENTATIVES_TRIED = 3 };

static bool has_facts_to_show(const polyinv_location *place) {
    if (place->kind != POLYINV_LOOP && place->kind != POLYINV_POST && place->kind != POLYINV_LABEL)
        return false;
    for (size_t i = 0; i < place->variable_count; i++)
        if (place->variables[i].name)
            return true;
    return false;
}

void note_completeness(job *work, const polyinv_cfg *cfg, const unsigned *complete_to,
                       const bool *shown) {
    for (size_t i = 0; i < cfg->location_count; i++) {
        const polyinv_location *place = &cfg->locations[i];
        if (!has_facts_to_show(place) || (shown && !shown[i]))
            continue;
        const char *degree = polyinv_format(work->arena, "%u", complete_to[i]);
        const char *equalities =
            complete_to[i] ? polyinv_format(work->arena, "complete up to degree %s", degree)
                           : "not shown to be complete";
        const polyinv_binding details[] = {{"kind", "strong"}, {"complete_to_degree", degree}};
        polyinv_report_add_note(
            work->report, place->position, place->function,
            polyinv_format(work->arena,
                           "the basis of equalities is %s; the inequalities are a certified set, "
                           "none implied by another",
                           equalities),
            details, COUNT_OF(details));
    }
}

/* Returns a proof that the templates hold at the cell's sample point, or NULL. */
static const polyinv_proof *certify(job *work, const polyinv_cfg *cfg, const cell *sample) {
    const polyinv_poly *values[MOST_UNKNOWNS] = {0};
    mpq_t value;
    mpq_init(value);
    for (size_t k = 0; sample->rational && k < cfg->unknown_count; k++)
        if (mpq_set_str(value, sample->point[k], 10) == 0 && mpz_sgn(mpq_denref(value)) > 0)
            values[k] = polyinv_rational(work->arena, value);
    mpq_clear(value);
    const polyinv_cfg *claims =
        sample->rational ? templates_as_goals(work->arena, cfg, values) : NULL;
    if (!claims)
        return NULL;
    polyinv_options options = work->options;
    options.strong = options.infer = false;
    const polyinv_proof *proof = polyinv_check(
        work->arena, claims, polyinv_synthesize(work->arena, claims, &options).certificate, NULL);
    for (size_t goal = 0; proof && goal < claims->goal_count; goal++)
        if (!polyinv_proof_covers(proof, goal))
            return NULL;
    return proof;
}

static void report_component(job *work, const polyinv_cfg *cfg, const polyinv_location *place,
                             cell_list group, const char *title) {
    const polyinv_proof *proof = NULL;
    const cell *chosen = group.items;
    for (size_t i = 0; !proof && i < group.count && i < REPRESENTATIVES_TRIED; i++)
        if ((proof = certify(work, cfg, &group.items[i])))
            chosen = &group.items[i];
    const char *point = "";
    for (size_t k = 0; k < cfg->unknown_count; k++)
        point = polyinv_format(work->arena, "%s%s%s = %s", point, k ? ", " : "",
                               cfg->unknown_names[k], chosen->point[k]);
    const char *status = chosen->rational ? "not certified" : "approximately; not certified";
    if (proof) {
        POLYINV_PUSH(work->arena, work->proofs, work->proof_count, proof);
        status = "certified";
        for (size_t i = 0; i < polyinv_proof_cfg(proof)->goal_count; i++)
            status = polyinv_format(work->arena, "%s%s %s", status, i ? "," : ":",
                                    polyinv_proof_cfg(proof)->goals[i].description);
    }
    const polyinv_binding details[] = {
        {"kind", "representative"}, {"point", point}, {"certified", proof ? "yes" : "no"}};
    polyinv_report_add_note(work->report, place->position, place->function,
                            polyinv_format(work->arena, "%s: %s (%s)", title, point, status),
                            details, COUNT_OF(details));
}

static void report_solutions(job *work, const polyinv_cfg *cfg, const polyinv_location *place,
                             const char *formula, component_list components) {
    const char *names[MOST_UNKNOWNS] = {0};
    memcpy(names, cfg->unknown_names, cfg->unknown_count * sizeof *names);
    const char *condition = formula_with(work->arena, formula, names, true);
    if (starts_with(formula, "0 "))
        condition = components.count ? "true" : "false";
    const char *count =
        polyinv_format(work->arena, "%s%zu", components.exact ? "" : "at most ", components.count);
    const polyinv_binding details[] = {
        {"kind", "solutions"}, {"condition", condition}, {"components", count}};
    polyinv_report_add_note(
        work->report, place->position, place->function,
        polyinv_format(work->arena,
                       "the templates are inductive exactly when %s (by qepcad; %s connected "
                       "component%s)",
                       condition, count, components.count == 1 ? "" : "s"),
        details, COUNT_OF(details));
    for (size_t i = 0; i < components.count; i++)
        report_component(work, cfg, place, components.groups[i],
                         polyinv_format(work->arena, "%s %zu",
                                        components.exact ? "component" : "connected part", i + 1));
}

const polyinv_location *first_template(const polyinv_cfg *cfg) {
    const polyinv_location *first = NULL;
    for (const polyinv_location *l = cfg->locations; l < cfg->locations + cfg->location_count; l++)
        if (l->template_count > 0 && (!first || l->position.line < first->position.line))
            first = l;
    return first ? first : cfg->locations;
}

void describe_all_solutions(job *work, const polyinv_cfg *cfg) {
    const polyinv_location *place = first_template(cfg);
    qepcad engine = {.work = work, .unknown_count = cfg->unknown_count};
    const char *formula = inductive_unknowns(&engine, cfg);
    cell_list cells = qepcad_cells(&engine, formula);
    if (cells.count > MOST_CELLS) {
        job_fail(work, "the template's solutions have %zu cells, past the limit of 300",
                 cells.count);
        return;
    }
    if (engine.failed)
        return;
    component_list components = find_components(&engine, formula, cells);
    if (!engine.failed)
        report_solutions(work, cfg, place, formula, components);
}
