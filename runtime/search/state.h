/* The state that all steps of the search share. */
#ifndef POLYINV_SEARCH_STATE_H
#define POLYINV_SEARCH_STATE_H

#include "cfg/origin.h"
#include "deduce/fact.h"
#include "deduce/prove.h"
#include "polyinv/synthesize.h"
#include "sample/sample.h"

typedef struct {
    size_t count;
    size_t *items;
} index_list;

typedef struct {
    size_t fact_count;
    fact **facts;
    index_list incoming, users; /* edges into it; edges that have it as a premise */
    uint64_t version;           /* changes whenever its living facts do */
    bool wanted;                /* its facts are reported, or an open goal depends on them */
    polyinv_variable_set boxed; /* the variables that its edges have loose bounds on */
    size_t loop_bound_count;
    const polyinv_poly **loop_bounds; /* what linear guards say is not negative after a round */
} location_state;

/* The source, or a call, with the claim that each fact of its location gives on the edge. */
typedef struct {
    size_t location;
    const polyinv_poly *const *arguments; /* NULL for the source */
    size_t claim_count;
    claim **claims;
} premise_state;

typedef struct {
    const polyinv_edge *edge;
    size_t place; /* among the edges into its target */
    size_t premise_count;
    premise_state *premises;
    claim *guards;
    size_t lemma_count;
    claim **lemmas;                   /* worth keeping from one knowledge to the next */
    polyinv_variable_set stuck_wraps; /* not shown to be 0 in this round */
    knowledge *known;
    uint64_t version; /* of the premises, when `known` was made */
    effort level;     /* of the search, then */
    argument *infeasible;
    uint64_t tried_version; /* of the premises, at the last attempt to refute it */
    effort tried_effort;
    uint64_t carried_version; /* one more than that at which its facts were carried forwards */
    bool tried, queued, carried_thoroughly;
    bool is_first; /* the first edge in the order to reach its target */
} edge_state;

typedef struct {
    polyinv_arena *arena;
    const polyinv_cfg *cfg;
    const polyinv_options *options;
    work_budget budget;
    location_state *locations;
    edge_state *edges;
    index_list *goal_edges; /* for each goal */
    index_list order;       /* the edges, each after those that lead to it, back edges aside */
    sampler *samples;
    effort level;         /* for candidates and wraps */
    int64_t lavish_until; /* after this much work, the round's candidates get linear proofs only */
    uint64_t now;         /* changes whenever a fact is dropped */
} search;

search *search_new(polyinv_arena *arena, const polyinv_cfg *cfg, const polyinv_options *options);

/* Whether there is budget and memory left. */
bool search_may_go_on(search *s);

/* Marks as wanted exactly the locations that the edges depend on, or that `infer` asks for. */
void search_want(search *s, index_list edges, bool infer);

#endif
