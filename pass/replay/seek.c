/* Draws inputs, and changes those that came nearest to an outcome of a comparison that no run has
 * had yet. A change that brings a run nearer is repeated with twice the force. */
#include "replay/seek.h"

#include <math.h>

enum { LONGEST_KEPT_TAPE = 4096, FIRST_ENTRIES = 8, MOST_SCANNED_INSTRUCTIONS = 10000 };

typedef struct {
    witness_search *search;
    machine *machine;
    input_supply *supply;
    int64_t fuel, run_limit;
    bool has_inputs; /* some run took one */
    tape plan, found, trial;
} seeker;

static void keep_witnesses(seeker *s) {
    witness_search *search = s->search;
    uint64_t run = s->supply->run;
    size_t reached_count = 0, *reached = NULL;
    tape_copy(s->machine->arena, &s->found, &s->supply->record);
    for (size_t i = 0; i < search->target_count; i++)
        if (search->targets[i].is_open && search->targets[i].run == run)
            POLYINV_PUSH(s->machine->arena, reached, reached_count, i);
    for (size_t i = 0; i < reached_count; i++) {
        target *t = &search->targets[reached[i]];
        tape_copy(s->machine->arena, &s->trial, &s->found);
        if (!confirm_witness(search, t, &s->trial, &s->fuel))
            continue;
        shrink_witness(search, t, &s->trial);
        search->witnesses[reached[i]] = describe_run(search->results, search->start, &s->trial);
        t->is_open = false;
        search->open_count--;
    }
}

static bool goes_on(const seeker *s) {
    return s->fuel > 0 && s->search->open_count;
}

static void try_plan(seeker *s, bool invents) {
    const tape *record = &s->supply->record;
    s->fuel -= run_from(s->machine, s->search->start, &s->plan, invents, s->run_limit);
    s->has_inputs |= record->count > 0;
    for (approach *a = s->machine->improved; a && record->count <= LONGEST_KEPT_TAPE;
         a = a->next_improved) {
        tape_copy(s->machine->arena, &a->inputs, record);
        s->fuel -= (int64_t)record->count;
    }
    if (s->machine->reached_open_goal)
        keep_witnesses(s);
}

/* Prefers an outcome that is still to be had, and half of the time one that fails a goal. */
static const approach *pick_approach(seeker *s) {
    enum { MOST_LOOKED_AT = 128 };
    const approach_list *list = &s->machine->approaches;
    const approach *picked = NULL;
    unsigned wanted = supply_roll(s->supply, 2) ? 3 : 1 + (supply_roll(s->supply, 5) > 0), best = 0;
    size_t first = list->count ? supply_roll(s->supply, list->count) : 0;
    for (size_t i = 0; i < list->count && i < MOST_LOOKED_AT && best < wanted; i++, s->fuel--) {
        const approach *a = list->items[(first + i) % list->count];
        unsigned rank = !a->inputs.count ? 0 : a->distance == 0 ? 1 : 2 + a->is_decisive;
        picked = rank > best ? a : picked;
        best = rank > best ? rank : best;
    }
    return picked;
}

/* The first entries are the arguments and the sizes, which matter most. */
static size_t pick_entry(seeker *s) {
    bool is_early = s->plan.count > FIRST_ENTRIES && supply_roll(s->supply, 2);
    return supply_roll(s->supply, is_early ? FIRST_ENTRIES : s->plan.count);
}

static double pick_change(seeker *s, input_entry entry, double distance) {
    double sign = supply_roll(s->supply, 2) ? 1 : -1;
    double gap = entry.source->is_float ? distance : floor(distance);
    switch (supply_roll(s->supply, s->supply->reach ? 9 : 7)) {
    case 0:
        return sign;
    case 1:
    case 5:
        return sign * gap;
    case 2:
        return sign * (gap + 1);
    case 3:
        return sign * ldexp(gap, -(int)supply_roll(s->supply, 12));
    case 4:
        return sign * ldexp(input_number(entry), -(int)supply_roll(s->supply, 12));
    default:
        return input_number(entry);
    }
}

static void climb(seeker *s, const approach *a) {
    size_t index = pick_entry(s);
    double change = pick_change(s, s->plan.entries[index], a->distance), before;
    do {
        before = a->distance;
        s->plan.entries[index].bits = input_moved(s->plan.entries[index], change);
        try_plan(s, true);
        change *= 2;
    } while (a->distance < before && a->distance > 0 && goes_on(s));
}

static void rearrange(seeker *s) {
    size_t index = pick_entry(s);
    input_entry *entry = &s->plan.entries[index], other = s->plan.entries[pick_entry(s)];
    switch (supply_roll(s->supply, 6)) {
    case 0:
        s->plan.count = index;
        break;
    case 1:
        tape_remove(&s->plan, index, 1 + supply_roll(s->supply, 2));
        break;
    case 2:
        entry->bits = input_moved((input_entry){entry->source, 0}, input_number(other));
        break;
    case 3:
        /* Without the zero that ended it, a loop goes on. */
        s->plan.count--;
        break;
    default:
        entry->bits = supply_draw(s->supply, entry->source);
    }
    try_plan(s, true);
}

static void explore(seeker *s) {
    const approach *a = supply_roll(s->supply, 5) < 2 ? NULL : pick_approach(s);
    s->plan.count = 0;
    if (!a) {
        try_plan(s, true);
        return;
    }
    tape_copy(s->machine->arena, &s->plan, &a->inputs);
    s->fuel -= (int64_t)s->plan.count;
    if (supply_roll(s->supply, 3))
        climb(s, a);
    else
        rearrange(s);
}

static void note_constant(input_supply *supply, LLVMValueRef constant) {
    LLVMBool rounded;
    LLVMTypeRef type = LLVMTypeOf(constant);
    if (LLVMIsAConstantFP(constant) && is_float_type(type)) {
        constant_list_add(&supply->floats,
                          float_to_word(LLVMConstRealGetDouble(constant, &rounded), DOUBLE_BITS));
    } else if (LLVMIsAConstantInt(constant) && LLVMGetTypeKind(type) == LLVMIntegerTypeKind &&
               LLVMGetIntTypeWidth(type) <= WORD_BITS) {
        signed_word number = word_signed(constant_word(constant), LLVMGetIntTypeWidth(type));
        if (number < -2 || number > 2)
            constant_list_add(&supply->integers, (word)number);
    }
}

/* From the function and those that it calls, nearest first. */
static void collect_constants(seeker *s) {
    polyinv_arena *arena = s->machine->arena;
    size_t count = 0, scanned = 0;
    LLVMValueRef *functions = NULL;
    table seen = {0};
    s->supply->integers.count = s->supply->floats.count = 0;
    POLYINV_PUSH(arena, functions, count, s->search->start->procedure->function);
    for (size_t i = 0; i < count && scanned < MOST_SCANNED_INSTRUCTIONS; i++) {
        EACH_BLOCK(block, functions[i]) {
            EACH_INSTRUCTION(instruction, block) {
                LLVMValueRef callee = called_function(instruction);
                scanned++;
                if (callee && !table_get(&seen, callee)) {
                    table_set(arena, &seen, callee, callee);
                    POLYINV_PUSH(arena, functions, count, callee);
                }
                for (int j = 0; !(callee && is_failure_function(callee)) &&
                                j < LLVMGetNumOperands(instruction);
                     j++)
                    note_constant(s->supply, LLVMGetOperand(instruction, j));
            }
        }
    }
}

static void forget_approaches(machine *m) {
    for (size_t i = 0; i < m->approaches.count; i++) {
        approach *a = m->approaches.items[i];
        a->distance = INFINITY;
        a->inputs.count = 0;
        a->is_listed = false;
    }
    m->approaches = (approach_list){0};
}

/* Many short runs come first, then fewer and longer ones with inputs to match. */
void seek_witnesses(witness_search *search, int64_t fuel) {
    static const struct {
        int64_t percent, shortening; /* of the fuel, and of the longest run */
    } phases[] = {{30, 2000}, {25, 40}, {45, 1}};
    enum { STEPS_IN_A_LOOP = 40, SHORTEST_LIMIT = 1500 };
    machine *m = search->machine;
    seeker s = {.search = search, .machine = m, .supply = &m->supply};
    m->supply.seed = 0;
    forget_approaches(m);
    collect_constants(&s);
    for (size_t i = 0; i < ROWS_IN(phases); i++) {
        s.fuel += fuel / 100 * phases[i].percent;
        s.run_limit = SHORTEST_LIMIT + search->longest_run / phases[i].shortening;
        m->supply.reach = i ? s.run_limit / STEPS_IN_A_LOOP : 0;
        s.plan.count = 0;
        if (goes_on(&s))
            try_plan(&s, s.has_inputs);
        while (goes_on(&s) && s.has_inputs)
            explore(&s);
    }
}
