/* The goals of POLYINV_ENSURES: edges from the routine's POST, one for each comparison. */
#include "lift/claim.h"
#include "lift/unit.h"

/* The result is x0, and the parameters follow it. */
static size_t list_names(body *b, const char **names, bool *all_named) {
    size_t count = 1;
    LLVMTypeRef result = LLVMGetReturnType(LLVMGlobalGetValueType(b->function));
    names[0] = LLVMGetTypeKind(result) == LLVMVoidTypeKind ? NULL : "ret";
    *all_named = true;
    for (; count <= LLVMCountParams(b->function) && count < POLYINV_MAX_VARIABLES; count++) {
        names[count] = name_of_value(b, node_of(b, LLVMGetParam(b->function, (unsigned)count - 1)));
        *all_named &= names[count] != NULL;
    }
    return count;
}

static claim read_claim(body *b, const function_annotation *note, bool *all_named) {
    const char *names[POLYINV_MAX_VARIABLES];
    size_t count = list_names(b, names, all_named);
    const char **declared = *all_named || b->has_debug_variables ? NULL : prototype_names(b, note);
    for (size_t i = 1; declared && i < count; i++)
        names[i] = declared[i - 1];
    *all_named |= declared != NULL;
    return parse_claim(b->arena, note->text, names, count);
}

/* Whether POST will have every variable of the claim. */
static bool is_modelled(body *b, claim c) {
    polyinv_variable_set used = 0;
    for (size_t i = 0; i < c.count; i++)
        used |= polyinv_support(c.atoms[i].poly);
    for (size_t i = 0; i < b->block_count && (used & 1); i++)
        if (b->blocks[i]->returns && !(b->blocks[i]->subject && can_pass(b, b->blocks[i]->subject)))
            return false;
    for (unsigned i = 1; i < POLYINV_MAX_VARIABLES; i++)
        if (used >> i & 1) {
            LLVMValueRef parameter = LLVMGetParam(b->function, i - 1);
            if (i > MAX_PARAMETERS || !can_pass(b, node_of(b, parameter)) ||
                LLVMGetTypeKind(LLVMTypeOf(parameter)) == LLVMPointerTypeKind)
                return false;
        }
    return true;
}

/* Why the goal cannot be put to the search, or NULL. */
static const char *obstacle_to(body *b, const function_annotation *note) {
    if (b->refusal)
        return b->refusal;
    bool all_named;
    claim c = read_claim(b, note, &all_named);
    if (c.unknown_word && !all_named && !b->has_debug_variables)
        return "the parameters have no names; compile with -g or -fno-discard-value-names";
    if (c.fault) {
        report_error(b->program, note, c.fault);
        return "its text has a fault";
    }
    return is_modelled(b, c) ? NULL
                             : "a post-condition can speak only of integers, and of floats under "
                               "float=real, among the result and the first 12 parameters";
}

static bool knows_signs(body *b, const function_annotation *note) {
    bool is_unsigned;
    return query_result_sign(b->routine->function, &is_unsigned) || prototype_is_signed(b, note);
}

void read_ensures(body *b) {
    const routine *r = b->routine;
    polyinv_arena *arena = b->program->arena;
    for (size_t i = 0; i < r->ensures_count; i++) {
        lifted_goal *goal = POLYINV_NEW(b->arena, lifted_goal, 1);
        polyinv_position position = query_position(arena, r->function);
        if (!position.line && r->ensures[i].file)
            position = (polyinv_position){polyinv_format(arena, "%s", r->ensures[i].file),
                                          r->ensures[i].line, 0};
        goal->about = (polyinv_goal){POLYINV_ANNOTATION, r->name, position, "post-condition"};
        if (!knows_signs(b, &r->ensures[i]))
            goal->about.description =
                "post-condition (without -g, also that its integers are not negative)";
        goal->function = r->function;
        goal->claim = r->ensures[i].text;
        goal->note.reason = obstacle_to(b, &r->ensures[i]);
        POLYINV_PUSH(b->arena, b->goals, b->goal_count, goal);
    }
}

/* An edge from POST to the goal, taken where the atom is false. NULL is always false. */
static void add_failure_edge(unit *u, const body *b, polyinv_atom atom, size_t goal) {
    const polyinv_location *post = &u->cfg->locations[b->routine->post];
    polyinv_atom *failure = POLYINV_NEW(u->arena, polyinv_atom, 1);
    if (atom.poly)
        *failure =
            polyinv_negate(u->arena, atom, polyinv_integers(post->variables, post->variable_count));
    push_edge(u, (polyinv_edge){.source = b->routine->post,
                                .variable_count = post->variable_count,
                                .variables = post->variables,
                                .guard_count = failure->poly != NULL,
                                .guards = failure,
                                .target = POLYINV_NONE,
                                .goal = goal});
}

/* Where the signs of the types are not known, the claim means one thing only if no number in it has
 * its top bit set. */
static void add_claim_edges(unit *u, body *b, claim c, size_t goal, bool are_signs_known) {
    const polyinv_location *post = &u->cfg->locations[b->routine->post];
    const polyinv_poly *renaming[POLYINV_MAX_VARIABLES] = {0};
    if (post->variable_count > b->parameter_count)
        renaming[0] = polyinv_symbol(u->arena, b->parameter_count);
    for (unsigned i = 0; i < LLVMCountParams(b->function) && i < MAX_PARAMETERS; i++)
        for (size_t j = 0; j < b->parameter_count; j++)
            if (b->parameters[j]->value == LLVMGetParam(b->function, i))
                renaming[i + 1] = polyinv_symbol(u->arena, j);
    polyinv_variable_set used = 0;
    for (size_t i = 0; i < c.count; i++) {
        c.atoms[i].poly =
            polyinv_copy(u->arena, polyinv_substitute(u->arena, c.atoms[i].poly, renaming,
                                                      POLYINV_MAX_VARIABLES));
        used |= c.atoms[i].poly ? polyinv_support(c.atoms[i].poly) : 0;
        add_failure_edge(u, b, c.atoms[i], goal);
    }
    used &= are_signs_known ? 0 : polyinv_integers(post->variables, post->variable_count);
    for (size_t i = 0; i < post->variable_count; i++)
        if (used >> i & 1)
            add_failure_edge(u, b, (polyinv_atom){polyinv_symbol(u->arena, i), POLYINV_GE}, goal);
}

void add_ensures_edges(unit *u, body *b) {
    const routine *r = b->routine;
    for (size_t i = 0; i < r->ensures_count; i++) {
        const lifted_goal *goal = b->goals[b->goal_count - r->ensures_count + i];
        bool all_named;
        if (!is_skipped(b, goal) && goal->index != POLYINV_NONE)
            add_claim_edges(u, b, read_claim(b, &r->ensures[i], &all_named), goal->index,
                            knows_signs(b, &r->ensures[i]));
    }
}
