/* The methods of String that wrap it in an HTML tag (B.2.2). */
#include "languages/js/library/regexp.h"

/* Each has its name, its tag, and the attribute that its argument gives. */
// clang-format off
#define HTML_METHODS(X)                                                                            \
    X(anchor, "a", "name") X(big, "big", "") X(blink, "blink", "") X(bold, "b", "")                \
    X(fixed, "tt", "") X(fontcolor, "font", "color") X(fontsize, "font", "size")                   \
    X(italics, "i", "") X(link, "a", "href") X(small, "small", "") X(strike, "strike", "")         \
    X(sub, "sub", "") X(sup, "sup", "")
// clang-format on

enum {
#define X(name, tag, attribute) HTML_##name,
    HTML_METHODS(X)
#undef X
};

static const struct {
    char tag[8], attribute[8];
} elements[] = {
#define X(name, tag, attribute) {tag, attribute},
    HTML_METHODS(X)
#undef X
};

static void append_attribute(js_vm *vm, gc_value *html, const char *name, const gc_value *flat) {
    js_append_char(vm, html, ' ');
    js_append_ascii(vm, html, name);
    js_append_ascii(vm, html, "=\"");
    for (size_t i = 0; i < js_length(*flat); i++) {
        js_char c = js_text_of(vm, *flat).chars[i];
        if (c == '"')
            js_append_ascii(vm, html, "&quot;");
        else
            js_append_char(vm, html, c);
    }
    js_append_char(vm, html, '"');
}

static gc_value create_html(js_vm *vm, js_call_site call) {
    js_this_to_string(vm, call);
    gc_value *html = js_new_builder(vm);
    js_append_char(vm, html, '<');
    js_append_ascii(vm, html, elements[call.variant].tag);
    if (*elements[call.variant].attribute) {
        js_make_flat(vm, &ARG(0));
        append_attribute(vm, html, elements[call.variant].attribute, &ARG(0));
    }
    js_append_char(vm, html, '>');
    js_append_string(vm, html, THIS);
    js_append_ascii(vm, html, "</");
    js_append_ascii(vm, html, elements[call.variant].tag);
    js_append_char(vm, html, '>');
    return js_finish_builder(vm, html);
}

#define X(name, tag, attribute) METHOD(#name, create_html, sizeof(attribute) > 1, HTML_##name),
const js_builtin js_string_html_methods[] = {HTML_METHODS(X) END_OF_LIST};
#undef X
