/* What the two halves of the lexer share. */
#pragma once

#include "languages/js/compiler/lexer.h"

#define REJECT(lexer, ...) JS_REJECT_AT((lexer)->c, (lexer)->at, __VA_ARGS__)

/* 0 at the end. */
static inline js_char peek(const js_lexer *lexer, size_t ahead) {
    return lexer->at + ahead < lexer->text.length ? lexer->text.chars[lexer->at + ahead] : 0;
}

static inline bool at_end(const js_lexer *lexer) {
    return lexer->at >= lexer->text.length;
}

static inline void add_char(js_lexer *lexer, js_char c) {
    *JS_APPEND(lexer->c, &lexer->chars, js_char) = c;
}

/* Of the characters added since the last time. */
static inline js_text finish_text(js_lexer *lexer) {
    js_text text = {lexer->chars.items, lexer->chars.count};
    lexer->chars.count = 0;
    return text;
}

/* lexer.c */
bool js_at_name_part(const js_lexer *lexer);

/* lexer_literals.c */
void js_add_code_point(js_lexer *lexer, uint32_t code);
int32_t js_read_unicode_escape(js_lexer *lexer); /* after the u. -1 if it is bad */
void js_read_number(js_lexer *lexer, js_token *token);
void js_read_string(js_lexer *lexer, js_token *token);
