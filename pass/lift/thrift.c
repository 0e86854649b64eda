/* Decides where work is spent when there is little to spend. Nothing here can make a proof wrong:
 * it only leaves goals unknown. */
#include "lift/unit.h"

enum {
    WORK_PER_INSTRUCTION = 8,
    RESERVE_FOR_PROMISING = 400000,
    RESERVE_FOR_OTHERS = 20000,
    LEAST_FOR_PROMISING = 20000, /* when the reserve is gone */
    SMALL_FUNCTION = 40,         /* blocks; in a larger one, only promising checks are tried */
    MOST_VALUES = 40,
    MOST_USES = 24,
    USE_DEPTH = 4,
    WAY_DEPTH = 3
};

static bool is_product(LLVMValueRef instruction) {
    return LLVMGetInstructionOpcode(instruction) == LLVMMul &&
           !LLVMIsConstant(LLVMGetOperand(instruction, 0)) &&
           !LLVMIsConstant(LLVMGetOperand(instruction, 1));
}

/* A glance at what a test is computed from, in the original, before a copy is paid for. */
typedef struct {
    size_t count, phis;
    LLVMValueRef seen[MOST_VALUES];
    bool multiplies, loads, is_tangled;
} glance;

static void glance_at(glance *look, LLVMValueRef value) {
    for (size_t i = 0; i < look->count; i++)
        if (look->seen[i] == value)
            return;
    if (!LLVMIsAInstruction(value) || (look->is_tangled |= look->count == MOST_VALUES))
        return;
    look->seen[look->count++] = value;
    look->multiplies |= is_product(value);
    look->phis += LLVMIsAPHINode(value) != NULL;
    bool is_opaque =
        LLVMIsALoadInst(value) || (called_function(value) && !LLVMIsAIntrinsicInst(value));
    look->loads |= is_opaque;
    for (int i = 0; !is_opaque && i < LLVMGetNumOperands(value); i++)
        glance_at(look, LLVMGetOperand(value, i));
}

static bool may_be_promising(LLVMValueRef failure) {
    EACH_USE(use, LLVMBasicBlockAsValue(LLVMGetInstructionParent(failure))) {
        LLVMValueRef branch = LLVMGetUser(use);
        glance look = {0};
        if (LLVMIsABranchInst(branch) && LLVMIsConditional(branch))
            glance_at(&look, LLVMGetCondition(branch));
        if (!look.is_tangled && (look.multiplies || (look.phis > 1 && !look.loads)))
            return true;
    }
    return false;
}

/* Unoptimised code keeps its variables in memory, so there a product anywhere has to do. */
bool is_worth_lifting(program *p, LLVMValueRef function) {
    if (!p->pool || routine_of(p, function)->has_own_options)
        return true;
    bool is_small = LLVMCountBasicBlocks(function) <= SMALL_FUNCTION;
    bool multiplies = false, checks = false;
    EACH_BLOCK(at, function) {
        EACH_INSTRUCTION(instruction, at) {
            bool is_check = is_failure_call(instruction);
            if (is_check && !p->pool->products_only && (is_small || may_be_promising(instruction)))
                return true;
            multiplies |= is_product(instruction);
            checks |= is_check;
        }
    }
    return p->pool->products_only && is_small && multiplies && checks;
}

static const char *not_tried(polyinv_arena *arena, const char *cause) {
    return polyinv_format(arena, "%s, so it is tried only if the option 'budget' is set", cause);
}

static const char UNPROMISING[] = "it is linear or reads memory, in a large function";

void skip_goals(program *p, routine *r) {
    EACH_BLOCK(at, r->function) {
        EACH_INSTRUCTION(call, at) {
            if (!is_failure_call(call))
                continue;
            polyinv_goal about = {POLYINV_CHECK, r->name, query_position(p->arena, call),
                                  failure_description(called_function(call))};
            POLYINV_PUSH(p->arena, p->result->goals, p->result->goal_count,
                         (lifted_goal){.about = about,
                                       .function = r->function,
                                       .failure = call,
                                       .anchor = call,
                                       .note.reason = not_tried(p->arena, UNPROMISING)});
        }
    }
}

/* A look at the values that one failing test depends on. */
typedef struct {
    body *body;
    size_t count;
    const node *seen[MOST_VALUES];
    const char *obstacle;
    bool has_product;
} inquiry;

static bool is_among(const inquiry *look, LLVMValueRef value) {
    for (size_t i = 0; i < look->count; i++)
        if (look->seen[i]->value == value)
            return true;
    return false;
}

/* Whether some comparison other than the failing test may tell something of the value. */
static bool is_tested(const inquiry *look, LLVMValueRef value, unsigned depth, unsigned *uses) {
    EACH_USE(use, value) {
        LLVMValueRef user = LLVMGetUser(use);
        if (++*uses > MOST_USES)
            return false;
        bool computes = LLVMIsABinaryOperator(user) || LLVMIsACastInst(user) ||
                        LLVMIsAExtractValueInst(user) || LLVMIsAIntrinsicInst(user);
        if (LLVMIsAICmpInst(user) ? !is_among(look, user)
                                  : computes && depth && is_tested(look, user, depth - 1, uses))
            return true;
    }
    return false;
}

static void gather(inquiry *look, node *n) {
    if (look->obstacle || decode(look->body, n)->op == OP_CONSTANT)
        return;
    for (size_t i = 0; i < look->count; i++)
        if (look->seen[i] == n)
            return;
    if (n->type == TYPE_FLOAT)
        look->obstacle = "it depends on floats";
    else if (look->count == MOST_VALUES)
        look->obstacle = "it depends on too many values";
    else
        look->seen[look->count++] = n;
    look->has_product |= n->op == OP_MUL;
    bool is_bounded = n->op == OP_LOW || (n->op == OP_ZEXT && n->operands[0]->width <= 8);
    for (size_t i = 0; !is_bounded && i < n->operand_count; i++)
        gather(look, n->operands[i]);
}

static void gather_tests(inquiry *look, const block *at, unsigned depth) {
    for (size_t i = 0; i < at->predecessor_count; i++) {
        const block *from = at->predecessors[i];
        if (from->subject && from->successor_count > 1)
            gather(look, from->subject);
        else if (depth)
            gather_tests(look, from, depth - 1);
    }
}

/* What makes the test unlikely to be proved, or NULL. */
static const char *obstacle_to(const inquiry *look) {
    polyinv_arena *arena = look->body->program->arena;
    if (look->obstacle)
        return not_tried(arena, look->obstacle);
    for (size_t i = 0; i < look->count; i++) {
        const node *n = look->seen[i];
        unsigned uses = 0;
        if (n->op == OP_OPAQUE && n->value && LLVMIsAInstruction(n->value) &&
            !LLVMIsACallInst(n->value) && !is_tested(look, n->value, USE_DEPTH, &uses))
            return polyinv_format(arena, "it depends on %s, which no other condition limits",
                                  describe_value(look->body, n));
    }
    return NULL;
}

/* A product of variables, or a count that runs on through nested loops, is what LLVM cannot follow.
 * A value that a loop loads anew has no invariant. */
static bool is_promising(const inquiry *look) {
    size_t counters = 0, first_loop = SIZE_MAX, last_load = 0;
    bool has_step = false;
    for (size_t i = 0; i < look->count; i++) {
        const node *n = look->seen[i];
        if (n->op == OP_PHI && n->block->is_header) {
            counters++;
            first_loop = n->block->order < first_loop ? n->block->order : first_loop;
        } else if (n->op == OP_OPAQUE && n->block && n->value && LLVMIsALoadInst(n->value)) {
            last_load = n->block->order > last_load ? n->block->order : last_load;
        }
        has_step |= n->op == OP_ADD && n->operands[0]->op != OP_CONSTANT &&
                    n->operands[1]->op != OP_CONSTANT;
    }
    return last_load < first_loop && (look->has_product || counters > 1 || (counters && has_step));
}

void drop_hopeless_goals(body *b) {
    const work_pool *pool = b->program->pool;
    if (!pool || b->refusal || b->routine->has_own_options)
        return;
    bool is_small = LLVMCountBasicBlocks(b->routine->function) <= SMALL_FUNCTION;
    bool has_reserve = pool->wasted_on_others < RESERVE_FOR_OTHERS;
    for (size_t i = 0; i < b->event_count; i++) {
        const event *e = b->events[i];
        if (e->kind != EVENT_FAILURE || !e->block || !e->goal || e->goal->note.reason)
            continue;
        inquiry look = {.body = b};
        gather_tests(&look, e->block, WAY_DEPTH);
        const char *obstacle = obstacle_to(&look);
        bool promising = !obstacle && is_promising(&look);
        if (pool->products_only && !(promising && look.has_product))
            e->goal->note.reason = "it is left until calls are inlined";
        else if (obstacle && !(is_small && has_reserve))
            e->goal->note.reason = obstacle;
        else if (!promising && !is_small)
            e->goal->note.reason = not_tried(b->program->arena, UNPROMISING);
        else
            b->is_promising |= promising;
        if (e->goal->note.reason)
            table_set(b->arena, &b->dropped_goals, e->goal, e->goal);
    }
}

static bool has_promise(const unit *u) {
    EACH_MEMBER(member, u->leader) {
        if (member->body->is_promising)
            return true;
    }
    return false;
}

static int64_t share_of(const unit *u) {
    int64_t share = 0;
    if (u->leader->body->is_lean)
        return share; /* it would be granted again for each batch */
    EACH_MEMBER(member, u->leader) {
        EACH_BLOCK(at, member->function) {
            EACH_INSTRUCTION(instruction, at) {
                share += LLVMIsADbgInfoIntrinsic(instruction) ? 0 : WORK_PER_INSTRUCTION;
            }
        }
    }
    return share;
}

int64_t allowance(const unit *u, int64_t budget) {
    const work_pool *pool = u->program->pool;
    if (!pool)
        return INT64_MAX;
    int64_t left = has_promise(u) ? RESERVE_FOR_PROMISING - pool->wasted_on_promising
                                  : RESERVE_FOR_OTHERS - pool->wasted_on_others;
    if (u->leader->has_own_options || left > budget)
        return budget + share_of(u);
    int64_t least = has_promise(u) && !u->leader->body->is_lean ? LEAST_FOR_PROMISING : 0;
    return (left > least ? left : least) + share_of(u);
}

void settle_work(const unit *u) {
    work_pool *pool = u->program->pool;
    bool in_vain = false;
    EACH_MEMBER(member, u->leader) {
        for (size_t i = 0; pool && i < member->body->goal_count; i++) {
            lifted_goal *goal = member->body->goals[i];
            if (is_skipped(member->body, goal) || goal->proof)
                continue;
            in_vain = true;
            bool was_cut_short = u->work >= u->limit && u->limit < member->options.budget / 2;
            if ((was_cut_short && goal->note.obstacle != POLYINV_MAY_WRAP) ||
                goal->note.obstacle == POLYINV_OUT_OF_BUDGET)
                goal->note.reason = "the default budget ran out; the option 'budget' raises it";
        }
    }
    int64_t excess = in_vain ? u->work - share_of(u) : 0;
    if (excess > 0)
        *(has_promise(u) ? &pool->wasted_on_promising : &pool->wasted_on_others) += excess;
}
