#include "putinar/system.h"

#include "putinar/basis.h"

enum { MOST_UNKNOWNS = 6000, MOST_ENTRIES = 400000, MOST_CONSTANT_BITS = 30 };

/* Where scaling the templates cannot widen a margin, this small one is asked for. A lambda on a
 * strict template is itself a margin, however small, so it counts for more. */
enum { SMALL_MARGIN_EXPONENT = -12, LAMBDA_WEIGHT = 1024 };

typedef struct {
    polyinv_arena *arena;
    quadratic_system *system;
    size_t entry_count;
    long margin_exponent;
    /* Of the current pair: */
    size_t pair, first_row;
    const scaling *scale;
    monomial_table monomials; /* numbers the rows from `first_row` */
} system_builder;

/* A polynomial in the solver's units. */
typedef struct {
    size_t count;
    monomial *monomials;
    fmpq *coefficients, *doubled;
} scaled_poly;

static scaled_poly scaled(const system_builder *b, const polyinv_poly *p, long normal) {
    size_t count = poly_length(p);
    scaled_poly result = {count, POLYINV_NEW(b->arena, monomial, count),
                          arena_rationals(b->arena, count), arena_rationals(b->arena, count)};
    for (size_t i = 0; i < count; i++) {
        poly_term_monomial(&result.monomials[i], p, i);
        poly_term_coefficient(result.coefficients + i, p, i);
        rational_shift(result.coefficients + i, result.coefficients + i,
                       scaling_of_monomial(b->scale, &result.monomials[i]) - normal);
        fmpq_mul_2exp(result.doubled + i, result.coefficients + i, 1);
    }
    return result;
}

static void add_entry(system_builder *b, size_t row, system_entry entry) {
    quadratic_system *system = b->system;
    if (row == system->row_count)
        POLYINV_PUSH(b->arena, system->rows, system->row_count, (system_row){.pair = b->pair});
    POLYINV_PUSH(b->arena, system->rows[row].entries, system->rows[row].count, entry);
    b->entry_count++;
}

/* Adds unknown * lambda * factor * p, where `entry` has the first two and p's coefficients. */
static void add_multiple(system_builder *b, system_entry entry, const monomial *factor,
                         const scaled_poly *p) {
    for (size_t i = 0; i < p->count; i++, entry.coefficient++) {
        monomial m = monomial_product(factor, &p->monomials[i]);
        add_entry(b, b->first_row + monomial_number(&b->monomials, &m), entry);
    }
}

static gram_block add_block(system_builder *b, size_t size) {
    gram_block block = {size, b->system->unknown_count, b->pair};
    b->system->unknown_count += size * (size + 1) / 2;
    POLYINV_PUSH(b->arena, b->system->blocks, b->system->block_count, block);
    return block;
}

/* A goal between integers may hold by a margin of 1 only, however large its constant is. */
static long normal_of(const system_builder *b, const constraint_pair *pair,
                      const identity_term *term) {
    const polyinv_poly *p = term->product;
    bool integer_goal = term->factor_count == 1 && term->factors[0] == pair->negation &&
                        p->degree > 0 && !(p->support & ~pair->integers);
    long whole = scaling_of_poly(b->scale, p);
    long varying =
        integer_goal ? scaling_of_poly(b->scale, poly_without_constant(b->arena, p)) : whole;
    return FLINT_MAX(varying, whole - MOST_CONSTANT_BITS);
}

static void add_known_term(system_builder *b, const constraint_pair *pair, identity_term *term) {
    term->normal = normal_of(b, pair, term);
    term->first = b->system->unknown_count;
    scaled_poly p = scaled(b, term->product, term->normal);
    if (term->any_sign) {
        for (size_t i = 0; i < term->basis_size; i++)
            add_multiple(b,
                         (system_entry){b->system->unknown_count++, POLYINV_NONE, p.coefficients},
                         &term->basis[i], &p);
        return;
    }
    gram_block block = add_block(b, term->basis_size);
    for (size_t i = 0; i < block.size; i++) {
        for (size_t j = 0; j <= i; j++) {
            monomial factor = monomial_product(&term->basis[i], &term->basis[j]);
            system_entry entry = {gram_unknown(block, i, j), POLYINV_NONE,
                                  i == j ? p.coefficients : p.doubled};
            add_multiple(b, entry, &factor, &p);
        }
    }
}

static bool add_open_part(system_builder *b, const identity_term *term, template_part part) {
    const polyinv_poly *product = polyinv_mul(b->arena, term->product, part.poly);
    if (!product)
        return false;
    scaled_poly p = scaled(b, product, term->normal);
    for (size_t i = 0; i < term->basis_size; i++) {
        size_t lambda = term->role == ROLE_ONE ? POLYINV_NONE : term->first + i;
        add_multiple(b, (system_entry){part.unknown, lambda, p.coefficients}, &term->basis[i], &p);
    }
    return true;
}

static bool add_open_term(system_builder *b, identity_term *term, const template_atom *atom) {
    quadratic_system *system = b->system;
    term->normal = scaling_of_poly(b->scale, term->product);
    term->first = system->lambda_count;
    for (size_t i = 0; term->role != ROLE_ONE && i < term->basis_size; i++)
        POLYINV_PUSH(b->arena, system->lambdas, system->lambda_count,
                     (system_lambda){i ? ROLE_SPARE : term->role, term->any_sign});
    bool fitting = add_open_part(b, term, (template_part){POLYINV_NONE, atom->known});
    for (size_t i = 0; fitting && i < atom->part_count; i++)
        fitting = add_open_part(b, term, atom->parts[i]);
    return fitting;
}

/* An identity refutes its pair only if some strict term has a positive multiplier. This is the
 * paper's positivity witness: their sum must reach a margin, which also rules out the solution 0.
 */
static void add_margin(system_builder *b, const identity *shape) {
    const identity_term *end = shape->terms + shape->term_count;
    for (const identity_term *term = shape->terms; term < end; term++)
        if (term->strict && term->role == ROLE_ONE)
            return;
    fmpq *numbers = arena_rationals(b->arena, 4);
    fmpq_set_si(numbers, 1, 1);
    fmpq_set_si(numbers + 1, LAMBDA_WEIGHT, 1);
    fmpq_set_si(numbers + 2, -1, 1);
    rational_shift(numbers + 3, numbers + 2, b->margin_exponent);
    size_t row = b->system->row_count;
    add_entry(b, row, (system_entry){add_block(b, 1).first, POLYINV_NONE, numbers + 2});
    add_entry(b, row, (system_entry){POLYINV_NONE, POLYINV_NONE, numbers + 3});
    b->system->rows[row].is_margin = true;
    for (const identity_term *term = shape->terms; term < end; term++) {
        if (term->strict && term->open_factor != POLYINV_NONE)
            add_entry(b, row, (system_entry){POLYINV_NONE, term->first, numbers + 1});
        else if (term->strict && !term->any_sign)
            add_entry(b, row, (system_entry){term->first, POLYINV_NONE, numbers});
    }
}

static bool add_identity(system_builder *b, identity *shape) {
    b->first_row = b->system->row_count;
    b->scale = &shape->pair->scale;
    b->monomials = (monomial_table){.arena = b->arena};
    for (identity_term *term = shape->terms; term < shape->terms + shape->term_count; term++) {
        if (term->open_factor == POLYINV_NONE)
            add_known_term(b, shape->pair, term);
        else if (!add_open_term(b, term, &shape->pair->hypotheses[term->open_factor].atom))
            return false;
        if (b->system->unknown_count > MOST_UNKNOWNS || b->entry_count > MOST_ENTRIES)
            return false;
    }
    add_margin(b, shape);
    return true;
}

/* Drops the row's vanished entries. Returns whether the rest are diagonal and of one sign. */
static bool forces_zero(const quadratic_system *system, system_row *row,
                        const size_t *diagonal_of) {
    size_t kept = 0;
    bool forces = true;
    for (size_t i = 0; i < row->count; i++) {
        system_entry entry = row->entries[i];
        if (entry.unknown != POLYINV_NONE && system->vanishes[entry.unknown])
            continue;
        row->entries[kept++] = entry;
        forces = forces && entry.unknown != POLYINV_NONE && diagonal_of[entry.unknown] &&
                 fmpq_sgn(entry.coefficient) == fmpq_sgn(row->entries[0].coefficient);
    }
    row->count = kept;
    return forces && kept > 0;
}

/* A diagonal entry that is 0 takes its row and column along. */
static void vanish(quadratic_system *system, gram_block block, size_t diagonal) {
    for (size_t i = 0; i < block.size; i++)
        for (size_t j = 0; gram_unknown(block, i, i) == diagonal && j < block.size; j++)
            system->vanishes[gram_unknown(block, i, j)] = true;
}

/* Takes out the monomials of a basis whose square nothing can cancel, and the empty rows. */
static void prune(polyinv_arena *arena, quadratic_system *system) {
    size_t *diagonal_of = POLYINV_NEW(arena, size_t, system->unknown_count); /* a block, plus 1 */
    for (size_t k = 0; k < system->block_count; k++)
        for (size_t i = 0; i < system->blocks[k].size; i++)
            diagonal_of[gram_unknown(system->blocks[k], i, i)] = k + 1;
    system->vanishes = POLYINV_NEW(arena, bool, system->unknown_count);
    for (bool changed = true; changed;) {
        changed = false;
        for (system_row *row = system->rows; row < system->rows + system->row_count; row++) {
            if (!forces_zero(system, row, diagonal_of))
                continue;
            changed = true;
            for (const system_entry *e = row->entries; e < row->entries + row->count; e++)
                vanish(system, system->blocks[diagonal_of[e->unknown] - 1], e->unknown);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < system->row_count; i++)
        if (system->rows[i].count)
            system->rows[kept++] = system->rows[i];
    system->row_count = kept;
}

/* Whether the solutions form a cone: no template has a fixed part. */
static bool is_homogeneous(pair_list pairs) {
    for (const constraint_pair *pair = pairs.pairs; pair < pairs.pairs + pairs.count; pair++)
        for (size_t i = 0; i < pair->count; i++)
            if (pair->hypotheses[i].atom.part_count &&
                (pair->hypotheses[i].atom.given || !poly_is_zero(pair->hypotheses[i].atom.known)))
                return false;
    return true;
}

bool system_of_pairs(quadratic_system *system, polyinv_arena *arena, pair_list pairs,
                     size_t template_unknown_count, proof_effort effort, work_budget *budget) {
    *system = (quadratic_system){.unknown_count = template_unknown_count,
                                 .template_unknown_count = template_unknown_count,
                                 .identity_count = pairs.count,
                                 .identities = POLYINV_NEW(arena, identity, pairs.count)};
    system_builder b = {.arena = arena, .system = system};
    system->homogeneous = is_homogeneous(pairs);
    b.margin_exponent = system->homogeneous ? 0 : SMALL_MARGIN_EXPONENT;
    bool fitting = true;
    for (; fitting && b.pair < pairs.count; b.pair++) {
        const constraint_pair *pair = &pairs.pairs[b.pair];
        const template_atom *last = &pair->hypotheses[pair->negation].atom;
        bool equality = last->part_count && last->relation == POLYINV_NE;
        identity *shape = &system->identities[b.pair];
        fitting = (equality ? identity_of_equality : identity_of_inequality)(shape, arena, pair,
                                                                             effort, budget) &&
                  add_identity(&b, shape);
    }
    if (!budget_spend(budget, b.entry_count / 2) || !fitting)
        return false;
    system->in_block = POLYINV_NEW(arena, bool, system->unknown_count);
    for (const gram_block *block = system->blocks; block < system->blocks + system->block_count;
         block++)
        for (size_t i = 0; i < block->size * (block->size + 1) / 2; i++)
            system->in_block[block->first + i] = true;
    prune(arena, system);
    budget_note_system(budget, system->unknown_count + system->lambda_count, system->row_count);
    return true;
}

void system_pin(polyinv_arena *arena, quadratic_system *system, size_t unknown,
                const fmpq_t value) {
    fmpq *numbers = arena_rationals(arena, 2);
    fmpq_one(numbers);
    fmpq_neg(numbers + 1, value);
    system_entry entries[] = {{unknown, POLYINV_NONE, numbers},
                              {POLYINV_NONE, POLYINV_NONE, numbers + 1}};
    system_row *rows = POLYINV_NEW(arena, system_row, system->row_count + 1);
    rows[0] =
        (system_row){.count = 2, .entries = polyinv_duplicate(arena, entries, 2, sizeof *entries)};
    for (size_t i = 0; i < system->row_count; i++)
        rows[i + 1] = system->rows[i];
    system->rows = rows;
    system->row_count++;
}

fmpq *system_guess_lambdas(polyinv_arena *arena, const quadratic_system *system,
                           const fmpq_t rate) {
    fmpq *values = arena_rationals(arena, system->lambda_count);
    for (size_t i = 0; i < system->lambda_count; i++) {
        if (system->lambdas[i].role == ROLE_CYCLIC)
            fmpq_set(values + i, rate);
        else if (system->lambdas[i].role != ROLE_SPARE)
            fmpq_one(values + i);
        if (system->lambdas[i].role == ROLE_OUTER) { /* 1 + 2*(1 - rate) */
            fmpq_mul_si(values + i, rate, -2);
            fmpq_add_si(values + i, values + i, 3);
        }
    }
    return values;
}

bool system_has_role(const quadratic_system *system, hypothesis_role role) {
    for (size_t i = 0; i < system->lambda_count; i++)
        if (system->lambdas[i].role == role)
            return true;
    return false;
}
