/* Source text for reports. It is shown, never trusted: it may hold any bytes. */
#include <string.h>

#include "report/report.h"

static void load(source_cache *cache, const char *file) {
    *cache = (source_cache){.arena = cache->arena, .style = cache->style, .file = file};
    const char *rest =
        cache->style->read_source ? cache->style->read_source(cache->arena, file) : NULL;
    while (rest && *rest) {
        size_t length = strcspn(rest, "\r\n");
        char *line = memcpy(POLYINV_NEW(cache->arena, char, length + 1), rest, length);
        POLYINV_PUSH(cache->arena, cache->lines, cache->count, line);
        rest += length;
        rest += *rest == '\r';
        rest += *rest == '\n';
    }
}

const char *source_line(source_cache *cache, const char *file, unsigned line) {
    if (!line)
        return NULL;
    if (!cache->file || strcmp(cache->file, file) != 0)
        load(cache, file);
    return line <= cache->count ? cache->lines[line - 1] : NULL;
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

void text_append_markup(text_buffer *text, const char *piece) {
    static const char special[] = "<>&\"'";
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    while (*piece) {
        size_t length = strcspn(piece, "<>&\"'\n");
        text_append_printable(text, polyinv_format(text->arena, "%.*s", (int)length, piece));
        piece += length;
        if (*piece) {
            text_append(text, *piece == '\n' ? "\n" : entities[strchr(special, *piece) - special]);
            piece++;
        }
    }
}
