/* The reader. Each list that is still open has a record on the stack, so any depth will do.
 *
 * A list in code is wrapped in a form, which knows its line. Quoted lists are left as plain pairs.
 */
#include "lisp.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* An open list. The last three are fixnums. */
enum {
    FIRST,
    LAST,
    LINE,
    LENGTH,
    FLAGS,
    RECORD
};

enum {
    IS_DATA = 1,
    IS_QUOTE_MARK = 2, /* 'x, which closes itself after x */
    SAW_DOT = 4,
    SAW_TAIL = 8
};

static int next_byte(lisp *vm) {
    int byte = getc(vm->source);
    if (byte == EOF && ferror(vm->source))
        lisp_error(vm, "cannot read: %s", strerror(errno));
    if (byte == '\0')
        lisp_error(vm, "a zero byte: this is not UTF-8 text");
    return byte;
}

/* A line ends in LF, CRLF or CR. */
static int next_character(lisp *vm) {
    int byte = next_byte(vm);
    if (byte == '\r' && (byte = next_byte(vm)) != '\n') {
        ungetc(byte, vm->source);
        byte = '\n';
    }
    vm->line += byte == '\n';
    return byte;
}

static int skip_space(lisp *vm) {
    for (bool in_comment = false;;) {
        int character = next_character(vm);
        in_comment = character == ';' || (in_comment && character != '\n');
        if (character == EOF || (!in_comment && !isspace(character)))
            return character;
    }
}

static void add_byte(lisp *vm, char *token, size_t *length, int byte) {
    if (*length == LISP_MAX_TOKEN)
        lisp_error(vm, "a name or string is longer than %d bytes", LISP_MAX_TOKEN);
    token[(*length)++] = (char)byte;
    token[*length] = '\0';
}

static gc_value read_string(lisp *vm) {
    char text[LISP_MAX_TOKEN + 1] = "";
    size_t length = 0, line = vm->line;
    for (int byte; (byte = next_character(vm)) != '"'; add_byte(vm, text, &length, byte)) {
        if (byte == '\\' && (byte = next_character(vm)) == 'n')
            byte = '\n';
        if (byte == EOF) {
            vm->line = line;
            lisp_error(vm, "this string is never closed");
        }
    }
    return lisp_string(vm, text);
}

static void read_token(lisp *vm, int byte, char *token) {
    size_t length = 0;
    for (; byte != EOF && !isspace(byte) && !strchr("()'\";", byte); byte = next_byte(vm)) {
        add_byte(vm, token, &length, byte);
        if (length == 3 && strcmp(token, "\xef\xbb\xbf") == 0) /* a byte-order mark */
            token[length = 0] = '\0';
    }
    ungetc(byte, vm->source);
}

static gc_value atom(lisp *vm, const char *token) {
    char *end;
    long long number = strtoll(token, &end, 10);
    if (*end)
        return strcmp(token, "nil") == 0 ? GC_NIL : lisp_symbol(vm, token);
    if (gc_fixnum_value(gc_fixnum(number)) != number)
        lisp_error(vm, "%s does not fit in 61 bits", token);
    return gc_fixnum(number);
}

static int64_t field(const lisp *vm, size_t index) {
    return gc_fixnum_value(lisp_top(vm, RECORD)[index]);
}

static void set_flag(lisp *vm, int64_t flag) {
    lisp_top(vm, RECORD)[FLAGS] = gc_fixnum(field(vm, FLAGS) | flag);
}

static bool has_flag(const lisp *vm, int64_t flags) {
    return vm->stack.count > 0 && (field(vm, FLAGS) & flags);
}

static void open_list(lisp *vm) {
    bool is_data = has_flag(vm, IS_DATA) || (vm->stack.count > 0 && field(vm, LENGTH) > 0 &&
                                             car_of(vm, lisp_top(vm, RECORD)[FIRST]) == vm->quote);
    gc_value record[RECORD] = {[LINE] = gc_fixnum((int64_t)vm->line),
                               [LENGTH] = gc_fixnum(0),
                               [FLAGS] = gc_fixnum(is_data ? IS_DATA : 0)};
    for (size_t i = 0; i < RECORD; i++)
        lisp_push(vm, record[i]);
}

static void append(lisp *vm, gc_value item) {
    gc_value *list = lisp_top(vm, RECORD);
    if (has_flag(vm, SAW_TAIL))
        lisp_error(vm, "only one item may follow a dot");
    if (has_flag(vm, SAW_DOT)) {
        gc_set_cdr(vm->heap, list[LAST], item);
        set_flag(vm, SAW_TAIL);
        return;
    }
    gc_value cell = gc_cons(vm->heap, item, GC_NIL);
    if (list[FIRST] == GC_NIL)
        list[FIRST] = cell;
    else
        gc_set_cdr(vm->heap, list[LAST], cell);
    list[LAST] = cell;
    list[LENGTH] = gc_fixnum(field(vm, LENGTH) + 1);
}

static gc_value close_list(lisp *vm) {
    gc_value list = lisp_top(vm, RECORD)[FIRST];
    if (list != GC_NIL && !has_flag(vm, IS_DATA)) {
        list = gc_make(vm->heap, FORM, 2, 1, &list);
        gc_raw(list)[0] = (gc_word)field(vm, LINE);
        gc_raw(list)[1] = (gc_word)field(vm, LENGTH);
    }
    vm->stack.count -= RECORD;
    return list;
}

static void read_dot(lisp *vm) {
    if (!has_flag(vm, IS_DATA) || has_flag(vm, SAW_DOT | IS_QUOTE_MARK) || field(vm, LENGTH) == 0)
        lisp_error(vm, "a dot belongs before the last item of a quoted list");
    set_flag(vm, SAW_DOT);
}

/* True if what begins with `character` completes an item. */
static bool read_piece(lisp *vm, int character, gc_value *item) {
    if (character == '(' || character == '\'') {
        open_list(vm);
        if (character == '\'') {
            set_flag(vm, IS_QUOTE_MARK);
            append(vm, vm->quote);
        }
        return false;
    }
    if (character == ')') {
        if (vm->stack.count == 0 || has_flag(vm, IS_QUOTE_MARK) ||
            (has_flag(vm, SAW_DOT) && !has_flag(vm, SAW_TAIL)))
            lisp_error(vm, "unexpected )");
        *item = close_list(vm);
        return true;
    }
    if (character == '"') {
        *item = read_string(vm);
        return true;
    }
    char token[LISP_MAX_TOKEN + 1] = "";
    read_token(vm, character, token);
    bool is_dot = strcmp(token, ".") == 0, is_atom = *token && !is_dot;
    if (is_dot)
        read_dot(vm);
    if (is_atom)
        *item = atom(vm, token);
    return is_atom;
}

bool lisp_read(lisp *vm) {
    vm->form = GC_NIL;
    for (int character; (character = skip_space(vm)) != EOF;) {
        gc_value item;
        if (!read_piece(vm, character, &item))
            continue;
        for (; has_flag(vm, IS_QUOTE_MARK); item = close_list(vm))
            append(vm, item);
        if (vm->stack.count == 0) {
            vm->expression = item;
            return true;
        }
        append(vm, item);
    }
    if (vm->stack.count > 0) {
        vm->line = (size_t)field(vm, LINE);
        lisp_error(vm, has_flag(vm, IS_QUOTE_MARK) ? "nothing follows this '"
                                                   : "this ( is never closed");
    }
    return false;
}
