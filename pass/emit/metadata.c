/* Writes facts as !polyinv metadata, in the format of docs/metadata.md. */
#include "emit/emit.h"

enum { METADATA_FORMAT = 1 };

typedef struct {
    const emitter *out;
    unsigned tag_kind;
    size_t tag_count;
} writer;

static LLVMMetadataRef list(const emitter *out, LLVMMetadataRef *items, size_t count) {
    return LLVMMDNodeInContext2(out->context, items, count);
}

/* Metadata cannot refer to an instruction, so the instruction carries a number. */
static LLVMMetadataRef tag_of(writer *to, LLVMValueRef instruction) {
    LLVMValueRef tag = LLVMGetMetadata(instruction, to->tag_kind);
    if (!tag) {
        LLVMMetadataRef number = metadata_number(to->out, to->tag_count++);
        tag = LLVMMetadataAsValue(to->out->context, list(to->out, &number, 1));
        LLVMSetMetadata(instruction, to->tag_kind, tag);
    }
    LLVMValueRef number = NULL;
    LLVMGetMDNodeOperands(tag, &number);
    return LLVMValueAsMetadata(number);
}

static size_t argument_number(LLVMValueRef argument) {
    size_t number = 0;
    while ((argument = LLVMGetPreviousParam(argument)))
        number++;
    return number;
}

static LLVMMetadataRef variable_node(writer *to, const polyinv_ir_variable *variable) {
    static const char *const views[] = {"signed", "unsigned", "modular"};
    const emitter *out = to->out;
    LLVMValueRef value = variable->value;
    const char *holder = "none";
    LLVMMetadataRef which = metadata_number(out, 0);
    if (variable->is_result) {
        holder = "result";
    } else if (value && LLVMIsAInstruction(value)) {
        holder = variable->slot_type ? "slot" : "value";
        which = tag_of(to, value);
    } else if (value && !variable->slot_type && LLVMIsAArgument(value)) {
        holder = "argument";
        which = metadata_number(out, argument_number(value));
    } else if (value && (LLVMIsAConstantInt(value) || LLVMIsAConstantFP(value))) {
        holder = "constant";
        which = LLVMValueAsMetadata(value);
    }
    LLVMValueRef defined = LLVMConstInt(LLVMInt1TypeInContext(out->context), variable->defined, 0);
    return METADATA_TUPLE(
        out, metadata_text(out, variable->name),
        metadata_text(out, variable->sort == POLYINV_REAL ? "real" : views[variable->view]),
        metadata_number(out, variable->width), metadata_text(out, holder), which,
        LLVMValueAsMetadata(defined));
}

static LLVMMetadataRef term_node(const emitter *out, const polyinv_ir_term *term) {
    LLVMMetadataRef items[1 + POLYINV_MAX_DEGREE] = {metadata_text(out, term->coefficient)};
    for (size_t i = 0; i < term->degree; i++)
        items[1 + i] = metadata_number(out, term->factors[i]);
    return list(out, items, 1 + term->degree);
}

static LLVMMetadataRef fact_node(const emitter *out, const polyinv_ir_fact *fact) {
    static const char *const relations[] = {"==", ">=", ">", "!="};
    LLVMMetadataRef *terms = POLYINV_NEW(out->arena, LLVMMetadataRef, fact->term_count);
    for (size_t i = 0; i < fact->term_count; i++)
        terms[i] = term_node(out, &fact->terms[i]);
    return METADATA_TUPLE(out, metadata_text(out, fact->text), list(out, terms, fact->term_count),
                          metadata_text(out, relations[fact->relation]),
                          metadata_text(out, polyinv_method_name(fact->method)));
}

static LLVMMetadataRef site_node(writer *to, const polyinv_ir_site *site) {
    static const char *const kinds[] = {"pre", "post", "loop", "join", "label", "bound"};
    static const char *const models[] = {"machine", "real", "bounded", "real,bounded"};
    const emitter *out = to->out;
    LLVMMetadataRef block = NULL;
    if (site->kind != POLYINV_PRE && site->kind != POLYINV_POST)
        block = tag_of(to, LLVMGetBasicBlockTerminator(site->block));
    LLVMMetadataRef variables[POLYINV_MAX_VARIABLES];
    for (size_t i = 0; i < site->variable_count; i++)
        variables[i] = variable_node(to, &site->variables[i]);
    LLVMMetadataRef *facts = POLYINV_NEW(out->arena, LLVMMetadataRef, site->fact_count);
    for (size_t i = 0; i < site->fact_count; i++)
        facts[i] = fact_node(out, &site->facts[i]);
    LLVMMetadataRef position = METADATA_TUPLE(out, metadata_text(out, site->position.file),
                                              metadata_number(out, site->position.line),
                                              metadata_number(out, site->position.column));
    return METADATA_TUPLE(out, metadata_text(out, kinds[site->kind]), block,
                          metadata_text(out, models[site->idealisations]), position,
                          list(out, variables, site->variable_count),
                          list(out, facts, site->fact_count));
}

void emit_metadata(const emitter *out, function_sites sites) {
    writer to = {out, metadata_kind(out, "polyinv.tag"), 0};
    unsigned kind = metadata_kind(out, "polyinv");
    LLVMGlobalEraseMetadata(sites.function, kind);
    EACH_INSTRUCTION(instruction, sites.function) {
        LLVMSetMetadata(instruction, to.tag_kind, NULL);
    }
    if (!sites.count)
        return;
    LLVMMetadataRef *items = POLYINV_NEW(out->arena, LLVMMetadataRef, 1 + sites.count);
    items[0] = metadata_number(out, METADATA_FORMAT);
    for (size_t i = 0; i < sites.count; i++)
        items[1 + i] = site_node(&to, &sites.sites[i]);
    LLVMGlobalSetMetadata(sites.function, kind, list(out, items, 1 + sites.count));
}
