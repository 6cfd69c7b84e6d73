/* Which of a module's `export *` may lead to a name, so that finding one in a package's index does
 * not search the whole package. */
#include "languages/js/runtime/modules_records.h"

#include <stdlib.h>

/* So few are each searched for every name. Listing a long chain of them would cost more. */
enum {
    FEW_STARS = 8
};

/* With no `items`, it only counts. */
typedef struct {
    js_starred_name *items;
    size_t count;
} name_list;

static void add(name_list *list, uint32_t name, uint32_t request) {
    if (list->items)
        list->items[list->count] = (js_starred_name){name, request};
    list->count++;
}

/* Lists, through next_in_listing, what the star leads to. False if that includes a CommonJS file,
 * whose names are not known. */
static bool follow_star(js_vm *vm, js_module *module, js_module *first) {
    uint64_t listing = module->listing = first->listing = ++vm->modules->stamps;
    first->next_in_listing = NULL;
    for (js_module *each = first, *last = first; each; each = each->next_in_listing) {
        if (!js_is_es_module(each))
            return false;
        for (uint32_t i = 0; i < each->compiled->export_count; i++) {
            js_export entry = each->exports[i].entry;
            js_module *next =
                entry.name == JS_NO_STRING ? js_requested(vm, each, entry.source.request) : each;
            if (next->listing == listing)
                continue;
            next->listing = listing;
            next->next_in_listing = NULL;
            last = last->next_in_listing = next;
        }
    }
    return true;
}

static void list_names(js_vm *vm, js_module *module, name_list *list) {
    uint32_t end = module->compiled->export_count, start = end;
    while (start > 0 && module->exports[start - 1].entry.name == JS_NO_STRING)
        start--;
    for (uint32_t star = start; star < end; star++) {
        uint32_t request = module->exports[star].entry.source.request;
        js_module *first = js_requested(vm, module, request);
        if (end - start <= FEW_STARS || !follow_star(vm, module, first)) {
            add(list, JS_NO_STRING, request);
            continue;
        }
        for (const js_module *each = first; each; each = each->next_in_listing)
            for (uint32_t i = 0; i < each->compiled->export_count; i++)
                if (each->exports[i].entry.name != JS_NO_STRING)
                    add(list, each->exports[i].entry.name, request);
    }
}

static int by_name(const void *a, const void *b) {
    const js_starred_name *x = a, *y = b;
    if (x->name != y->name)
        return x->name < y->name ? -1 : 1;
    return (x->request > y->request) - (x->request < y->request);
}

static void index_stars(js_vm *vm, js_module *module) {
    name_list list = {0};
    list_names(vm, module, &list);
    list = (name_list){js_module_memory(vm, list.count * sizeof *list.items), 0};
    list_names(vm, module, &list);
    qsort(list.items, list.count, sizeof *list.items, by_name);
    module->starred = list.items;
    module->starred_count = list.count;
}

static const js_starred_name *first_from(const js_module *module, uint64_t name) {
    size_t low = 0, high = module->starred_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (module->starred[middle].name < name)
            low = middle + 1;
        else
            high = middle;
    }
    return module->starred + low;
}

js_star_range js_stars_under(js_vm *vm, js_module *module, uint32_t name) {
    if (!module->starred)
        index_stars(vm, module);
    return (js_star_range){first_from(module, name), first_from(module, (uint64_t)name + 1)};
}
