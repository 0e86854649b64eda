/* Source text for reports. It is shown, never trusted: it may hold any bytes. */
#include <string.h>

#include "report/report.h"

report_source report_read_source(polyinv_arena *arena, const polyinv_report_style *style,
                                 const char *file) {
    report_source source = {0};
    const char *rest = style->read_source ? style->read_source(arena, file) : NULL;
    if (rest && strncmp(rest, "\xEF\xBB\xBF", 3) == 0)
        rest += 3;
    while (rest && *rest) {
        size_t length = strcspn(rest, "\r\n");
        char *line = memcpy(POLYINV_NEW(arena, char, length + 1), rest, length);
        POLYINV_PUSH(arena, source.lines, source.count, line);
        rest += length;
        rest += *rest == '\r';
        rest += *rest == '\n';
    }
    return source;
}

size_t report_character_size(const char *text) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8)
        return 0;
    size_t size = 2 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    unsigned code = bytes[0] & (0x7Fu >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3Fu);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[size] || code > 0x10FFFF || surrogate ? 0 : size;
}

static bool is_control(const unsigned char *bytes) {
    if (bytes[0] == 0xC2)
        return bytes[1] < 0xA0;
    return (bytes[0] < ' ' && bytes[0] != '\t') || bytes[0] == 0x7F;
}

void text_append_printable(text_buffer *text, const char *piece) {
    while (*piece) {
        size_t size = report_character_size(piece);
        char character[5] = "?";
        if (size && !is_control((const unsigned char *)piece))
            memcpy(character, piece, size);
        text_append(text, character);
        piece += size ? size : 1;
    }
}
