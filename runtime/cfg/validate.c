/* The rules of a well-formed graph, which the search relies on. The checker has its own tests. */
#include "algebra/poly.h"
#include "polyinv/cfg.h"

static bool within(const polyinv_poly *p, size_t variable_count) {
    return p && !(p->support & ~first_variables(variable_count));
}

static const char *argument_fault(const polyinv_edge *edge, const polyinv_location *location,
                                  const polyinv_poly *const *arguments) {
    polyinv_variable_set integers = polyinv_integers(edge->variables, edge->variable_count);
    for (size_t i = 0; i < location->variable_count; i++) {
        if (!arguments || !within(arguments[i], edge->variable_count))
            return "an update or argument is missing, or uses a variable that the edge lacks";
        if (location->variables[i].sort == POLYINV_INTEGER &&
            (!polyinv_is_integral(arguments[i]) || (arguments[i]->support & ~integers)))
            return "an integer variable is given a value that may not be an integer";
    }
    return NULL;
}

static const char *variable_fault(const polyinv_cfg *cfg, const polyinv_edge *edge) {
    if (edge->variable_count > POLYINV_MAX_VARIABLES)
        return "it has too many variables";
    for (size_t i = 0; i < edge->variable_count; i++) {
        const polyinv_variable *v = &edge->variables[i];
        bool divides = v->origin >= POLYINV_RATIO && v->origin <= POLYINV_WRAP;
        if ((v->origin >= POLYINV_RATIO && !within(v->numerator, i)) ||
            (divides && !within(v->denominator, i)))
            return "a variable is not defined by earlier ones";
    }
    if (edge->source == POLYINV_NONE)
        return NULL;
    if (edge->source >= cfg->location_count)
        return "its source does not exist";
    const polyinv_location *source = &cfg->locations[edge->source];
    if (source->variable_count > edge->variable_count)
        return "it has fewer variables than its source";
    for (size_t i = 0; i < source->variable_count; i++)
        if (source->variables[i].sort != edge->variables[i].sort)
            return "a variable differs in sort from that of its source";
    return NULL;
}

static const char *edge_fault(const polyinv_cfg *cfg, const polyinv_edge *edge) {
    const char *fault = variable_fault(cfg, edge);
    for (size_t i = 0; !fault && i < edge->guard_count; i++)
        if (!within(edge->guards[i].poly, edge->variable_count))
            fault = "a guard is missing, or uses a variable that the edge lacks";
    for (size_t i = 0; !fault && i < edge->call_count; i++) {
        const polyinv_premise *call = &edge->calls[i];
        if (call->location >= cfg->location_count ||
            cfg->locations[call->location].kind != POLYINV_POST)
            return "a call does not name a POST location";
        fault = argument_fault(edge, &cfg->locations[call->location], call->arguments);
    }
    if (fault)
        return fault;
    if (edge->target == POLYINV_NONE)
        return edge->goal < cfg->goal_count ? NULL : "it leads nowhere";
    if (edge->goal != POLYINV_NONE || edge->target >= cfg->location_count)
        return "it must lead to one location or one goal";
    return argument_fault(edge, &cfg->locations[edge->target], edge->update);
}

static const char *location_fault(const polyinv_cfg *cfg, const polyinv_location *location) {
    if (location->variable_count > POLYINV_MAX_VARIABLES)
        return "it has too many variables";
    if (location->entry >= cfg->location_count ||
        cfg->locations[location->entry].kind != POLYINV_PRE)
        return "its entry is not a PRE location";
    if (location->kind == POLYINV_POST &&
        location->variable_count < cfg->locations[location->entry].variable_count)
        return "it lacks a parameter of its function";
    if (location->kind == POLYINV_BOUND && location->variable_count == 0)
        return "it has nothing to bound";
    return NULL;
}

const char *polyinv_cfg_fault(polyinv_arena *arena, const polyinv_cfg *cfg) {
    for (size_t i = 0; i < cfg->location_count; i++) {
        const char *fault = location_fault(cfg, &cfg->locations[i]);
        if (fault)
            return polyinv_format(arena, "location %zu: %s", i, fault);
    }
    for (size_t i = 0; i < cfg->edge_count; i++) {
        const char *fault = edge_fault(cfg, &cfg->edges[i]);
        if (fault)
            return polyinv_format(arena, "edge %zu: %s", i, fault);
    }
    return NULL;
}
