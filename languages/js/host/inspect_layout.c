/* Lays out an object's parts: on one line, on a line each, or for a long list in columns. */
#include "languages/js/host/inspect.h"

#include <math.h>

enum {
    SEPARATOR = 2, /* a comma and a space */
    SHORT_LIST = 6,
    SHORT_ITEM = 6,
    MAX_COLUMNS = 15
};

#define CHARACTER_ASPECT 2.5 /* its height over its width */

static size_t width_of(const js_vm *vm, gc_value text) {
    return js_display_width(js_text_of(vm, text));
}

/* Enough to make the list about square. Items of very different widths get one column. */
static size_t choose_columns(const js_inspector *in, const gc_value *items, size_t count,
                             size_t all_parts) {
    double total = 0, widest = 0;
    for (size_t i = 0; i < count; i++) {
        double width = (double)(width_of(in->vm, items[i]) + SEPARATOR);
        total += width;
        widest = fmax(widest, width);
    }
    double room = in->line_width - (double)in->indentation;
    if (3 * widest >= room || (total / widest <= 5 && widest > SHORT_ITEM + SEPARATOR))
        return 1;
    double typical = fmax(widest - 3 - sqrt(widest - total / (double)all_parts), 1);
    double square = round(sqrt(CHARACTER_ASPECT * typical * (double)count) / typical);
    return (size_t)fmin(fmin(square, floor(room / widest)), fmin(4 * in->compact, MAX_COLUMNS));
}

static bool holds_numbers(js_vm *vm, const gc_value *list, size_t count) {
    for (size_t i = 0; i < count; i++) {
        gc_value item = js_get(vm, *list, js_count(i));
        if (!js_is_number(item) && !js_is_bigint(item))
            return false;
    }
    return true;
}

/* Replaces the parts by rows of them, and gives their number. Numbers align to the right. */
static size_t group_in_rows(js_inspector *in, const gc_value *list, gc_value *parts, size_t all) {
    js_vm *vm = in->vm;
    size_t count = (double)all > in->max_items ? all - 1 : all; /* the last says "... more" */
    size_t columns = choose_columns(in, parts, count, all), widths[MAX_COLUMNS] = {0}, rows = 0;
    if (columns <= 1)
        return all;
    for (size_t i = 0; i < count; i++)
        if (widths[i % columns] < width_of(vm, parts[i]))
            widths[i % columns] = width_of(vm, parts[i]);
    bool aligns_right = holds_numbers(vm, list, all);
    for (size_t i = 0; i < count;) {
        gc_value *row = js_new_builder(vm);
        for (size_t column = 0; column < columns && i < count; column++, i++) {
            size_t padding = widths[column] - width_of(vm, parts[i]);
            js_append_format(vm, row, "%_%v", aligns_right ? padding : 0, &parts[i]);
            if (column + 1 < columns && i + 1 < count)
                js_append_format(vm, row, ", %_", aligns_right ? 0 : padding);
        }
        parts[rows++] = js_leave(vm, row, js_finish_builder(vm, row));
    }
    if (count < all)
        parts[rows++] = parts[count];
    return rows;
}

static bool fits_on_line(const js_inspector *in, const js_outline *outline, const gc_value *parts,
                         size_t count) {
    size_t length =
        in->indentation + js_length(outline->heading) + js_length(outline->opening) + 10;
    for (size_t i = 0; i < count; i++) {
        if (js_has_newline(in->vm, parts[i]))
            return false;
        length += js_length(parts[i]) + SEPARATOR;
    }
    return (double)length <= in->line_width && (double)(in->last_level - in->level) < in->compact &&
           !js_has_newline(in->vm, outline->heading);
}

gc_value js_lay_out(js_inspector *in, const js_outline *outline, gc_value *parts) {
    js_vm *vm = in->vm;
    js_text opening = js_text_of(vm, outline->opening);
    bool is_list = opening.chars[opening.length - 1] == '[';
    size_t all = (size_t)(js_top(vm) - parts), count = all;
    if (is_list && all > SHORT_LIST && in->compact >= 1)
        count = group_in_rows(in, &outline->object, parts, all);
    bool is_one_line = in->compact >= 1 && count == all && fits_on_line(in, outline, parts, count);

    gc_value *text = js_new_builder(vm);
    const char *gap = is_one_line ? " " : "\n";
    size_t outer = is_one_line ? 0 : in->indentation, inner = is_one_line ? 0 : outer + 2;
    js_append_format(vm, text, "%v%s%v%s%_", &outline->heading,
                     js_length(outline->heading) ? " " : "", &outline->opening, gap, inner);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            js_append_format(vm, text, ",%s%_", gap, inner);
        js_append_string(vm, text, parts[i]);
    }
    js_append_format(vm, text, "%s%_%s", gap, outer, is_list ? "]" : "}");
    return js_leave(vm, parts, js_finish_builder(vm, text));
}

/* For two parts that are no object's. */
gc_value js_lay_out_list(js_inspector *in, const char *opening, gc_value *parts) {
    js_vm *vm = in->vm;
    js_outline *outline = (js_outline *)js_top(vm);
    for (size_t i = 0; i < sizeof *outline / sizeof(gc_value); i++)
        js_hold(vm, vm->roots.empty_string);
    outline->opening = js_string_from_utf8(vm, opening);
    gc_value *copies = js_hold(vm, parts[0]);
    js_hold(vm, parts[1]);
    return js_leave(vm, parts, js_lay_out(in, outline, copies));
}
