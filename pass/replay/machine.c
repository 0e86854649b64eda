#include "replay/machine.h"

#include <math.h>

enum { FUEL_FOR_AN_INPUT = 8 };

machine *machine_open(polyinv_arena *arena, LLVMModuleRef module, const polyinv_options *options) {
    LLVMTargetDataRef layout = LLVMGetModuleDataLayout(module);
    LLVMTypeRef pointer = LLVMPointerTypeInContext(LLVMGetModuleContext(module), 0);
    unsigned address_width = query_address_width(module, pointer);
    if (LLVMByteOrder(layout) != LLVMLittleEndian || (address_width != 32 && address_width != 64))
        return NULL;
    LLVMValueRef constructors = LLVMGetNamedGlobal(module, "llvm.global_ctors");
    machine *m = POLYINV_NEW(arena, machine, 1);
    *m = (machine){.arena = arena,
                   .module = module,
                   .layout = layout,
                   .address_width = address_width,
                   .source_rules = options->overflow == POLYINV_OVERFLOW_UNDEFINED,
                   .over_reals = options->floats == POLYINV_FLOAT_REAL,
                   .has_constructors =
                       constructors && LLVMGetArrayLength2(LLVMGlobalGetValueType(constructors))};
    m->supply = (input_supply){.arena = arena, .only_finite = m->over_reals};
    if (memory_open(m))
        return m;
    machine_close(m);
    return NULL;
}

void machine_close(machine *m) {
    memory_close(m);
}

void machine_restart(machine *m, const tape *plan, bool invents, int64_t fuel) {
    supply_restart(&m->supply, plan, invents);
    memory_restart(m);
    for (; m->improved; m->improved = m->improved->next_improved)
        m->improved->has_improved = false;
    m->fuel = fuel;
    m->met_multiply_add = m->reached_open_goal = false;
}

bool machine_input(machine *m, input_source *source, value *out) {
    *out = known_value(0);
    m->fuel -= FUEL_FOR_AN_INPUT;
    if (m->aside_depth || !supply_next(&m->supply, source, &out->bits))
        return false;
    if (source->is_float && isnan(word_to_float(out->bits, source->width)))
        out->state = VALUE_INEXACT;
    return true;
}

static bool is_failure_of(const machine *m, const lifted_goal *goal, LLVMValueRef origin) {
    return goal->origin == origin && (!goal->from || goal->from == m->came_from);
}

void machine_note_target(machine *m, target *t) {
    if (t->run == m->supply.run)
        return;
    t->run = m->supply.run;
    m->reached_open_goal |= t->is_open;
}

/* A goal in a callee that the lifter expands is anchored at a call in the nearest function that
 * has goals of its own. A pre-condition is always a goal of the caller. */
void machine_note_failure(machine *m, LLVMValueRef origin) {
    if (m->aside_depth)
        return;
    bool passes_owner = marker_of(origin, NULL) == MARKER_REQUIRES;
    LLVMValueRef anchor = origin;
    for (const call_frame *frame = m->frame;; frame = frame->caller, passes_owner = false) {
        for (target *t = table_get(&m->targets, anchor); t; t = t->next)
            if (is_failure_of(m, t->goal, origin))
                machine_note_target(m, t);
        if (!frame->call || !frame->call->direct ||
            (!passes_owner && table_get(&m->goal_owners, frame->callee->function)))
            return;
        anchor = frame->call->instruction;
    }
}

static void come_within(machine *m, approach *outcome, double distance) {
    if (distance >= outcome->distance)
        return;
    outcome->distance = distance;
    if (!outcome->is_listed)
        POLYINV_PUSH(m->arena, m->approaches.items, m->approaches.count, outcome);
    if (!outcome->has_improved) {
        outcome->next_improved = m->improved;
        m->improved = outcome;
    }
    outcome->is_listed = outcome->has_improved = true;
}

void machine_note_comparison(machine *m, approach *outcomes, bool holds, double gap) {
    come_within(m, &outcomes[holds], 0);
    come_within(m, &outcomes[!holds], gap);
}
