/* What may be said about a label: # pre-conditions #, [goals], [templates] and [bound(e)]. */
#include "language/parser.h"

static bool opens_annotation(const program_token *token) {
    return token_is(token, "#") || token_is(token, "[");
}

/* An annotation that is not closed ends where reading it will report so. */
static const program_token *past_annotation(const program_token *token) {
    const char *closing = token_is(token, "#") ? "#" : "]";
    for (token++; !token_is(token, closing); token++)
        if (token->kind == TOKEN_END || token_is(token, "}"))
            return token;
    return token + 1;
}

const program_token *past_annotations(const program_token *token, bool semicolons) {
    while (opens_annotation(token) || (semicolons && token_is(token, ";")))
        token = opens_annotation(token) ? past_annotation(token) : token + 1;
    return token;
}

static annotation_kinds kind_of(const parser *p, const program_token *first) {
    const polyinv_cfg *cfg = p->reader->cfg;
    if (token_is(first, "#"))
        return PRECONDITIONS;
    const program_token *end = past_annotation(first);
    for (const program_token *token = first; token < end; token++)
        if (token->kind == TOKEN_NAME &&
            find_name(cfg->unknown_names, cfg->unknown_count, token->text) != POLYINV_NONE)
            return TEMPLATES;
    return GOALS;
}

/* A run goes on whether the goal holds or not, so no goal is assumed in the proof of another. */
static void parse_goal(parser *p, polyinv_position position) {
    polyinv_cfg *cfg = p->reader->cfg;
    flow_node *fork = parser_emit(p, position, (flow_node){.kind = NODE_GOAL});
    open_way *onwards = p->open;
    p->open = parser_way(p, &fork->other);
    if (token_spells(p->token, "bound") && token_is(p->token + 1, "(")) {
        const program_token *first = p->token += 2;
        flow_node bound = {.kind = NODE_BOUND, .poly = parse_expression(p)};
        bound.text = tokens_text(p, first, p->token);
        parser_expect(p, ")");
        parser_emit(p, position, bound);
    } else {
        p->open = parse_condition(p).fails;
        parser_emit(p, position, (flow_node){.kind = NODE_FAIL, .index = cfg->goal_count});
        POLYINV_PUSH(p->arena, cfg->goals, cfg->goal_count,
                     (polyinv_goal){POLYINV_ANNOTATION, p->function->name, position, "assertion"});
    }
    p->open = onwards;
}

/* The templates of one label share a node, and those of a loop share its head. */
static flow_node *template_place(parser *p, polyinv_position position) {
    flow_node *last = p->function->nodes[p->function->node_count - 1];
    bool directly_after = p->open && !p->open->rest && p->open->way == &last->next;
    if (directly_after && (last->kind == NODE_LOOP || last->kind == NODE_TEMPLATE))
        return last;
    return parser_emit(p, position, (flow_node){.kind = NODE_TEMPLATE});
}

static void parse_annotation(parser *p, annotation_kinds kind) {
    polyinv_position position = p->token++->position;
    p->temporaries = 0;
    p->context = kind == TEMPLATES ? IN_TEMPLATE : IN_ANNOTATION;
    if (kind == PRECONDITIONS)
        p->open = parse_condition(p).holds;
    else if (kind == TEMPLATES)
        parse_template(p, template_place(p, position));
    else
        parse_goal(p, position);
    parser_expect(p, kind == PRECONDITIONS ? "#" : "]");
    p->context = IN_STATEMENT;
}

void parse_annotations(parser *p, const program_token *first, const program_token *end,
                       annotation_kinds kinds) {
    const program_token *resume = p->token;
    for (annotation_kinds kind = PRECONDITIONS; kind <= GOALS; kind <<= 1) {
        for (p->token = first; kinds & kind && p->token < end;) {
            if (!opens_annotation(p->token))
                p->token++;
            else if (kind_of(p, p->token) == kind)
                parse_annotation(p, kind);
            else
                p->token = past_annotation(p->token);
        }
    }
    p->token = resume;
}
