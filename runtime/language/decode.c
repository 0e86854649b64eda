/* From bytes to characters. iconv would load modules from disk, which the core must not do. */
#include "language/reader.h"

enum {
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    PAST_SURROGATES = 0xE000,
    PAST_UNICODE = 0x110000,
    DOS_END_OF_FILE = 0x1A
};

typedef struct {
    const uint8_t *at, *end;
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} byte_stream;

/* Without a byte-order mark the zeros tell, because a program is mostly ASCII. */
static byte_stream detect_encoding(const uint8_t *bytes, size_t length) {
    byte_stream stream = {bytes, bytes + length, 1, false};
    size_t zeros[4] = {0};
    for (size_t i = 0; i < length; i++)
        zeros[i % 4] += bytes[i] == 0;
    size_t most = length / 8;
    if (length >= 4 && length % 4 == 0 && zeros[1] > most && zeros[2] > most &&
        (zeros[0] == length / 4 || zeros[3] == length / 4)) {
        stream.width = 4;
        stream.big_endian = zeros[0] > zeros[3];
    } else if (length >= 2 && bytes[0] + bytes[1] == 0xFE + 0xFF) {
        stream.width = 2;
        stream.big_endian = bytes[0] == 0xFE;
    } else if (length >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) {
        stream.width = 2;
        stream.big_endian = bytes[0] == 0;
    }
    return stream;
}

static bool take_unit(byte_stream *stream, uint32_t *unit) {
    if ((size_t)(stream->end - stream->at) < stream->width)
        return false;
    *unit = 0;
    for (size_t i = 0; i < stream->width; i++)
        *unit = *unit << 8 | stream->at[stream->big_endian ? i : stream->width - 1 - i];
    stream->at += stream->width;
    return true;
}

static bool is_character(uint32_t code) {
    return code < HIGH_SURROGATE || (code >= PAST_SURROGATES && code < PAST_UNICODE);
}

/* Returns false if the stream does not start with a character. */
static bool take_character(byte_stream *stream, uint32_t *code) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t unit = 0;
    if (!take_unit(stream, code))
        return false;
    if (stream->width == 2 && *code >= HIGH_SURROGATE && *code < LOW_SURROGATE) {
        if (!take_unit(stream, &unit) || unit < LOW_SURROGATE || unit >= PAST_SURROGATES)
            return false;
        *code = 0x10000 + ((*code - HIGH_SURROGATE) << 10) + (unit - LOW_SURROGATE);
    }
    if (stream->width > 1 || *code < 0x80)
        return is_character(*code);
    if (*code < 0xC0 || *code >= 0xF8)
        return false;
    size_t following = *code >= 0xF0 ? 3 : *code >= 0xE0 ? 2 : 1;
    *code &= 0x3FU >> following;
    for (size_t i = 0; i < following; i++) {
        if (!take_unit(stream, &unit) || (unit & 0xC0) != 0x80)
            return false;
        *code = *code << 6 | (unit & 0x3F);
    }
    return *code >= least[following] && is_character(*code);
}

static bool ends_line(uint32_t code) {
    return code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029;
}

const uint32_t *decode_program(polyinv_arena *arena, const uint8_t *bytes, size_t length,
                               size_t *count) {
    uint32_t *characters = POLYINV_NEW(arena, uint32_t, length + 2);
    byte_stream stream = detect_encoding(bytes, length);
    bool after_return = false;
    *count = 0;
    while (stream.at < stream.end) {
        const uint8_t *start = stream.at;
        uint32_t code = 0;
        if (!take_character(&stream, &code)) {
            code = INVALID_BYTE + *start;
            stream.at =
                (size_t)(stream.end - start) < stream.width ? stream.end : start + stream.width;
        }
        if (code != '\n' || !after_return)
            characters[(*count)++] = ends_line(code) ? '\n' : code;
        after_return = code == '\r';
    }
    while (*count > 0 && (characters[*count - 1] == DOS_END_OF_FILE || characters[*count - 1] == 0))
        characters[--*count] = 0;
    return characters;
}

char *encode_character(char *end, uint32_t character) {
    static const uint8_t marks[] = {0, 0xC0, 0xE0, 0xF0};
    size_t following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *end++ = (char)(marks[following] | character >> 6 * following);
    while (following-- > 0)
        *end++ = (char)(0x80 | (character >> 6 * following & 0x3F));
    return end;
}
