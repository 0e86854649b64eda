#include "language/reader.h"

enum { MAX_MEMORY_BYTES = 1 << 27 };

void reader_refuse(program_reader *reader, polyinv_position position, const char *message) {
    reader->result.error = (polyinv_diagnostic){position, message};
    longjmp(reader->escape, 1);
}

void reader_limit_memory(program_reader *reader, polyinv_position position) {
    if (polyinv_arena_size(reader->arena) - reader->first_size > MAX_MEMORY_BYTES)
        reader_refuse(reader, position, "the program's graph is past the limit of 128 MiB");
}

static void read_graph(program_reader *reader, const void *bytes, size_t length) {
    if (length > POLYINV_MAX_PROGRAM_BYTES)
        reader_refuse(reader, (polyinv_position){.file = reader->file},
                      "the file is past the limit of 1 MiB");
    size_t count = 0;
    const uint32_t *characters = decode_program(reader->arena, bytes, length, &count);
    flow_program program = parse_program(reader, scan_program(reader, characters, count));
    analyse_flow(program);
    lower_program(reader, program);
    reader->result.cfg = polyinv_bound_runs(reader->arena, reader->cfg, reader->reading.bounded);
}

polyinv_program polyinv_read_program(polyinv_arena *arena, const char *file, const void *bytes,
                                     size_t length, polyinv_reading reading) {
    program_reader *const reader = POLYINV_NEW(arena, program_reader, 1);
    reader->arena = arena;
    reader->file = file ? polyinv_format(arena, "%s", file) : NULL;
    reader->reading = reading;
    reader->first_size = polyinv_arena_size(arena);
    reader->cfg = POLYINV_NEW(arena, polyinv_cfg, 1);
    reader->cfg->idealisations = POLYINV_OVER_REALS;
    if (!setjmp(reader->escape))
        read_graph(reader, bytes, length);
    return reader->result;
}
