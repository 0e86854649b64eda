/* What the lowering needs to know of a flow graph: where runs start, which variables are live, and
 * which only ever hold integers. */
#include <string.h>

#include "language/reader.h"

static const polyinv_variable_set every_variable = ~(polyinv_variable_set)0;

static bool assigns(const flow_node *node) {
    return node->kind >= NODE_ASSIGN && node->kind <= NODE_CALL;
}

/* Clears `entry` for the function and for all that it can call. */
static void mark_reached(flow_program program, flow_function *function) {
    function->entry = false;
    for (size_t i = 0; i < function->node_count; i++) {
        const flow_node *node = function->nodes[i];
        if (node->kind == NODE_CALL && program.functions[node->index].entry)
            mark_reached(program, &program.functions[node->index]);
    }
}

/* Runs start in `main`. A function that it cannot call, as any in a program without one, may be
 * called with any arguments, so that its goals are not proved for want of a run. */
static void find_entries(flow_program program) {
    for (flow_function *f = program.functions; f < program.functions + program.count; f++) {
        f->entry = true;
        for (size_t i = 0; i < f->node_count; i++)
            if (f->nodes[i]->kind == NODE_CALL)
                program.functions[f->nodes[i]->index].called = true;
    }
    for (flow_function *f = program.functions; f < program.functions + program.count; f++) {
        if (strcmp(f->name, "main") == 0) {
            mark_reached(program, f);
            f->entry = true;
        }
    }
}

static polyinv_variable_set variables_read(const flow_function *function, const flow_node *node) {
    polyinv_variable_set read = node->poly ? node->poly->support : 0;
    for (size_t i = 0; i < node->argument_count; i++)
        read |= node->arguments[i]->support;
    for (size_t i = 0; i < node->template_count; i++)
        read |= node->templates[i].poly->support;
    if (node->kind == NODE_RETURN)
        read |= variable_bit(function->parameter_count);
    if (node->kind == NODE_LABEL)
        read |= labelled_variables(function, node);
    return (read | first_variables(function->parameter_count)) &
           first_variables(function->variable_count);
}

polyinv_variable_set labelled_variables(const flow_function *function, const flow_node *node) {
    polyinv_variable_set named = 0;
    for (size_t i = 0; i < function->variable_count; i++)
        if (function->variables[i] &&
            (i != function->parameter_count || node->number > function->exit->number))
            named |= variable_bit(i);
    return named;
}

static void find_live_variables(const flow_function *function) {
    for (size_t i = 0; i < function->node_count; i++)
        function->nodes[i]->live = variables_read(function, function->nodes[i]);
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = function->node_count; i-- > 0;) {
            flow_node *node = function->nodes[i];
            polyinv_variable_set after =
                (node->next ? node->next->live : 0) | (node->other ? node->other->live : 0);
            if (assigns(node))
                after &= ~variable_bit(node->variable);
            changed = changed || (after & ~node->live);
            node->live |= after;
        }
    }
}

bool is_integer_valued(const polyinv_poly *p, polyinv_variable_set integers) {
    return polyinv_is_integral(p) && !(p->support & ~integers);
}

/* Returns whether the set lost a member. */
static bool narrow(polyinv_variable_set *set, polyinv_variable_set allowed) {
    bool lost = *set & ~allowed;
    *set &= allowed;
    return lost;
}

bool returns_integer(const flow_function *function) {
    return function->exit->integers & variable_bit(function->parameter_count);
}

static bool narrow_successors(flow_program program, const flow_node *node) {
    bool changed = false;
    bool integer = node->kind == NODE_FLOOR ||
                   (node->kind == NODE_ASSIGN && is_integer_valued(node->poly, node->integers));
    if (node->kind == NODE_CALL) {
        flow_function *callee = &program.functions[node->index];
        integer = returns_integer(callee);
        for (size_t i = 0; i < node->argument_count; i++)
            if (!is_integer_valued(node->arguments[i], node->integers))
                changed |= narrow(&callee->nodes[0]->integers, ~variable_bit(i));
    }
    polyinv_variable_set after = node->integers;
    if (assigns(node))
        after =
            integer ? after | variable_bit(node->variable) : after & ~variable_bit(node->variable);
    if (node->next)
        changed |=
            narrow(&node->next->integers, after | (node->whole ? variable_bit(node->variable) : 0));
    if (node->other)
        changed |= narrow(&node->other->integers, after);
    return changed;
}

/* The greatest fixed point: a variable is an integer until some assignment may make it none. */
static void find_integers(flow_program program) {
    for (flow_function *f = program.functions; f < program.functions + program.count; f++) {
        for (size_t i = 0; i < f->node_count; i++)
            f->nodes[i]->integers = every_variable;
        if (f->entry)
            f->nodes[0]->integers = ~first_variables(f->parameter_count);
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (flow_function *f = program.functions; f < program.functions + program.count; f++)
            for (size_t i = 0; i < f->node_count; i++)
                changed |= narrow_successors(program, f->nodes[i]);
    }
}

void analyse_flow(flow_program program) {
    find_entries(program);
    for (size_t i = 0; i < program.count; i++)
        find_live_variables(&program.functions[i]);
    find_integers(program);
}
