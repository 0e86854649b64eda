/* From the flow graph to edges between cut points. The nodes are visited once, in their order, each
 * with all the paths that arrive at it. Function number i has the locations 2i (PRE) and 2i + 1. */
#include "language/path.h"

enum { MAX_PATHS = 16, MAX_GUARDS = 64, MAX_EDGES = 20000 };

typedef struct {
    size_t count;
    symbolic_path **paths;
    size_t location; /* 1 + its number, or 0 while the node has none */
} arrivals;

typedef struct {
    program_reader *reader;
    polyinv_arena *arena;
    polyinv_cfg *cfg;
    flow_program program;
    const flow_function *function;
    size_t pre;
    arrivals *at; /* for each node */
} lowering;

static polyinv_variable function_variable(const flow_function *function, size_t variable,
                                          polyinv_variable_set integers) {
    return (polyinv_variable){.sort = integers & variable_bit(variable) ? POLYINV_INTEGER
                                                                        : POLYINV_REAL,
                              .name = function->variables[variable]};
}

static size_t add_location(lowering *l, polyinv_location_kind kind, const flow_node *node,
                           polyinv_variable_set variables) {
    polyinv_location location = {
        .kind = kind, .function = l->function->name, .position = node->position, .entry = l->pre};
    if (kind == POLYINV_BOUND) {
        bool integer = is_integer_valued(node->poly, node->integers);
        POLYINV_PUSH(l->arena, location.variables, location.variable_count,
                     (polyinv_variable){.sort = integer ? POLYINV_INTEGER : POLYINV_REAL,
                                        .name = node->text});
    }
    FOR_EACH_VARIABLE(i, variables) {
        polyinv_variable variable = function_variable(l->function, i, node->integers);
        if (i == l->function->parameter_count && !l->function->has_result)
            variable.name = NULL; /* that it is 0 is not worth a line */
        if (kind == POLYINV_PRE)
            variable.name = l->function->parameters[i];
        POLYINV_PUSH(l->arena, location.variables, location.variable_count, variable);
    }
    POLYINV_PUSH(l->arena, l->cfg->locations, l->cfg->location_count, location);
    return l->cfg->location_count - 1;
}

static void add_templates(lowering *l, size_t location, const flow_node *node,
                          polyinv_variable_set variables) {
    symbolic_path renaming = path_from(l->arena, l->cfg, location, variables);
    polyinv_location *place = &l->cfg->locations[location];
    for (size_t k = 0; k < l->cfg->unknown_count; k++)
        renaming.values[unknown_variable(k)] = polyinv_symbol(l->arena, place->variable_count + k);
    for (size_t i = 0; i < node->template_count; i++) {
        polyinv_atom template = node->templates[i];
        template.poly = path_value(l->arena, &renaming, template.poly);
        POLYINV_PUSH(l->arena, place->templates, place->template_count, template);
    }
}

static void add_edge(lowering *l, const flow_node *node, polyinv_edge edge) {
    if (l->cfg->edge_count == MAX_EDGES)
        reader_refuse(l->reader, node->position, "the program is past the limit of 20000 paths");
    POLYINV_PUSH(l->arena, l->cfg->edges, l->cfg->edge_count, edge);
}

/* The location holds `first`, unless that is NULL, and then these variables. */
static void end_path(lowering *l, const flow_node *node, const symbolic_path *path, size_t location,
                     const polyinv_poly *first, polyinv_variable_set variables) {
    polyinv_edge edge = path->edge;
    size_t count = 0;
    if (first)
        POLYINV_PUSH(l->arena, edge.update, count, first);
    FOR_EACH_VARIABLE(i, variables) {
        POLYINV_PUSH(l->arena, edge.update, count, path->values[i]);
    }
    edge.target = location;
    add_edge(l, node, edge);
}

static void end_paths(lowering *l, const flow_node *node, size_t location,
                      polyinv_variable_set variables) {
    const arrivals *here = &l->at[node->number];
    for (size_t i = 0; i < here->count; i++)
        end_path(l, node, here->paths[i], location, NULL, variables);
}

static void send(lowering *l, const flow_node *from, const flow_node *to, symbolic_path *path) {
    if (!to)
        return;
    arrivals *there = &l->at[to->number];
    if (to->number <= from->number)
        end_path(l, from, path, there->location - 1, NULL, to->live);
    else
        POLYINV_PUSH(l->arena, there->paths, there->count, path);
}

static symbolic_path *keep(lowering *l, const symbolic_path *path) {
    return polyinv_duplicate(l->arena, path, 1, sizeof *path);
}

/* Makes the node a cut point, so that one empty path arrives at it. */
static void cut(lowering *l, const flow_node *node, polyinv_location_kind kind) {
    size_t location = add_location(l, kind, node, node->live);
    add_templates(l, location, node, node->live);
    end_paths(l, node, location, node->live);
    symbolic_path path = path_from(l->arena, l->cfg, location, node->live);
    l->at[node->number] = (arrivals){.location = location + 1};
    POLYINV_PUSH(l->arena, l->at[node->number].paths, l->at[node->number].count, keep(l, &path));
}

/* Adds the tests that start the function and that end a run if they fail: its pre-condition, as far
 * as that is a conjunction. A run that violates it is not valid, so the caller may assume it. */
static bool assume_precondition(lowering *l, symbolic_path *path, const flow_function *function,
                                const polyinv_poly *const *arguments) {
    symbolic_path callee = {0};
    for (size_t i = 0; i < function->parameter_count; i++)
        callee.values[i] = arguments[i];
    const flow_node *node = function->nodes[0]->next;
    for (; node && node->kind == NODE_ASSIGN; node = node->next)
        callee.values[node->variable] = path_value(l->arena, &callee, node->poly);
    for (; node && node->kind == NODE_TEST && !node->other; node = node->next) {
        polyinv_atom guard = {path_value(l->arena, &callee, node->poly), node->relation};
        if (guard.poly && !path_add_guard(l->arena, path, guard))
            return false;
    }
    return true;
}

/* Each step returns false if it passes a limit. */
static bool step_call(lowering *l, const flow_node *node, symbolic_path *path) {
    const flow_function *callee = &l->program.functions[node->index];
    const polyinv_poly **arguments =
        POLYINV_NEW(l->arena, const polyinv_poly *, node->argument_count + 1);
    for (size_t i = 0; i < node->argument_count; i++)
        if (!(arguments[i] = path_value(l->arena, path, node->arguments[i])))
            return false;
    if (!assume_precondition(l, path, callee, arguments))
        return true;
    polyinv_edge call = path->edge;
    call.target = 2 * node->index;
    call.update = arguments;
    add_edge(l, node, call);
    polyinv_variable result = {.sort = returns_integer(callee) ? POLYINV_INTEGER : POLYINV_REAL,
                               .origin = POLYINV_RESULT};
    arguments[node->argument_count] = path_add_variable(l->arena, path, result);
    path->values[node->variable] = arguments[node->argument_count];
    path_add_call(l->arena, path, (polyinv_premise){2 * node->index + 1, arguments});
    send(l, node, node->next, path);
    return true;
}

static void step_test(lowering *l, const flow_node *node, symbolic_path *path, polyinv_atom test) {
    symbolic_path *other = keep(l, path);
    if (node->whole)
        path->values[node->variable] = path_value(l->arena, path, node->whole);
    if (node->next && path_add_guard(l->arena, path, test))
        send(l, node, node->next, path);
    if (node->other && path_add_guard(l->arena, other, polyinv_negate(l->arena, test, 0)))
        send(l, node, node->other, other);
}

static void step_bound(lowering *l, const flow_node *node, const symbolic_path *path,
                       const polyinv_poly *value) {
    polyinv_variable_set parameters = first_variables(l->function->parameter_count);
    arrivals *here = &l->at[node->number];
    if (!here->location)
        here->location = 1 + add_location(l, POLYINV_BOUND, node, parameters);
    end_path(l, node, path, here->location - 1, value, parameters);
}

static bool step(lowering *l, const flow_node *node, symbolic_path *path) {
    const polyinv_poly *value = node->poly ? path_value(l->arena, path, node->poly) : NULL;
    if (node->poly && !value)
        return false;
    switch (node->kind) {
    case NODE_CALL:
        return step_call(l, node, path);
    case NODE_TEST:
        step_test(l, node, path, (polyinv_atom){value, node->relation});
        return true;
    case NODE_BOUND:
        step_bound(l, node, path, value);
        return true;
    case NODE_FAIL:
        path->edge.goal = node->index;
        add_edge(l, node, path->edge);
        return true;
    case NODE_ASSIGN:
        path->values[node->variable] = value;
        break;
    case NODE_CHOOSE:
        path->values[node->variable] =
            path_add_variable(l->arena, path, function_variable(l->function, node->variable, 0));
        break;
    case NODE_FLOOR:
        if (!(path->values[node->variable] = path_floor(l->arena, path, value)))
            return false;
        break;
    default:
        send(l, node, node->other, keep(l, path));
    }
    send(l, node, node->next, path);
    return true;
}

static polyinv_variable_set summary_variables(const flow_function *function) {
    return first_variables(function->parameter_count + 1);
}

/* Whether a final goal is a conjunction that the function's summary can state. Callers need it
 * there, a recursive one most of all, so it is checked against the summary. */
static bool belongs_to_summary(const lowering *l, const flow_node *goal) {
    if (!l->function->called || goal->number < l->function->exit->number || !goal->other ||
        goal->other->live & ~summary_variables(l->function))
        return false;
    const flow_node *node = goal->other;
    for (; node && node->kind == NODE_TEST; node = node->next)
        if (!node->other || node->other->kind != NODE_FAIL || node->relation == POLYINV_NE)
            return false;
    return !node;
}

static bool templates_belong_to_summary(const lowering *l, const flow_node *node) {
    polyinv_variable_set used = 0;
    for (size_t i = 0; i < node->template_count; i++)
        used |= node->templates[i].poly->support & first_variables(l->function->variable_count);
    return node == l->function->exit->next && !(used & ~summary_variables(l->function));
}

static void check_against_summary(lowering *l, const flow_node *goal) {
    symbolic_path path = path_from(l->arena, l->cfg, l->pre + 1, summary_variables(l->function));
    if (assume_precondition(l, &path, l->function, path.values))
        send(l, goal, goal->other, keep(l, &path));
    const arrivals *here = &l->at[goal->number];
    for (size_t i = 0; i < here->count; i++)
        send(l, goal, goal->next, here->paths[i]);
}

static bool needs_join(const lowering *l, const flow_node *node) {
    const arrivals *here = &l->at[node->number];
    if (node->kind == NODE_FAIL || node->kind == NODE_BOUND ||
        here->paths[0]->edge.source == l->pre + 1)
        return false;
    for (size_t i = 0; i < here->count; i++)
        if (here->paths[i]->edge.variable_count == POLYINV_MAX_VARIABLES ||
            here->paths[i]->edge.guard_count > MAX_GUARDS)
            return true;
    return here->count > MAX_PATHS;
}

static void add_places(lowering *l, const flow_node *node) {
    if (node->kind == NODE_TEMPLATE && templates_belong_to_summary(l, node))
        add_templates(l, l->pre + 1, node, summary_variables(l->function));
    else if (node->kind == NODE_LOOP || node->kind == NODE_TEMPLATE)
        cut(l, node, node->kind == NODE_LOOP ? POLYINV_LOOP : POLYINV_LABEL);
    else if (needs_join(l, node))
        cut(l, node, POLYINV_JOIN);

    /* The paths go on past these, so that nothing is lost at them. */
    if (node->kind == NODE_RETURN)
        end_paths(l, node, l->pre + 1, summary_variables(l->function));
    if (node->kind == NODE_LABEL) {
        polyinv_variable_set variables = labelled_variables(l->function, node);
        end_paths(l, node, add_location(l, POLYINV_LABEL, node, variables), variables);
    }
}

static void lower_node(lowering *l, const flow_node *node) {
    arrivals *here = &l->at[node->number];
    if (here->count == 0)
        return;
    add_places(l, node);
    if (node->kind == NODE_GOAL && belongs_to_summary(l, node)) {
        check_against_summary(l, node);
        return;
    }
    size_t too_large = 0;
    for (size_t i = 0; i < here->count; i++) {
        if (!step(l, node, keep(l, here->paths[i])))
            here->paths[too_large++] = here->paths[i];
        reader_limit_memory(l->reader, node->position);
    }
    if (too_large == 0)
        return;
    /* From a cut point the step's own polynomial is all there is, and the parser accepted that. */
    arrivals before = *here;
    here->count = too_large;
    cut(l, node, POLYINV_JOIN);
    here->location = before.location;
    if (!step(l, node, here->paths[0]))
        reader_refuse(l->reader, node->position, "a number here is past the limit of 16384 bits");
}

static void lower_function(lowering *l) {
    const flow_function *function = l->function;
    polyinv_variable_set parameters = first_variables(function->parameter_count);
    symbolic_path start = path_from(l->arena, l->cfg, l->pre, parameters);
    symbolic_path way_in = start;
    way_in.edge.source = POLYINV_NONE;
    if (function->entry && assume_precondition(l, &way_in, function, way_in.values))
        end_path(l, function->nodes[0], &way_in, l->pre, NULL, parameters);
    for (size_t i = function->parameter_count; i < function->variable_count; i++)
        start.values[i] = polyinv_integer(l->arena, 0);
    l->at = POLYINV_NEW(l->arena, arrivals, function->node_count);
    POLYINV_PUSH(l->arena, l->at[0].paths, l->at[0].count, &start);
    for (size_t i = 0; i < function->node_count; i++)
        lower_node(l, function->nodes[i]);
}

void lower_program(program_reader *reader, flow_program program) {
    lowering l = {.reader = reader, .arena = reader->arena, .cfg = reader->cfg, .program = program};
    for (size_t i = 0; i < program.count; i++) {
        l.function = &program.functions[i];
        l.pre = 2 * i;
        add_location(&l, POLYINV_PRE, l.function->nodes[0],
                     first_variables(l.function->parameter_count));
        /* An entry value has one sort, whichever calls return. */
        flow_node exit = *l.function->exit;
        exit.position = l.function->position;
        exit.integers &= l.function->nodes[0]->integers;
        add_location(&l, POLYINV_POST, &exit, summary_variables(l.function));
    }
    for (size_t i = 0; i < program.count; i++) {
        l.function = &program.functions[i];
        l.pre = 2 * i;
        lower_function(&l);
    }
}
