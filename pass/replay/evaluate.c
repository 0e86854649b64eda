/* Carries out the steps of a function. */
#include "replay/machine.h"

enum {
    DEEPEST_CALL = 3000,
    MOST_SAVED_REGISTERS = 1 << 18,
    FUEL_FOR_A_CALL = 4,
    REGISTERS_FOR_ONE_FUEL = 4
};

typedef enum { RUN_ENDED, RUN_RETURNED, RUN_LEFT_ASIDE } run_outcome;

static run_outcome run_steps(machine *m, const instruction_step *code, uint32_t first);

/* A function has one set of registers, which a recursive call or an annotation borrows. */
static bool save_registers(machine *m, const procedure *p) {
    if (p->register_count > MOST_SAVED_REGISTERS - m->saved_count)
        return false;
    if (m->saved_count + p->register_count > m->saved_capacity) {
        m->saved_capacity = 2 * (m->saved_count + p->register_count);
        value *larger = POLYINV_NEW(m->arena, value, m->saved_capacity);
        if (m->saved_count)
            memcpy(larger, m->saved, m->saved_count * sizeof(value));
        m->saved = larger;
    }
    memcpy(m->saved + m->saved_count, p->registers, p->register_count * sizeof(value));
    m->saved_count += p->register_count;
    m->fuel -= (int64_t)(p->register_count / REGISTERS_FOR_ONE_FUEL);
    return true;
}

static void restore_registers(machine *m, const procedure *p) {
    m->saved_count -= p->register_count;
    memcpy(p->registers, m->saved + m->saved_count, p->register_count * sizeof(value));
}

static bool has_arrived(const machine *m) {
    return m->wanted && m->wanted->run == m->supply.run;
}

bool evaluate_call(machine *m, procedure *p, const call_site *call, size_t argument_count) {
    if (!p->steps)
        translate_procedure(m, p);
    if (m->depth == DEEPEST_CALL || (p->activations && !save_registers(m, p)))
        return false;
    call_frame frame = {.call = call, .callee = p, .caller = m->frame};
    size_t stack_depth = m->memory.stack_depth;
    memcpy(p->registers, m->transfer, argument_count * sizeof(value));
    m->frame = &frame;
    m->fuel -= FUEL_FOR_A_CALL;
    m->depth++, p->activations++;
    bool returned = run_steps(m, p->steps, 0) == RUN_RETURNED;
    m->depth--, p->activations--;
    if (returned && p->post_conditions)
        test_post_conditions(m, p);
    m->frame = frame.caller;
    memory_pop(m, stack_depth);
    if (p->activations)
        restore_registers(m, p);
    return returned && !has_arrived(m);
}

static bool is_true(const value *v) {
    return v->state == VALUE_KNOWN && v->bits != 0;
}

/* The run goes on past an assertion that has no code behind it. */
static bool check(machine *m, const value *condition, LLVMValueRef origin) {
    if (condition->state != VALUE_KNOWN)
        return false;
    if (!condition->bits)
        machine_note_failure(m, origin);
    return !has_arrived(m);
}

/* A witness says only what an undefined function returns, so it must have nothing else to do. */
static bool choose(machine *m, procedure *p, const call_site *call, value *out) {
    for (size_t i = 0; i < call->argument_count; i++) {
        const value *argument = &m->transfer[i];
        if (argument->state >= VALUE_POISON ||
            (argument->state == VALUE_ADDRESS &&
             m->memory.objects[argument->object].kind != OBJECT_CONSTANT))
            return false;
    }
    if (p->is_pure && p->last_run == m->supply.run)
        return false;
    p->last_run = m->supply.run;
    return !p->result || machine_input(m, p->result, out);
}

/* Which bytes a callee reaches by which pointer is not followed, so any sharing is refused. */
static bool may_break_noalias(const machine *m, const call_site *call) {
    for (size_t i = 0; i < call->argument_count; i++) {
        const value *own = &m->transfer[i];
        if (!(call->exclusive >> i & 1) || own->state != VALUE_ADDRESS)
            continue;
        if (m->memory.objects[own->object].kind == OBJECT_VARIABLE)
            return true;
        for (size_t j = 0; j < call->argument_count; j++)
            if (j != i && m->transfer[j].state == VALUE_ADDRESS &&
                m->transfer[j].object == own->object)
                return true;
    }
    return false;
}

static procedure *indirect_callee(machine *m, const instruction_step *s) {
    const memory_object *object = s->a->bits ? NULL : memory_object_at(m, *s->a);
    if (!object || !object->global || !LLVMIsAFunction(object->global) ||
        !is_called_as_declared(s->call->instruction, object->global))
        return NULL;
    procedure *p = procedure_of(m, object->global);
    return p->kind == CALLEE_DEFINED && !exclusive_arguments(m, p->function) ? p : NULL;
}

static bool call(machine *m, const instruction_step *s) {
    const call_site *site = s->call;
    procedure *p = site->direct ? site->direct : indirect_callee(m, s);
    for (size_t i = 0; i < site->argument_count; i++)
        m->transfer[i] = *site->arguments[i];
    if (!p || (site->exclusive && may_break_noalias(m, site)))
        return false;
    switch (p->kind) {
    case CALLEE_DEFINED:
        if (!evaluate_call(m, p, site, site->argument_count))
            return false;
        for (size_t i = 0; i < site->result_count; i++)
            s->out[i] = m->transfer[i];
        return true;
    case CALLEE_FAILURE:
        machine_note_failure(m, site->instruction);
        return false;
    case CALLEE_ASSUMPTION:
        return site->argument_count == 1 && !site->result_count && is_true(m->transfer);
    case CALLEE_ASSERTION:
        return site->argument_count == 1 && !site->result_count &&
               check(m, m->transfer, site->instruction) && is_true(m->transfer);
    case CALLEE_MODELLED:
        return p->model(m, site, m->transfer, s->out);
    case CALLEE_CHOICE:
        return choose(m, p, site, s->out);
    default:
        return false;
    }
}

/* An assertion that cannot be evaluated is passed over. A pre-condition must be seen to hold. */
static bool run_aside(machine *m, const instruction_step *code, const instruction_step *s) {
    call_frame *frame = m->frame;
    size_t journal_count = m->memory.journal_count, stack_depth = m->memory.stack_depth;
    if (frame->is_in_aside || !save_registers(m, frame->callee))
        return false;
    frame->is_in_aside = true;
    m->aside_depth++;
    bool is_evaluated = run_steps(m, code, s->next[0]) == RUN_LEFT_ASIDE;
    m->aside_depth--;
    frame->is_in_aside = false;
    value condition = is_evaluated ? *m->marker->a : lost_value();
    memory_undo(m, journal_count);
    memory_pop(m, stack_depth);
    restore_registers(m, frame->callee);
    if (s->operation == MARKER_OPEN_PROMISE)
        return is_evaluated && check(m, &condition, m->marker->origin) && is_true(&condition);
    return condition.state != VALUE_KNOWN || check(m, &condition, m->marker->origin);
}

static bool keeps_promise(machine *m, const instruction_step *s) {
    const promise *p = s->promise;
    value v = *s->a;
    if (v.state >= VALUE_POISON)
        return !p->defined && !p->readable_bytes && !p->readable_unless_null;
    const memory_object *object = memory_object_at(m, v);
    word mask = word_mask(s->width);
    if (p->has_range &&
        (v.state != VALUE_KNOWN || ((v.bits - p->low) & mask) >= ((p->high - p->low) & mask)))
        return false;
    word room = object ? object->size - v.bits : 0;
    bool is_null = v.state == VALUE_KNOWN && !v.bits;
    if (p->readable_bytes > room || (!is_null && p->readable_unless_null > room))
        return false;
    bool is_nonnull = memory_is_in_bounds(m, v) || is_true(&v);
    return (!p->nonnull || is_nonnull) && memory_is_aligned(m, v, p->alignment) &&
           (!p->excluded_classes || !(p->excluded_classes & float_class(v, s->width)));
}

static bool load_or_store(machine *m, const instruction_step *s) {
    value address = *s->a;
    address.bits += s->amount;
    memory_cell *cells =
        memory_access(m, address, bytes_in(s->width), s->alignment, s->action == DO_STORE);
    if (cells && s->action == DO_STORE)
        cells_write(cells, *s->b, s->width);
    else if (cells)
        *s->out = cells_read(cells, s->width);
    return cells;
}

/* A copy or a fill of no bytes touches nothing. */
static bool copy_or_fill(machine *m, const instruction_step *s) {
    if (s->c->state != VALUE_KNOWN || s->a->state >= VALUE_POISON)
        return false;
    if (!s->c->bits)
        return true;
    return s->action == DO_FILL ? memory_fill(m, *s->a, *s->b, s->c->bits)
                                : memory_copy(m, *s->a, *s->b, s->c->bits, s->amount);
}

static bool change_life(machine *m, const instruction_step *s) {
    if (s->a->state != VALUE_ADDRESS || s->a->bits)
        return false;
    memory_object *object = &m->memory.objects[s->a->object];
    if (object->kind != OBJECT_STACK)
        return false;
    cells_forget(object->cells, object->size);
    m->fuel -= (int64_t)(object->size / sizeof(memory_cell));
    object->is_alive = s->action == DO_BEGIN_LIFE;
    return true;
}

static bool restore_stack(machine *m, value mark) {
    const memory_object *object = memory_object_at(m, mark);
    if (!object || object->kind != OBJECT_STACK || object->size)
        return false;
    while (m->memory.stacked[m->memory.stack_depth - 1] != mark.object)
        memory_pop(m, m->memory.stack_depth - 1);
    return true;
}

static value select_value(const instruction_step *s) {
    if (s->a->state == VALUE_KNOWN)
        return s->a->bits ? *s->b : *s->c;
    return lost_value();
}

static bool is_harmless(const instruction_step *s) {
    return !(s->flags & FLAG_STRICT) || s->out->state < VALUE_POISON;
}

/* A step that goes on to the next. Returns false if the run ends there. */
static inline bool take_step(machine *m, const instruction_step *s) {
    switch (s->action) {
    case DO_SELECT:
        *s->out = select_value(s);
        return true;
    case DO_FREEZE:
        *s->out = s->a->state == VALUE_POISON ? known_value(s->a->bits) : *s->a;
        return true;
    case DO_INTEGER:
        return evaluate_integers(m, s) && is_harmless(s);
    case DO_COMPARE:
        *s->out = compare_integers(m, s);
        return true;
    case DO_FLOAT:
        *s->out = evaluate_floats(m, s);
        return is_harmless(s);
    case DO_COMPARE_FLOATS:
        *s->out = compare_floats(m, s);
        return true;
    case DO_OFFSET:
        *s->out = memory_offset(m, s);
        return is_harmless(s);
    case DO_ALLOCATE:
        return is_true(s->a) && s->a->bits <= LARGEST_OBJECT &&
               memory_allocate(m, s->out, OBJECT_STACK, s->a->bits * s->amount, s->alignment);
    case DO_LOAD:
    case DO_STORE:
        return load_or_store(m, s);
    case DO_COPY:
    case DO_FILL:
        return copy_or_fill(m, s);
    case DO_BEGIN_LIFE:
    case DO_END_LIFE:
        return change_life(m, s);
    case DO_SAVE_STACK:
        /* An object of no size marks the place. */
        return memory_allocate(m, s->out, OBJECT_STACK, 0, 1);
    case DO_RESTORE_STACK:
        return restore_stack(m, *s->a);
    case DO_PROMISE:
        return keeps_promise(m, s);
    case DO_ASSUME:
        return is_true(s->a);
    case DO_NOTE_EDGE:
        m->came_from = LLVMValueAsBasicBlock(s->origin);
        return true;
    case DO_CALL:
        return call(m, s);
    default:
        return false;
    }
}

static run_outcome run_steps(machine *m, const instruction_step *code, uint32_t first) {
    for (const instruction_step *s = code + first; --m->fuel >= 0;) {
        switch (s->action) {
        case DO_MOVE_DEFINED:
            if (s->a->state >= VALUE_POISON)
                return RUN_ENDED;
            __attribute__((fallthrough));
        case DO_MOVE:
            *s->out = *s->a;
            s++;
            break;
        case DO_JUMP:
            s = code + s->next[0];
            break;
        case DO_BRANCH:
            if (s->a->state != VALUE_KNOWN)
                return RUN_ENDED;
            s = code + s->next[!s->a->bits];
            break;
        case DO_RETURN:
            for (size_t i = 0; i < s->amount; i++)
                m->transfer[i] = s->a[i];
            return RUN_RETURNED;
        case DO_ASIDE:
            if (!run_aside(m, code, s))
                return RUN_ENDED;
            s = code + s->next[1];
            break;
        case DO_MARKER:
            m->marker = s;
            return m->frame->is_in_aside ? RUN_LEFT_ASIDE : RUN_ENDED;
        default:
            if (!take_step(m, s++))
                return RUN_ENDED;
        }
    }
    return RUN_ENDED;
}
