#include "replay/start.h"

enum { ARGUMENT_ALIGNMENT = 64, FUEL_FOR_A_RUN = 40 };

static LLVMTypeKind kind_of(LLVMValueRef v) {
    return LLVMGetTypeKind(LLVMTypeOf(v));
}

/* Without debug information, integers are shown as signed and nothing is known of pointers. */
static source_parameter *parameters_from_ir(machine *m, LLVMValueRef function, unsigned first) {
    source_parameter *list = POLYINV_NEW(m->arena, source_parameter, LLVMCountParams(function));
    for (unsigned i = first; i < LLVMCountParams(function); i++) {
        LLVMValueRef parameter = LLVMGetParam(function, i);
        source_parameter *about = &list[i - first];
        unsigned width = scalar_width(m, LLVMTypeOf(parameter));
        about->name = *symbol_name(parameter) ? symbol_name(parameter) : NULL;
        about->passing = kind_of(parameter) == LLVMPointerTypeKind ? PASSES_POINTER : PASSES_NUMBER;
        source_number number = {.width = width,
                                .is_float = is_float_type(LLVMTypeOf(parameter)),
                                .is_unsigned =
                                    width == 1 || attribute_on(function, i + 1, "zeroext")};
        about->number_count = about->passing == PASSES_NUMBER;
        about->numbers = polyinv_duplicate(m->arena, &number, 1, sizeof number);
    }
    return list;
}

static input_source *sources_for(machine *m, const source_parameter *about) {
    input_source *sources = POLYINV_NEW(m->arena, input_source, about->number_count);
    for (size_t i = 0; i < about->number_count; i++) {
        const source_number *number = &about->numbers[i];
        sources[i] =
            (input_source){.name = number->member,
                           .role = about->passing == PASSES_NUMBER ? INPUT_ARGUMENT : INPUT_ELEMENT,
                           .width = number->width,
                           .is_float = number->is_float,
                           .is_unsigned = number->is_unsigned,
                           .limit = number->limit};
    }
    return sources;
}

static bool bind_number(const machine *m, input_source *source, LLVMValueRef parameter) {
    unsigned width = scalar_width(m, LLVMTypeOf(parameter));
    if (width == 1 && source->limit == 2)
        source->width = 1;
    return width && width == source->width && kind_of(parameter) != LLVMPointerTypeKind &&
           is_float_type(LLVMTypeOf(parameter)) == source->is_float;
}

/* The length of a slice is an argument like any other, and is drawn like one. */
static bool bind_pointer(machine *m, start_parameter *p, LLVMValueRef function, unsigned index) {
    LLVMAttributeRef readable = attribute_on(function, index + 1, "dereferenceable");
    bool is_slice = p->about.passing == PASSES_SLICE;
    p->opaque_size = readable ? LLVMGetEnumAttributeValue(readable) : 1;
    if (p->about.length > LONGEST_ARRAY)
        p->about.number_count = 0;
    if (p->about.number_count && !p->about.length) {
        p->length = POLYINV_NEW(m->arena, input_source, 1);
        *p->length = (input_source){.role = is_slice ? INPUT_ARGUMENT : INPUT_LENGTH,
                                    .width = m->address_width,
                                    .is_unsigned = true,
                                    .limit = LONGEST_ARRAY + 1};
    }
    return kind_of(LLVMGetParam(function, index)) == LLVMPointerTypeKind &&
           scalar_width(m, LLVMTypeOf(LLVMGetParam(function, index))) &&
           !attribute_on(function, index + 1, "byval") &&
           (!is_slice || bind_number(m, p->length, LLVMGetParam(function, index + 1)));
}

/* Fails unless each parameter of the source is plainly one of the IR's, or two for a slice. */
static bool bind_parameters(machine *m, start_point *start, const source_parameter *list,
                            unsigned index) {
    LLVMValueRef function = start->procedure->function;
    for (size_t i = 0; i < start->parameter_count; i++) {
        start_parameter *p = &start->parameters[i];
        *p = (start_parameter){.about = list[i], .sources = sources_for(m, &list[i])};
        p->is_one = i == 0 && strcmp(symbol_name(function), "main") == 0;
        if (!p->about.name)
            p->about.name = polyinv_format(m->arena, "%%%zu", i);
        unsigned end = index + 1 + (p->about.passing == PASSES_SLICE);
        if (p->about.passing == PASSES_OTHER || end > LLVMCountParams(function) ||
            !(p->about.passing == PASSES_NUMBER
                  ? bind_number(m, p->sources, LLVMGetParam(function, index))
                  : !p->is_one && bind_pointer(m, p, function, index)))
            return false;
        index = end;
    }
    return index == LLVMCountParams(function);
}

start_point *start_point_at(machine *m, LLVMValueRef function) {
    LLVMLinkage linkage = LLVMGetLinkage(function);
    procedure *p = procedure_of(m, function);
    if (p->kind != CALLEE_DEFINED || is_assertion_wrapper(function) ||
        (linkage != LLVMExternalLinkage && linkage != LLVMWeakODRLinkage) ||
        query_is_private_member(function) || LLVMCountParams(function) > MOST_SCALARS)
        return NULL;
    start_point *start = POLYINV_NEW(m->arena, start_point, 1);
    LLVMAttributeRef hidden = LLVMCountParams(function) ? attribute_on(function, 1, "sret") : NULL;
    unsigned first = hidden != NULL;
    start->procedure = p;
    if (hidden &&
        !(start->result_size = LLVMABISizeOfType(m->layout, LLVMGetTypeAttributeValue(hidden))))
        return NULL;
    const source_parameter *list = query_parameters(m->arena, function, &start->parameter_count);
    if (!list) {
        list = parameters_from_ir(m, function, first);
        start->parameter_count = LLVMCountParams(function) - first;
    }
    start->parameters = POLYINV_NEW(m->arena, start_parameter, start->parameter_count);
    return bind_parameters(m, start, list, first) ? start : NULL;
}

/* C has no array of no elements, but Rust has an empty slice. */
static bool make_array(machine *m, const start_parameter *p, value *pointer, value *length) {
    *length = known_value(p->about.length);
    if ((p->length && !machine_input(m, p->length, length)) ||
        (!length->bits && p->about.passing != PASSES_SLICE))
        return false;
    word size = length->bits * p->about.element_size;
    if (!memory_allocate(m, pointer, OBJECT_ARGUMENT, size, ARGUMENT_ALIGNMENT))
        return false;
    for (value element = *pointer; element.bits < size; element.bits += p->about.element_size)
        for (size_t i = 0; i < p->about.number_count; i++) {
            const source_number *number = &p->about.numbers[i];
            value place = address_value(element.object, element.bits + number->offset), v;
            memory_cell *cells = memory_access(m, place, bytes_in(number->width), 1, true);
            if (!cells || !machine_input(m, &p->sources[i], &v))
                return false;
            cells_write(cells, v, number->width);
        }
    return true;
}

static bool make_arguments(machine *m, const start_point *start) {
    value *next = m->transfer, length;
    if (start->result_size &&
        !memory_allocate(m, next++, OBJECT_ARGUMENT, start->result_size, ARGUMENT_ALIGNMENT))
        return false;
    for (size_t i = 0; i < start->parameter_count; i++) {
        const start_parameter *p = &start->parameters[i];
        bool is_made = true;
        if (p->is_one)
            *next++ = known_value(1);
        else if (p->about.passing == PASSES_NUMBER)
            is_made = machine_input(m, p->sources, next++);
        else if (p->about.number_count)
            is_made = make_array(m, p, next++, &length);
        else
            is_made = memory_allocate(m, next++, OBJECT_OPAQUE, p->opaque_size, ARGUMENT_ALIGNMENT);
        if (!is_made)
            return false;
        if (p->about.passing == PASSES_SLICE)
            *next++ = length;
    }
    return true;
}

int64_t run_from(machine *m, const start_point *start, const tape *plan, bool invents,
                 int64_t fuel) {
    machine_restart(m, plan, invents, fuel);
    if (make_arguments(m, start))
        evaluate_call(m, start->procedure, NULL, LLVMCountParams(start->procedure->function));
    return fuel - m->fuel + FUEL_FOR_A_RUN;
}

static const char *joined(polyinv_arena *arena, const char *const *texts, size_t count) {
    size_t size = sizeof "{}";
    for (size_t i = 0; i < count; i++)
        size += strlen(texts[i]) + strlen(", ");
    char *text = POLYINV_NEW(arena, char, size), *end = stpcpy(text, "{");
    for (size_t i = 0; i < count; i++)
        end = stpcpy(stpcpy(end, i ? ", " : ""), texts[i]);
    *end = '}';
    return text;
}

static const char *element_text(polyinv_arena *arena, const start_parameter *p,
                                const input_entry **next) {
    if (!p->sources->name)
        return input_text(arena, *(*next)++);
    const char **members = POLYINV_NEW(arena, const char *, p->about.number_count);
    for (size_t i = 0; i < p->about.number_count; i++)
        members[i] =
            polyinv_format(arena, ".%s = %s", p->sources[i].name, input_text(arena, *(*next)++));
    return joined(arena, members, p->about.number_count);
}

/* Reads the entries in the order in which make_arguments took them. */
static const char *argument_text(polyinv_arena *arena, const start_parameter *p,
                                 const input_entry **next) {
    if (p->is_one)
        return "1";
    if (p->about.passing == PASSES_NUMBER)
        return input_text(arena, *(*next)++);
    if (!p->about.number_count)
        return "non-null";
    size_t length = p->length ? (*next)++->bits : p->about.length;
    const char **elements = POLYINV_NEW(arena, const char *, length);
    for (size_t i = 0; i < length; i++)
        elements[i] = element_text(arena, p, next);
    return joined(arena, elements, length);
}

const polyinv_witness *describe_run(polyinv_arena *arena, const start_point *start,
                                    const tape *inputs) {
    polyinv_witness *witness = POLYINV_NEW(arena, polyinv_witness, 1);
    const input_entry *next = inputs->entries;
    witness->function = query_function_name(arena, start->procedure->function);
    for (size_t i = 0; i < start->parameter_count; i++) {
        const start_parameter *p = &start->parameters[i];
        polyinv_binding input = {polyinv_format(arena, "%s", p->about.name),
                                 argument_text(arena, p, &next)};
        POLYINV_PUSH(arena, witness->inputs, witness->input_count, input);
    }
    for (size_t i = 0; i < inputs->count; i++) {
        input_entry entry = inputs->entries[i];
        if (entry.source->role == INPUT_CHOICE)
            POLYINV_PUSH(arena, witness->choices, witness->choice_count,
                         (polyinv_binding){polyinv_format(arena, "%s", entry.source->name),
                                           input_text(arena, entry)});
    }
    return witness;
}
