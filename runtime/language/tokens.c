/* Looking at tokens, and saying what was expected instead. */
#include <string.h>
#include <strings.h>

#include "algebra/text.h"
#include "language/parser.h"

enum { MAX_NESTING = 100, MAX_HYPHENS = 16 };

bool token_is(const program_token *token, const char *sign) {
    return token->kind == TOKEN_SIGN && strcmp(token->text, sign) == 0;
}

bool token_spells(const program_token *token, const char *word) {
    return token->kind == TOKEN_NAME && !token->barred && strcasecmp(token->text, word) == 0;
}

bool parser_accept(parser *p, const char *sign) {
    bool found = token_is(p->token, sign);
    p->token += found;
    return found;
}

void parser_refuse(parser *p, const char *message) {
    reader_refuse(p->reader, p->token->position, message);
}

void parser_expected(parser *p, const char *what) {
    parser_refuse(
        p, p->token->kind == TOKEN_END
               ? polyinv_format(p->arena, "expected %s, but the file ends", what)
               : polyinv_format(p->arena, "expected %s, but found '%s'", what, p->token->text));
}

void parser_expect(parser *p, const char *sign) {
    if (!parser_accept(p, sign))
        parser_expected(p, polyinv_format(p->arena, "'%s'", sign));
}

void parser_nest(parser *p) {
    if (++p->depth > MAX_NESTING)
        parser_refuse(p, "the nesting is past the limit of 100 levels");
}

const program_token *past_hyphenated(const program_token *token) {
    token++;
    for (int i = 0; i < MAX_HYPHENS && token_is(token, "-") && !token[0].spaced &&
                    token[1].kind == TOKEN_NAME && !token[1].spaced;
         i++)
        token += 2;
    return token;
}

const char *tokens_text(parser *p, const program_token *first, const program_token *end) {
    if (end == first + 1 && !first->barred)
        return first->text;
    text_buffer text = {.arena = p->arena};
    for (const program_token *token = first; token < end; token++) {
        text_append(&text, token > first && token->spaced ? " " : "");
        text_append(&text,
                    token->barred ? polyinv_format(p->arena, "old(%s)", token->text) : token->text);
    }
    return text_finish(&text);
}
