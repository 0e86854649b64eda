/* The text of POLYINV_ENSURES is refused with a message, or becomes a goal of its function. */
#include <llvm-c/IRReader.h>
#include <string.h>

#include "lift/claim.h"
#include "lift/lift.h"
#include "target.h"

#define MODULE_TEXT                                                                                \
    "@llvm.global.annotations = appending global [1 x {ptr, ptr, ptr, i32, ptr}]\n"                \
    "    [{ptr, ptr, ptr, i32, ptr} {ptr @f, ptr @text, ptr @text, i32 1, ptr null}]\n"            \
    "@text = constant [%zu x i8] c\"polyinv.ensures %s\\00\"\n"                                    \
    "define i32 @f(i32 noundef %%n, i32 noundef %%m, double noundef %%x) {\n"                      \
    "  %%sum = add nsw i32 %%n, %%m\n"                                                             \
    "  ret i32 %%sum\n"                                                                            \
    "}\n"

static char *escaped(polyinv_arena *arena, const char *text) {
    char *result = POLYINV_NEW(arena, char, 3 * strlen(text) + 1), *end = result;
    for (const unsigned char *byte = (const unsigned char *)text; *byte; byte++) {
        *end++ = '\\';
        *end++ = "0123456789ABCDEF"[*byte / 16];
        *end++ = "0123456789ABCDEF"[*byte % 16];
    }
    return result;
}

static void analyse(polyinv_arena *arena, const char *text) {
    const char *ir = polyinv_format(arena, MODULE_TEXT, sizeof "polyinv.ensures " + strlen(text),
                                    escaped(arena, text));
    LLVMContextRef context = LLVMContextCreate();
    LLVMMemoryBufferRef buffer = LLVMCreateMemoryBufferWithMemoryRange(ir, strlen(ir), "", true);
    LLVMModuleRef module = NULL;
    REQUIRE(!LLVMParseIRInContext(context, buffer, &module, NULL));
    polyinv_options options = polyinv_default_options();
    REQUIRE(!polyinv_parse_options(&options, "infer=no;budget=500", arena));
    REQUIRE(analyse_module(arena, module, &options)->goal_count == 1);
    LLVMContextDispose(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *names[] = {"ret", "n", "m", "x"};
    char *text = strndup((const char *)data, size);
    polyinv_arena *arena = polyinv_arena_new();
    claim parsed = parse_claim(arena, text, names, sizeof names / sizeof *names);
    if (parsed.fault)
        REQUIRE(*parsed.fault);
    else
        analyse(arena, text);
    polyinv_arena_free(arena);
    free(text);
    return 0;
}
