/* From characters to tokens. Here the many ways to type a sign become one. */
#include <string.h>
#include <strings.h>
#include <uchar.h>

#include "language/reader.h"

enum { MAX_WORD_LENGTH = 128, LONGEST_CHARACTER = 4 };

typedef struct {
    program_reader *reader;
    const uint32_t *at, *end;
    polyinv_position position;
    size_t count;
    program_token *tokens;
} scanner;

static const char *const keywords[] = {"skip", "if",  "then", "else", "fi",   "while", "do",
                                       "od",   "and", "or",   "not",  "true", "false", "return"};

/* A spelling that starts like another comes before it. */
static const struct {
    const char32_t *spelling;
    const char *sign;
} signs[] = {
    {U":=", ":="}, {U"≔", ":="},  {U"←", ":="},   {U"<=", "<="}, {U"≤", "<="},  {U"⩽", "<="},
    {U"≦", "<="},  {U">=", ">="}, {U"≥", ">="},   {U"⩾", ">="},  {U"≧", ">="},  {U"==", "=="},
    {U"!=", "!="}, {U"≠", "!="},  {U"&&", "and"}, {U"∧", "and"}, {U"||", "or"}, {U"∨", "or"},
    {U"!", "not"}, {U"¬", "not"}, {U"**", "^"},   {U"^", "^"},   {U"*", "*"},   {U"+", "+"},
    {U"-", "-"},   {U"/", "/"},   {U"<", "<"},    {U">", ">"},   {U"=", "="},   {U"(", "("},
    {U")", ")"},   {U"{", "{"},   {U"}", "}"},    {U"[", "["},   {U"]", "]"},   {U"⌊", "⌊"},
    {U"⌋", "⌋"},   {U"#", "#"},   {U",", ","},    {U";", ";"},   {U":", ":"}};

/* The place of a character in a string, or -1. */
static int place_in(const char32_t *set, uint32_t character) {
    for (int i = 0; set[i]; i++)
        if (set[i] == character)
            return i;
    return -1;
}

static bool between(uint32_t character, uint32_t first, uint32_t last) {
    return character >= first && character <= last;
}

/* The ASCII character that a typographic one stands for. */
static uint32_t plain(uint32_t c) {
    enum { FULL_WIDTH = 0xFF01 - '!', MATH_LETTERS = 0x1D400, LETTERS = 26 };
    if (c < 0x80)
        return c == '\t' || c == '\v' || c == '\f' ? ' ' : c;
    if (between(c, 0x2000, 0x200A) || place_in(U"\u00A0\u1680\u202F\u205F\u3000", c) >= 0)
        return ' ';
    if (between(c, 0x2010, 0x2015) || c == U'−')
        return '-';
    if (place_in(U"·⋅∙•×∗⋆★", c) >= 0)
        return '*';
    if (place_in(U"÷∕⁄", c) >= 0)
        return '/';
    if (between(c, FULL_WIDTH + '!', FULL_WIDTH + '~'))
        return c - FULL_WIDTH;
    if (between(c, MATH_LETTERS, 0x1D6A3)) {
        uint32_t letter = (c - MATH_LETTERS) % (2 * LETTERS);
        return letter < LETTERS ? 'A' + letter : 'a' + letter - LETTERS;
    }
    return c == U'ℎ' ? 'h' : c;
}

static bool is_invisible(uint32_t c) {
    return between(c, 0x200B, 0x200F) || place_in(U"\u00AD\u2060\uFEFF", c) >= 0;
}

static bool is_digit(uint32_t c) {
    return between(c, '0', '9');
}

static bool is_letter(uint32_t c) {
    return between(c, 'a', 'z') || between(c, 'A', 'Z') || c == '_' || between(c, 0xC0, 0x1FFF) ||
           between(c, 0x3040, 0xD7FF);
}

static uint32_t ahead(const scanner *s, size_t distance) {
    return distance < (size_t)(s->end - s->at) ? plain(s->at[distance]) : 0;
}

static void advance(scanner *s, size_t count) {
    for (; count > 0; count--, s->at++) {
        s->position.column = *s->at == '\n' ? 1 : s->position.column + !is_invisible(*s->at);
        s->position.line += *s->at == '\n';
    }
}

static void skip_block_comment(scanner *s) {
    polyinv_position start = s->position;
    for (advance(s, 2); ahead(s, 0) != '*' || ahead(s, 1) != '/'; advance(s, 1))
        if (s->at == s->end)
            reader_refuse(s->reader, start, "expected '*/' to end this comment");
    advance(s, 2);
}

static void skip_space(scanner *s) {
    for (;;) {
        uint32_t c = ahead(s, 0);
        if (c == '/' && ahead(s, 1) == '/')
            while (s->at < s->end && *s->at != '\n')
                advance(s, 1);
        else if (c == '/' && ahead(s, 1) == '*')
            skip_block_comment(s);
        else if (c == ' ' || c == '\n' || is_invisible(c))
            advance(s, 1);
        else
            return;
    }
}

static void limit_word(scanner *s, size_t length) {
    if (length > MAX_WORD_LENGTH)
        reader_refuse(s->reader, s->position,
                      "a name or a number is past the limit of 128 characters");
}

static void scan_word(scanner *s, program_token *token) {
    char word[LONGEST_CHARACTER * (MAX_WORD_LENGTH + 1)];
    char *end = word;
    size_t length = 0;
    for (;; length++) {
        uint32_t c = ahead(s, length);
        int vowel = place_in(U"āēḡīōūȳ", c);
        int subscript = place_in(U"₀₁₂₃₄₅₆₇₈₉", c);
        bool bar = c == 0x304 || c == 0x305;
        if (!is_letter(c) && !is_digit(c) && subscript < 0 && !is_invisible(c))
            break;
        limit_word(s, length + 1);
        token->barred = token->barred || bar || vowel >= 0;
        if (vowel >= 0)
            *end++ = "aegiouy"[vowel];
        else if (!bar && !is_invisible(c))
            end = encode_character(end, subscript >= 0 ? '0' + (uint32_t)subscript : c);
    }
    *end = '\0';
    if (end == word)
        reader_refuse(s->reader, s->position, "expected a name under this bar");
    advance(s, length);
    token->kind = TOKEN_NAME;
    token->text = polyinv_format(s->reader->arena, "%s", word);
    for (size_t i = 0; i < sizeof keywords / sizeof *keywords; i++) {
        if (strcasecmp(word, keywords[i]) == 0) {
            token->kind = TOKEN_SIGN;
            token->text = keywords[i];
        }
    }
}

static size_t past_digits(const scanner *s, size_t distance) {
    while (is_digit(ahead(s, distance)))
        distance++;
    return distance;
}

static void scan_number(scanner *s, program_token *token) {
    size_t length = past_digits(s, 0);
    if (ahead(s, length) == '.')
        length = past_digits(s, length + 1);
    size_t digits = length + 1 + (ahead(s, length + 1) == '-' || ahead(s, length + 1) == '+');
    if ((ahead(s, length) == 'e' || ahead(s, length) == 'E') && is_digit(ahead(s, digits)))
        length = past_digits(s, digits);
    limit_word(s, length);
    char *text = POLYINV_NEW(s->reader->arena, char, length + 1);
    for (size_t i = 0; i < length; i++)
        text[i] = (char)ahead(s, i);
    advance(s, length);
    token->kind = TOKEN_NUMBER;
    token->text = text;
}

static int superscript(uint32_t c) {
    return place_in(U"⁰¹²³⁴⁵⁶⁷⁸⁹", c);
}

/* x² is x^2. */
static void scan_superscript(scanner *s, program_token *token) {
    POLYINV_PUSH(s->reader->arena, s->tokens, s->count,
                 (program_token){.kind = TOKEN_SIGN, .text = "^", .position = s->position});
    token->kind = TOKEN_NUMBER;
    token->text = "";
    for (; superscript(ahead(s, 0)) >= 0; advance(s, 1)) {
        limit_word(s, strlen(token->text) + 1);
        token->text = polyinv_format(s->reader->arena, "%s%d", token->text, superscript(*s->at));
    }
}

static _Noreturn void refuse_character(scanner *s) {
    polyinv_arena *arena = s->reader->arena;
    uint32_t c = *s->at;
    char shown[LONGEST_CHARACTER + 1] = {0};
    if (c >= INVALID_BYTE)
        reader_refuse(s->reader, s->position,
                      polyinv_format(arena,
                                     "the byte 0x%02X is not Unicode text; save the file as UTF-8",
                                     c - INVALID_BYTE));
    if (c > ' ' && !between(c, 0x7F, 0x9F) && !between(c, 0x202A, 0x206F))
        encode_character(shown, c);
    reader_refuse(s->reader, s->position,
                  polyinv_format(arena,
                                 "expected a name, a number or a sign, but found %s%s%sU+%04X",
                                 *shown ? "'" : "", shown, *shown ? "', " : "", c));
}

static void scan_sign(scanner *s, program_token *token) {
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        size_t length = 0;
        while (signs[i].spelling[length] && signs[i].spelling[length] == ahead(s, length))
            length++;
        if (!signs[i].spelling[length]) {
            token->kind = TOKEN_SIGN;
            token->text = signs[i].sign;
            advance(s, length);
            return;
        }
    }
    refuse_character(s);
}

/* The paper numbers its lines as in "3:" and "3_b:". Given the colon, this drops such a number. */
static bool drop_line_number(scanner *s) {
    size_t last = s->count;
    if (last > 0 && s->tokens[last - 1].kind == TOKEN_NAME && !s->tokens[last - 1].spaced)
        last--;
    if (last == 0 || s->tokens[last - 1].kind != TOKEN_NUMBER)
        return false;
    s->count = last - 1;
    return true;
}

const program_token *scan_program(program_reader *reader, const uint32_t *characters,
                                  size_t count) {
    scanner s = {.reader = reader,
                 .at = characters,
                 .end = characters + count,
                 .position = {reader->file, 1, 1}};
    for (;;) {
        const uint32_t *before = s.at;
        skip_space(&s);
        program_token token = {.text = "", .position = s.position, .spaced = s.at != before};
        uint32_t c = ahead(&s, 0);
        if (is_letter(c))
            scan_word(&s, &token);
        else if (is_digit(c) || (c == '.' && is_digit(ahead(&s, 1))))
            scan_number(&s, &token);
        else if (superscript(c) >= 0)
            scan_superscript(&s, &token);
        else if (s.at < s.end)
            scan_sign(&s, &token);
        if (strcmp(token.text, ":") != 0 || !drop_line_number(&s))
            POLYINV_PUSH(reader->arena, s.tokens, s.count, token);
        if (token.kind == TOKEN_END)
            return s.tokens;
    }
}
