/* An equality that holds at a location holds on its samples. So once every relation of the samples
 * up to some degree follows from proved equalities, there is no other of that degree. */
#include "sample/relations.h"
#include "search/houdini.h"
#include "search/notable.h"
#include "strong/strong.h"

enum { USUAL_DEGREE = 6, MOST_MONOMIALS = 330, MORE_RUNS = 200, WORK_FOR_EACH_LOCATION = 400000 };

typedef struct {
    search *s;
    size_t location;
    polyinv_arena *scratch;
    work_budget budget;
    knowledge known; /* of equalities alone */
} equality_space;

static bool is_equality(const search *s, const fact *f) {
    return f->atom.relation == POLYINV_EQ && is_presentable(s, f);
}

static void space_open(equality_space *space, search *s, size_t location, bool only_notable) {
    *space = (equality_space){.s = s,
                              .location = location,
                              .scratch = polyinv_arena_new(),
                              .budget = {.limit = WORK_FOR_EACH_LOCATION}};
    space->known =
        knowledge_new((workplace){.arena = space->scratch, .budget = &space->budget}, s->options);
    const location_state *at = &s->locations[location];
    for (size_t i = 0; i < at->fact_count; i++)
        if (is_equality(s, at->facts[i]) && (at->facts[i]->notable || !only_notable))
            knowledge_suppose(&space->known, at->facts[i]->atom);
}

static bool follows(const equality_space *space, const polyinv_poly *p) {
    return prove(&space->known, (polyinv_atom){p, POLYINV_EQ}, EFFORT_PRODUCTS) != NULL;
}

/* The relations of the samples, among the variables that have names. */
static relation_list relations_of(equality_space *space) {
    const search *s = space->s;
    const polyinv_location *place = &s->cfg->locations[space->location];
    polyinv_variable_set named = 0;
    for (size_t i = 0; i < place->variable_count; i++)
        named |= place->variables[i].name ? variable_bit(i) : 0;
    polyinv_variable_set loose = s->samples->loose[space->location];
    unsigned degree = s->options->degree == POLYINV_AUTO ? USUAL_DEGREE : s->options->degree;
    relation_list found =
        find_every_relation(space->scratch, &s->samples->sets[space->location][AT_RANDOM],
                            named & ~loose, degree, MOST_MONOMIALS, &space->budget);
    if (loose)
        found.complete_to = 0;
    return found;
}

void seek_all_equalities(search *s) {
    if (!s->samples)
        return;
    search_want(s, (index_list){0}, true);
    sampler_run(s->samples, AT_RANDOM, MORE_RUNS);
    for (size_t l = 0; l < s->cfg->location_count && search_may_go_on(s); l++) {
        if (!is_reported(&s->cfg->locations[l]))
            continue;
        equality_space space;
        space_open(&space, s, l, false);
        relation_list found = relations_of(&space);
        for (size_t i = 0; i < found.count; i++)
            if (!follows(&space, found.polys[i]))
                propose(s, l, (polyinv_atom){polyinv_copy(s->arena, found.polys[i]), POLYINV_EQ},
                        POLYINV_BY_EQUALITIES);
        polyinv_arena_free(space.scratch);
    }
    revive_candidates(s);
    prune_candidates(s);
}

static unsigned choose_basis(equality_space *space) {
    const location_state *at = &space->s->locations[space->location];
    for (size_t i = 0; i < at->fact_count; i++) {
        fact *f = at->facts[i];
        if (is_equality(space->s, f) && !f->notable && !follows(space, f->atom.poly)) {
            f->notable = true;
            knowledge_suppose(&space->known, f->atom);
        }
    }
    relation_list found = relations_of(space);
    for (size_t i = 0; i < found.count; i++)
        if (found.polys[i]->degree <= found.complete_to && !follows(space, found.polys[i]))
            found.complete_to = found.polys[i]->degree - 1;
    return found.complete_to;
}

unsigned *choose_equality_bases(polyinv_arena *arena, search *s) {
    unsigned *complete_to = POLYINV_NEW(arena, unsigned, s->cfg->location_count);
    for (size_t l = 0; s->samples && l < s->cfg->location_count; l++) {
        if (!is_reported(&s->cfg->locations[l]))
            continue;
        equality_space space;
        space_open(&space, s, l, true);
        complete_to[l] = choose_basis(&space);
        polyinv_arena_free(space.scratch);
    }
    return complete_to;
}
