/* Unknown coefficients: their declaration, templates, and the objective. */
#include "language/parser.h"

enum { MAX_UNKNOWNS = 48 };

static polyinv_variable_set unknown_variables(const parser *p) {
    return ~first_variables(POLYINV_MAX_VARIABLES - p->reader->cfg->unknown_count);
}

static void parse_unknowns(parser *p) {
    polyinv_cfg *cfg = p->reader->cfg;
    do {
        if (p->token->kind != TOKEN_NAME || token_spells(p->token, "ret") ||
            find_name(cfg->unknown_names, cfg->unknown_count, p->token->text) != POLYINV_NONE)
            parser_expected(p, "the name of a new unknown");
        if (cfg->unknown_count == MAX_UNKNOWNS)
            parser_refuse(p, "the program is past the limit of 48 unknowns");
        POLYINV_PUSH(p->arena, cfg->unknown_names, cfg->unknown_count, p->token->text);
        p->token++;
    } while (parser_accept(p, ","));
}

static void add_to_objective(parser *p, const polyinv_poly *cost) {
    p->objective = p->objective ? polyinv_add(p->arena, p->objective, cost) : cost;
    if (!p->objective)
        parser_refuse(p, "the objective is past the limit of 16384 bits");
}

static void parse_objective(parser *p, bool maximise) {
    polyinv_position position = p->token->position;
    p->context = IN_OBJECTIVE;
    const polyinv_poly *objective = parse_expression(p);
    p->context = IN_STATEMENT;
    if (objective->degree > 2)
        reader_refuse(p->reader, position, "expected a linear or quadratic objective");
    add_to_objective(p, maximise ? polyinv_neg(p->arena, objective) : objective);
}

/* A function may have one of these names too: its parameters are followed by '{'. */
static bool starts_function(const program_token *token) {
    token = past_hyphenated(token);
    if (!token_is(token, "("))
        return false;
    while (token->kind != TOKEN_END && !token_is(token, ")"))
        token++;
    return token->kind != TOKEN_END && token_is(token + 1, "{");
}

bool parse_declaration(parser *p) {
    bool unknowns = token_spells(p->token, "unknowns");
    bool minimise = token_spells(p->token, "minimize") || token_spells(p->token, "minimise");
    bool maximise = token_spells(p->token, "maximize") || token_spells(p->token, "maximise");
    if (!(unknowns || minimise || maximise) || starts_function(p->token))
        return false;
    if (p->program.count > 0)
        parser_refuse(p, "expected unknowns and objectives before the first function");
    p->token++;
    if (unknowns)
        parse_unknowns(p);
    else
        parse_objective(p, maximise);
    parser_expect(p, ";");
    return true;
}

static polyinv_atom parse_atom_of_template(parser *p) {
    polyinv_position position = p->token->position;
    const polyinv_poly *left = parse_expression(p);
    polyinv_atom atom = parse_comparison_with(p, &left);
    if (atom.relation == POLYINV_NE)
        reader_refuse(p->reader, position, "expected one of <, <=, >, >= and == in a template");
    for (size_t term = 0; term < poly_length(atom.poly); term++) {
        monomial m;
        poly_term_monomial(&m, atom.poly, term);
        unsigned degree = 0;
        FOR_EACH_VARIABLE(unknown, unknown_variables(p)) {
            degree += m.exponents[unknown];
        }
        if (degree > 1)
            reader_refuse(p->reader, position,
                          "expected a template that is linear in the unknowns");
    }
    return atom;
}

/* The sum of the squares of p's coefficients, as a polynomial in the program's variables. */
static const polyinv_poly *squared_norm(parser *p, const polyinv_poly *poly) {
    polyinv_variable_set variables = poly->support & ~unknown_variables(p);
    if (!variables)
        return polyinv_mul(p->arena, poly, poly);
    size_t variable = (size_t)__builtin_ctzll(variables);
    const polyinv_poly *sum = polyinv_integer(p->arena, 0);
    for (unsigned power = 0; power <= poly_degree_in(poly, variable); power++) {
        const polyinv_poly *coefficient = poly_coefficient_of(p->arena, poly, variable, power);
        sum = polyinv_add(p->arena, sum, squared_norm(p, coefficient));
        reader_limit_memory(p->reader, p->token->position);
    }
    return sum;
}

static void parse_desired_assertion(parser *p, polyinv_atom template) {
    polyinv_position position = p->token->position;
    const polyinv_poly *desired = parse_atom_of_template(p).poly;
    const polyinv_poly *difference = polyinv_sub(p->arena, template.poly, desired);
    if (desired->support & unknown_variables(p) || !difference)
        reader_refuse(p->reader, position, "expected a desired assertion without unknowns");
    add_to_objective(p, squared_norm(p, difference));
}

void parse_template(parser *p, flow_node *place) {
    do {
        polyinv_atom template = parse_atom_of_template(p);
        POLYINV_PUSH(p->arena, place->templates, place->template_count, template);
        p->used_unknowns |= template.poly->support;
        if (token_spells(p->token, "near")) {
            p->token++;
            parse_desired_assertion(p, template);
        }
    } while (parser_accept(p, "and"));
}

void finish_templates(parser *p, polyinv_position position) {
    polyinv_cfg *cfg = p->reader->cfg;
    const polyinv_poly *values[POLYINV_MAX_VARIABLES] = {0};
    for (size_t k = 0; k < cfg->unknown_count; k++) {
        values[unknown_variable(k)] = polyinv_symbol(p->arena, k);
        if (!(p->used_unknowns & variable_bit(unknown_variable(k))))
            reader_refuse(p->reader, position,
                          polyinv_format(p->arena, "expected a template that uses the unknown '%s'",
                                         cfg->unknown_names[k]));
    }
    cfg->objective = polyinv_substitute(p->arena, p->objective, values, POLYINV_MAX_VARIABLES);
}
