/* A .poly file gives a graph that the search accepts, or an error with a message. */
#include "polyinv/language.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    polyinv_arena *arena = polyinv_arena_new();
    polyinv_reading reading = {.every_label = size % 2, .bounded = size % 3 ? 0 : 100};
    polyinv_program program = polyinv_read_program(arena, "input.poly", data, size, reading);
    if (program.cfg)
        REQUIRE(!polyinv_cfg_fault(arena, program.cfg) && polyinv_cfg_text(arena, program.cfg));
    else
        REQUIRE(program.error.message && *program.error.message);
    polyinv_arena_free(arena);
    return 0;
}
