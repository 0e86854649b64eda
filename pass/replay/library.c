/* The library functions that runs may call, and how to tell the rest from the user's own. */
#include <ctype.h>
#include <dlfcn.h>

#include "replay/machine.h"

static bool has_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Only looks the name up: nothing is called. */
static bool is_defined_in(const char *library, const char *name) {
    void *handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    bool is_defined = dlsym(handle ? handle : RTLD_DEFAULT, name);
    if (handle)
        dlclose(handle);
    return is_defined;
}

bool is_library_name(const char *name) {
    if (has_prefix(name, "__VERIFIER_nondet_"))
        return false;
    if (has_prefix(name, "_Z")) {
        const char *first = name + (name[2] == 'N' ? 3 : 2);
        return !isdigit((unsigned char)*first) || strstr(name, "17h") ||
               first[strspn(first, "0123456789")] == '_';
    }
    return !isalpha((unsigned char)name[0]) || strchr(name, '.') ||
           is_defined_in("libc.so.6", name) || is_defined_in("libm.so.6", name);
}

static bool has_shape(const call_site *call, size_t arguments, size_t results) {
    return call->argument_count == arguments && call->result_count == results;
}

/* Allocations succeed, but only the small ones: a run that needs a large one is abandoned. */
static bool allocate(machine *m, const call_site *call, value size, object_kind kind, value *out) {
    return LLVMGetTypeKind(LLVMTypeOf(call->instruction)) == LLVMPointerTypeKind &&
           size.state == VALUE_KNOWN && size.bits &&
           memory_allocate(m, out, kind, size.bits, m->address_width / 4);
}

static bool model_malloc(machine *m, const call_site *call, const value *arguments, value *out) {
    return has_shape(call, 1, 1) && allocate(m, call, arguments[0], OBJECT_MALLOC, out);
}

static bool model_new(machine *m, const call_site *call, const value *arguments, value *out) {
    return has_shape(call, 1, 1) && allocate(m, call, arguments[0], OBJECT_NEW, out);
}

static bool model_new_array(machine *m, const call_site *call, const value *arguments, value *out) {
    return has_shape(call, 1, 1) && allocate(m, call, arguments[0], OBJECT_NEW_ARRAY, out);
}

static bool model_calloc(machine *m, const call_site *call, const value *arguments, value *out) {
    value size = known_value(0);
    return has_shape(call, 2, 1) && (arguments[0].state | arguments[1].state) == VALUE_KNOWN &&
           !__builtin_mul_overflow(arguments[0].bits, arguments[1].bits, &size.bits) &&
           allocate(m, call, size, OBJECT_MALLOC, out) &&
           memory_fill(m, *out, known_value(0), size.bits);
}

static bool release(machine *m, const call_site *call, const value *arguments, object_kind kind) {
    if (!call->argument_count || call->result_count || m->aside_depth || arguments[0].bits)
        return false;
    if (arguments[0].state == VALUE_KNOWN)
        return true;
    memory_object *object = memory_object_at(m, arguments[0]);
    if (!object || object->kind != kind ||
        (call->argument_count > 1 &&
         (arguments[1].state != VALUE_KNOWN || arguments[1].bits != object->size)))
        return false;
    object->is_alive = false;
    return true;
}

static bool model_free(machine *m, const call_site *call, const value *arguments, value *out) {
    (void)out;
    return release(m, call, arguments, OBJECT_MALLOC);
}

static bool model_delete(machine *m, const call_site *call, const value *arguments, value *out) {
    (void)out;
    return release(m, call, arguments, OBJECT_NEW);
}

static bool model_delete_array(machine *m, const call_site *call, const value *arguments,
                               value *out) {
    (void)out;
    return release(m, call, arguments, OBJECT_NEW_ARRAY);
}

/* The cells of a string that is known up to and with its terminator, or NULL. */
static const memory_cell *string_at(machine *m, value address, size_t *length) {
    const memory_object *object = memory_object_at(m, address);
    const memory_cell *cells = memory_access(m, address, 1, 1, false);
    for (*length = 0; cells && *length < object->size - address.bits; ++*length, m->fuel--) {
        if (cells[*length].state != VALUE_KNOWN)
            return NULL;
        if (!cells[*length].byte)
            return cells;
    }
    return NULL;
}

static bool model_strlen(machine *m, const call_site *call, const value *arguments, value *out) {
    size_t length;
    if (!has_shape(call, 1, 1) || !string_at(m, arguments[0], &length) ||
        scalar_width(m, LLVMTypeOf(call->instruction)) != m->address_width)
        return false;
    *out = known_value(length);
    return true;
}

/* Output changes nothing that the program sees, but for a result that says whether it worked. */
static bool model_puts(machine *m, const call_site *call, const value *arguments, value *out) {
    size_t length;
    *out = lost_value();
    return has_shape(call, 1, 1) && string_at(m, arguments[0], &length);
}

static bool model_putchar(machine *m, const call_site *call, const value *arguments, value *out) {
    (void)m;
    *out = lost_value();
    return has_shape(call, 1, 1) && arguments[0].state == VALUE_KNOWN;
}

static bool suits_conversion(machine *m, char letter, unsigned longs, LLVMTypeRef type, value v) {
    size_t length;
    if (letter == 's')
        return !longs && string_at(m, v, &length);
    if (strchr("aAeEfFgG", letter))
        return LLVMGetTypeKind(type) == LLVMDoubleTypeKind && v.state < VALUE_POISON;
    unsigned width = longs > 1 ? 64 : longs ? m->address_width : 32;
    return strchr("cdiouxX", letter) && LLVMGetTypeKind(type) == LLVMIntegerTypeKind &&
           LLVMGetIntTypeWidth(type) == width && v.state == VALUE_KNOWN;
}

static bool model_printf(machine *m, const call_site *call, const value *arguments, value *out) {
    size_t length, next = 1;
    const memory_cell *format = call->argument_count ? string_at(m, arguments[0], &length) : NULL;
    if (!format || call->result_count != 1 ||
        call->argument_count != LLVMGetNumArgOperands(call->instruction))
        return false;
    for (size_t i = 0; i < length; i++) {
        if (format[i].byte != '%')
            continue;
        if (format[++i].byte == '%')
            continue;
        unsigned longs = 0;
        for (; i < length && strchr("-+ #.0123456789hlz", format[i].byte); i++)
            longs += format[i].byte == 'l' || format[i].byte == 'z';
        if (i == length || next == call->argument_count ||
            !suits_conversion(m, (char)format[i].byte, longs,
                              LLVMTypeOf(LLVMGetOperand(call->instruction, next)), arguments[next]))
            return false;
        next++;
    }
    *out = lost_value();
    return true;
}

library_model *model_of(const char *name) {
    static const struct {
        const char *name;
        library_model *model;
    } models[] = {
        {"malloc", model_malloc},  {"calloc", model_calloc},       {"free", model_free},
        {"_Znwm", model_new},      {"_Znam", model_new_array},     {"_ZdlPv", model_delete},
        {"_ZdlPvm", model_delete}, {"_ZdaPv", model_delete_array}, {"_ZdaPvm", model_delete_array},
        {"strlen", model_strlen},  {"puts", model_puts},           {"putchar", model_putchar},
        {"printf", model_printf}};
    for (size_t i = 0; i < ROWS_IN(models); i++)
        if (strcmp(name, models[i].name) == 0)
            return models[i].model;
    return NULL;
}
