/* Which claims a command line names. */
#include "harness/papers/lab/lab_data.h"

#include "gclab/options.h"

const paper *const papers[] = {&thesis_paper, &icot_paper,    &cesp_paper,
                               &ogawa_paper,  &crowbar_paper, NULL};

/* The length of the whole components with which both begin. */
static size_t shared_components(const char *name, const char *id) {
    size_t shared = 0;
    for (size_t i = 0;; i++) {
        if ((!name[i] || name[i] == '/') && (!id[i] || id[i] == '/'))
            shared = i;
        if (!name[i] || name[i] != id[i])
            return shared;
    }
}

static bool selects(const char *name, const char *id) {
    const char *rest = name + shared_components(name, id);
    return rest != name && (!*rest || g_str_equal(rest, "/"));
}

string_list every_id(void) {
    string_list ids = {0};
    for (const paper *const *source = papers; *source; source++) {
        for (const study *part = (*source)->studies; part->title; part++) {
            if (!part->claims)
                LIST_PUSH(ids, format_string("%s/%s", (*source)->name, part->names));
            EACH_CLAIM(part, row)
                LIST_PUSH(ids, format_string("%s/%s", (*source)->name, row->id));
        }
    }
    return ids;
}

/* The name up to the end of the component after its first `known` characters. */
static const char *one_component_more(const char *name, size_t known) {
    size_t start = known && name[known] ? known + 1 : known;
    return first_bytes(name, start + strcspn(name + start, "/"));
}

/* Offers what could stand in place of the first component that is wrong. */
static bool refuse(const char *name, const string_list *ids, problem *why) {
    size_t known = 0;
    for (size_t i = 0; i < ids->count; i++)
        known = MAX(known, shared_components(name, ids->items[i]));
    g_autofree string_list valid = {0};
    for (size_t i = 0; i < ids->count; i++) {
        if (shared_components(name, ids->items[i]) < known)
            continue;
        add_once(&valid, one_component_more(ids->items[i], known));
    }
    return refuse_name(why, known ? "claim" : "paper", one_component_more(name, known), &valid);
}

bool check_selection(const string_list *names, problem *why) {
    g_autofree string_list ids = every_id();
    bool known = true;
    for (size_t i = 0; known && i < names->count; i++) {
        known = false;
        for (size_t j = 0; !known && j < ids.count; j++)
            known = selects(names->items[i], ids.items[j]);
        if (!known)
            refuse(names->items[i], &ids, why);
    }
    return known;
}

bool is_selected(const string_list *names, const paper *source, const char *id) {
    const char *whole_id = format_string("%s/%s", source->name, id);
    bool selected = names->count == 0;
    for (size_t i = 0; !selected && i < names->count; i++)
        selected = selects(names->items[i], whole_id);
    return selected;
}
