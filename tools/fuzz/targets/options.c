/* A list of options is either refused with a message and no effect, or gives values in range. */
#include <math.h>
#include <string.h>

#include "polyinv/options.h"
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    polyinv_arena *arena = polyinv_arena_new();
    const polyinv_options before = polyinv_default_options();
    polyinv_options after = before;
    const char *fault = polyinv_parse_options(&after, text, arena);
    if (fault)
        REQUIRE(*fault && memcmp((const char *)&before, (const char *)&after, sizeof after) == 0);
    REQUIRE(after.emit >= POLYINV_EMIT_METADATA && after.emit <= POLYINV_EMIT_NONE);
    REQUIRE(after.degree == POLYINV_AUTO || after.degree > 0);
    REQUIRE(after.budget >= 0 && after.bounded >= 0 && isfinite(after.bounded));
    polyinv_arena_free(arena);
    free(text);
    return 0;
}
