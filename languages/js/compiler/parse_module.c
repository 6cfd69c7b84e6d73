/* Imports and exports (16.2). They leave entries in the js_module, and little in the tree. */
#include "languages/js/compiler/parser.h"

static bool is_well_formed(js_text text) {
    for (size_t i = 0; i < text.length;) {
        uint32_t code = js_code_point_at(text, i);
        if (js_is_lead_surrogate(code) || js_is_trail_surrogate(code))
            return false;
        i += code > 0xFFFF ? 2 : 1;
    }
    return true;
}

static js_atom *parse_export_name(js_parser *p) {
    js_atom *name = p->token.atom;
    if (p->token.kind < TOKEN_NAME && p->token.kind != TOKEN_STRING)
        js_unexpected(p, "a name");
    if (!is_well_formed(name->text))
        JS_REJECT(p, "an export's name has a lone surrogate");
    js_advance(p);
    return name;
}

static void expect_word(js_parser *p, js_word word, const char *spelling) {
    if (!js_accept_word(p, word))
        js_unexpected(p, spelling);
}

/* A module's type is known from its file, so these say nothing new. */
static void skip_attributes(js_parser *p) {
    if (!js_accept(p, TOKEN_WITH) && (p->token.after_newline || !js_accept_word(p, WORD_ASSERT)))
        return;
    uint64_t stamp = js_new_stamp(p->c);
    for (js_expect(p, '{', "'{'"); !js_accept(p, '}');) {
        js_atom *key = parse_export_name(p);
        if (key->stamp == stamp)
            JS_REJECT(p, "the attribute '%s' is given twice", js_spell(p->c, key->text));
        key->stamp = stamp;
        js_expect(p, ':', "':'");
        js_expect(p, TOKEN_STRING, "a string");
        if (p->token.kind != '}')
            js_expect(p, ',', "',' or '}'");
    }
}

/* It is where the entries from `first` on come from. */
static void parse_specifier(js_parser *p, js_list *entries, size_t first) {
    js_list *requests = &p->module->requests;
    js_atom *specifier = p->token.atom;
    js_expect(p, TOKEN_STRING, "a module's specifier");
    if (specifier->request >= requests->count ||
        ((js_atom **)requests->items)[specifier->request] != specifier) {
        specifier->request = (uint32_t)requests->count;
        *JS_APPEND(p->c, requests, js_atom *) = specifier;
    }
    for (size_t i = first; i < entries->count; i++)
        ((js_module_entry *)entries->items)[i].request = specifier->request;
    skip_attributes(p);
}

static void parse_imported_binding(js_parser *p, js_atom *foreign) {
    js_node *name = js_parse_identifier(p);
    js_check_binding(p, name->atom, name->position);
    js_variable *variable = js_declare_name(p, name, ROLE_IMPORT);
    variable->number = (int32_t)p->module->imports.count;
    *JS_APPEND(p->c, &p->module->imports, js_module_entry) =
        (js_module_entry){.foreign = foreign, .variable = variable, .position = name->position};
}

static void parse_import_clause(js_parser *p) {
    if (p->token.kind == TOKEN_NAME) {
        parse_imported_binding(p, js_intern_ascii(p->c, "default"));
        if (!js_accept(p, ','))
            return;
    }
    if (js_accept(p, '*')) {
        expect_word(p, WORD_AS, "'as'");
        parse_imported_binding(p, NULL);
        return;
    }
    for (js_expect(p, '{', "'{'"); !js_accept(p, '}');) {
        js_atom *foreign = p->token.atom;
        if (js_peek_token(p).word == WORD_AS) {
            parse_export_name(p);
            js_advance(p);
        }
        parse_imported_binding(p, foreign);
        if (p->token.kind != '}')
            js_expect(p, ',', "',' or '}'");
    }
}

static js_node *parse_import(js_parser *p) {
    js_node *node = js_begin_node(p, NODE_BLOCK);
    size_t first = p->module->imports.count;
    if (p->token.kind != TOKEN_STRING) {
        parse_import_clause(p);
        expect_word(p, WORD_FROM, "'from'");
    }
    parse_specifier(p, &p->module->imports, first);
    js_end_statement(p);
    return node;
}

/* Until a specifier says otherwise, `local` is a variable of this module. */
static void add_export(js_parser *p, js_atom *name, js_atom *local, uint32_t position) {
    *JS_APPEND(p->c, &p->module->exports, js_module_entry) = (js_module_entry){
        .name = name, .foreign = local, .request = JS_NO_REQUEST, .position = position};
}

void js_export_variable(js_parser *p, const js_node *name) {
    add_export(p, name->atom, name->atom, name->position);
}

static js_node *parse_export_list(js_parser *p) {
    js_node *node = js_new_node(p, NODE_BLOCK);
    size_t first = p->module->exports.count;
    bool needs_from = js_accept(p, '*');
    if (needs_from) {
        add_export(p, js_accept_word(p, WORD_AS) ? parse_export_name(p) : NULL, NULL,
                   node->position);
    } else {
        for (js_advance(p); !js_accept(p, '}');) {
            uint32_t position = p->token.start;
            needs_from |= p->token.kind != TOKEN_NAME;
            js_atom *local = parse_export_name(p);
            add_export(p, js_accept_word(p, WORD_AS) ? parse_export_name(p) : local, local,
                       position);
            if (p->token.kind != '}')
                js_expect(p, ',', "',' or '}'");
        }
    }
    if (js_accept_word(p, WORD_FROM))
        parse_specifier(p, &p->module->exports, first);
    else if (needs_from)
        js_unexpected(p, "'from'");
    js_end_statement(p);
    return node;
}

static js_node *parse_export_default(js_parser *p) {
    js_atom *exported = p->token.atom;
    js_node *name = js_new_atom(p, NODE_NAME, js_intern_ascii(p->c, "%default")), *node;
    js_advance(p);
    if (js_at_function(p)) {
        node = js_parse_function_declaration(p, name);
    } else if (p->token.kind == TOKEN_CLASS) {
        node = js_parse_class_declaration(p, name);
    } else {
        node = js_new_node(p, NODE_LEXICAL);
        js_node *value = js_parse_assignment(p, true);
        js_name_anonymous(value, exported);
        js_declare_name(p, name, ROLE_CONST);
        node->a = js_new_assignment(p, name, value);
        js_end_statement(p);
    }
    add_export(p, exported, (node->kind == NODE_LEXICAL ? node->a->a : node->a)->atom,
               name->position);
    return node;
}

static js_node *parse_export(js_parser *p) {
    js_advance(p);
    if (p->token.kind == '*' || p->token.kind == '{')
        return parse_export_list(p);
    if (p->token.kind == TOKEN_DEFAULT)
        return parse_export_default(p);
    if (!js_at_variables(p) && !js_at_function(p) && p->token.kind != TOKEN_CLASS)
        js_unexpected(p, "a declaration");
    p->is_exporting = true;
    js_node *node = js_parse_item(p);
    p->is_exporting = false;
    return node;
}

js_node *js_parse_module_item(js_parser *p) {
    if (p->token.kind == TOKEN_IMPORT) {
        int next = js_peek_token(p).kind;
        if (next != '(' && next != '.')
            return parse_import(p);
    }
    return p->token.kind == TOKEN_EXPORT ? parse_export(p) : js_parse_item(p);
}
