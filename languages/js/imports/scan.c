/* Finds a file's imports among its tokens. Only the parser can tell where a token ends, so this
 * watches it at work, and remembers the last few that it took. */
#include "languages/js/imports/scan.h"

#include "languages/js/compiler/compile.h"

#include <string.h>

enum {
    WINDOW = 5
};

typedef struct {
    source_set *set;
    program_format format;
    js_scan found;
    GArray *imports;
    GHashTable *numbers[2]; /* of the imports, and of the requires, from 1 by their specifiers */
    js_seen_token tokens[WINDOW]; /* the latest first */

    /* Where a specifier is computed, any string that looks like a relative path may be it. */
    GArray *paths;
    bool computes[2]; /* for import(), and for require */

    /* What decides whether a `require` is certain to run. */
    int depth;
    bool in_condition, may_have_returned, has_own_require;
} scanner;

static bool is(const scanner *s, size_t back, const char *spelling) {
    js_text text = s->tokens[back].spelling;
    return text.length && text.chars[0] == *spelling && js_text_is(text, spelling);
}

static bool is_any(const scanner *s, size_t back, const char *const *spellings) {
    while (*spellings && !is(s, back, *spellings))
        spellings++;
    return *spellings;
}

#define IS_ANY(s, back, ...) is_any(s, back, (const char *const[]){__VA_ARGS__, NULL})

/* The word itself, and no property of that name. */
static bool is_word(const scanner *s, size_t back, const char *spelling) {
    return is(s, back, spelling) && !IS_ANY(s, back + 1, ".", "?.");
}

static program_import import_at(const scanner *s, size_t back) {
    js_text text = s->tokens[back].string;
    size_t room = 3 * text.length + 5;
    char *specifier = sources_keep(s->set, g_malloc0(room));
    js_to_utf8(&text, specifier, room);
    return (program_import){specifier, .line = s->tokens[back].line};
}

static void add_import(scanner *s, program_import added, bool is_require, bool is_certain) {
    added.is_require = is_require;
    added.is_certain = is_certain;
    GHashTable *numbers = s->numbers[is_require];
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, added.specifier));
    if (!number) {
        g_array_append_val(s->imports, added);
        g_hash_table_insert(numbers, (char *)added.specifier, GUINT_TO_POINTER(s->imports->len));
    } else if (is_certain && !g_array_index(s->imports, program_import, number - 1).is_certain) {
        g_array_index(s->imports, program_import, number - 1) = added;
    }
}

static void watch_modules(scanner *s) {
    if (s->tokens[0].is_string && s->format == FORMAT_MODULE && IS_ANY(s, 1, "import", "from") &&
        s->depth == 0)
        add_import(s, import_at(s, 0), false, true);
    else if (s->tokens[1].is_string && is_word(s, 3, "import") && is(s, 2, "(") &&
             IS_ANY(s, 0, ")", ","))
        add_import(s, import_at(s, 1), false, false);
    s->found.has_module_syntax |=
        s->depth == 0 && !is(s, 0, "(") && (is_word(s, 1, "import") || is_word(s, 1, "export"));
}

static void watch_commonjs(scanner *s) {
    if (s->tokens[1].is_string && is_word(s, 3, "require") && is(s, 2, "(") && is(s, 0, ")"))
        add_import(s, import_at(s, 1), true,
                   s->depth == 1 && !s->in_condition && !s->may_have_returned);
    bool is_require = is_word(s, 1, "require");
    s->has_own_require |= is_require && (is(s, 0, "=") || is(s, 2, "function"));
    s->found.uses_commonjs |= (is_require && IS_ANY(s, 0, "(", ".")) ||
                              (is_word(s, 2, "module") && is(s, 1, ".") && is(s, 0, "exports")) ||
                              (is_word(s, 3, "exports") && is(s, 2, ".") && is(s, 0, "="));
    s->found.tests_host |= is(s, 1, "typeof") && IS_ANY(s, 0, "module", "exports", "require");
}

static bool is_relative(js_text text) {
    size_t dots = 0;
    while (dots < text.length && text.chars[dots] == '.')
        dots++;
    return (dots == 1 || dots == 2) && dots + 1 < text.length && text.chars[dots] == '/';
}

static void watch_computed(scanner *s) {
    if (s->tokens[0].is_string && is_relative(s->tokens[0].string)) {
        program_import path = import_at(s, 0);
        g_array_append_val(s->paths, path);
    }
    if (is(s, 2, "(") && !(s->tokens[1].is_string && is(s, 0, ")"))) {
        s->computes[false] |= is_word(s, 3, "import");
        s->computes[true] |= is_word(s, 3, "require") && s->format == FORMAT_COMMONJS;
    }
}

/* This errs towards doubt: a statement with any condition in it may not run. */
static void watch_control(scanner *s) {
    js_text spelling = s->tokens[0].spelling;
    js_char first = spelling.chars[0], last = spelling.chars[spelling.length - 1];
    s->depth += (last == '(' || last == '[' || last == '{') -
                (first == ')' || first == ']' || first == '}');
    s->may_have_returned |= is(s, 0, "return");
    if (s->depth == 0 && first == ';')
        s->in_condition = false;
    else if (s->depth == 0 && !s->in_condition)
        s->in_condition = first == '?' || IS_ANY(s, 0, "if", "else", "for", "while", "=>", "&&",
                                                 "||", "&&=", "||=");
}

static void see(void *watcher, const js_seen_token *token) {
    scanner *s = watcher;
    if (token->spelling.length == 0)
        return;
    memmove(s->tokens + 1, s->tokens, (WINDOW - 1) * sizeof *s->tokens);
    s->tokens[0] = *token;
    watch_modules(s);
    if (s->format == FORMAT_COMMONJS)
        watch_commonjs(s);
    watch_computed(s);
    watch_control(s);
}

/* The end of the last string that follows the word. Anything less plain gives the file's end. */
static size_t reach_of(const program_file *file, const char *word, const char *unclear) {
    const char *end = file->text + file->length, *reach = file->text;
    for (const char *at = reach; (at = memmem(at, (size_t)(end - at), word, strlen(word)));) {
        at += strlen(word);
        at += strspn(at, " \t\n\v\f\r");
        if ((unsigned char)*at >= 0x80 || (*at && strchr(unclear, *at)))
            return file->length;
        if (*at != '"' && *at != '\'')
            continue;
        const char *close = at + 1 + strcspn(at + 1, *at == '"' ? "\"\\\n" : "'\\\n");
        if (*close == '\\')
            return file->length;
        reach = MAX(reach, close + (close < end));
    }
    return (size_t)(reach - file->text);
}

/* A known module's imports are mostly at its top, and the rest of it need not be parsed twice. */
static size_t length_to_scan(const program_file *file) {
    if (file->format != FORMAT_MODULE)
        return file->length;
    size_t after_from = reach_of(file, "from", "/"), after_import = reach_of(file, "import", "/(");
    return MAX(after_from, after_import);
}

static js_scan scan_start(source_set *set, const program_file *file, size_t length,
                          program_format format, uintptr_t stack_floor) {
    g_autofree js_char *chars = g_new(js_char, length + 1);
    g_autoptr(GHashTable) imports = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) requires = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GArray) paths = g_array_new(false, false, sizeof(program_import));
    scanner s = {set, format, .imports = g_array_new(false, false, sizeof(program_import)),
                 .numbers = {imports, requires}, .paths = paths};
    js_source source = {.text = {chars, js_from_utf8(file->text, length, chars)},
                        .kind = format == FORMAT_MODULE ? JS_MODULE : JS_COMMONJS,
                        .see = see,
                        .watcher = &s};
    js_compile_error error;
    if (!js_check_syntax(&source, stack_floor, &error) && length == file->length)
        s.found.error_line = MAX(error.line, 1);
    s.found.first_guess = s.imports->len;
    for (int is_require = 0; is_require < 2; is_require++)
        for (guint i = 0; s.computes[is_require] && i < paths->len; i++)
            add_import(&s, g_array_index(paths, program_import, i), is_require, false);
    s.found.import_count = s.found.error_line ? 0 : s.imports->len;
    s.found.imports = sources_keep(set, g_array_free(s.imports, false));
    for (size_t i = 0; s.has_own_require && i < s.found.import_count; i++)
        s.found.imports[i].is_certain = false;
    return s.found;
}

js_scan js_scan_file(source_set *set, const program_file *file, program_format format,
                     uintptr_t stack_floor) {
    return scan_start(set, file, length_to_scan(file), format, stack_floor);
}

bool js_rest_parses(source_set *set, const program_file *file, uintptr_t stack_floor) {
    return file->format != FORMAT_MODULE ||
           !scan_start(set, file, file->length, FORMAT_MODULE, stack_floor).error_line;
}

static bool has_word(const program_file *file, const char *word) {
    return memmem(file->text, file->length, word, strlen(word)) != NULL;
}

bool js_is_worth_scanning(const program_file *file, bool knows_format) {
    return file->format == FORMAT_MODULE || has_word(file, "import") || has_word(file, "require") ||
           (!knows_format && (has_word(file, "export") || has_word(file, "await")));
}
