#include "harness/results/variants.h"

#include "gclab/gclab.h"
#include "harness/results/label.h"
#include "harness/store/record_types.h"

typedef struct {
    any_record *record;
    size_t order;
    uint64_t group, row; /* what is shown together, and what would be pooled within that */
    uint64_t tools;      /* the build of gclab, its environment, and any valgrind */
    uint64_t build;      /* that, and the plug-ins */
    size_t build_index;  /* among those of its group */
} member;

typedef struct {
    member *first, *end;
} member_span;

static int by_group_and_row(const void *left, const void *right) {
    const member *a = left, *b = right;
    uint64_t x[] = {a->group, a->row, a->build, a->order},
             y[] = {b->group, b->row, b->build, b->order};
    for (size_t i = 0; i < G_N_ELEMENTS(x); i++)
        if (x[i] != y[i])
            return x[i] < y[i] ? -1 : 1;
    return 0;
}

static member_span span_from(member *first, const member *end, bool one_row) {
    member *at = first;
    while (at < end && at->group == first->group && (!one_row || at->row == first->row))
        at++;
    return (member_span){first, at};
}

static bool is_built_in(const char *name) {
    for (const gc_collector *const *known = gc_all_collectors; *known; known++)
        if (g_str_equal((*known)->name, name))
            return true;
    return false;
}

/* Version 0.1 did not say which of its plug-ins gave the collector. */
static uint64_t plugins_behind(const any_record *record) {
    uint64_t key = plugins_key(record);
    if (key || is_built_in(record->collector_name))
        return key;
    const json_t *plugins = record->machine.plugins;
    EACH_MEMBER(file, value, plugins) {
        if (g_str_equal(file, "gclab-bdwgc.so") == g_str_equal(record->collector_name, "bdwgc"))
            key = hash_string(key, json_get_string(plugins, file));
    }
    return key;
}

/* Counts, unlike times, may be compared across hosts. */
static member member_by_build(any_record *record, size_t order) {
    uint64_t host = record->type == &run_type ? host_key(&record->machine) : 0;
    uint64_t tools = build_key(&record->machine);
    if (record->type == &cache_type)
        tools = hash_string(tools, AS_RECORD(cache, record)->valgrind);
    return (member){.record = record,
                    .order = order,
                    .group = hash_string(hash_string(host, record->type->name), record->workload),
                    .row = hash_string(0, record->collector),
                    .tools = tools,
                    .build = hash_number(tools, plugins_behind(record))};
}

static void rename_as(any_record *record, const char *variant) {
    const char *renamed = with_variant(record->collector, variant);
    record->collector = renamed;
    record->variant = g_intern_string(variant);
}

/* The length of the leading folders that all their paths share, from the root. */
static size_t shared_path(const member *builds, size_t count) {
    const char *first = path_absolute(builds->record->folder);
    size_t length = strlen(first);
    for (size_t i = 1; i < count; i++) {
        const char *other = path_absolute(builds[i].record->folder);
        while (length > 0 && (first[length - 1] != '/' || strncmp(first, other, length) != 0))
            length--;
    }
    return length;
}

/* To free; "" if it would not do in a spec. */
static const char *folder_name(const member *build, size_t shared) {
    const char *path = path_absolute(build->record->folder);
    const char *rest = path + shared;
    rest += strspn(rest, "./");
    size_t length = strcspn(rest, "/");
    const char *name = first_bytes(rest, strspn(rest, LABEL_CHARACTERS) == length ? length : 0);
    return name;
}

static bool is_other_build(const member *a, const member *b) {
    return a->tools != b->tools || (a->row == b->row && a->build != b->build);
}

static bool are_told_apart(const member *builds, const string_list *names) {
    for (size_t i = 0; i < names->count; i++) {
        if (!*names->items[i])
            return false;
        for (size_t j = 0; j < i; j++)
            if (is_other_build(&builds[i], &builds[j]) &&
                g_str_equal(names->items[i], names->items[j]))
                return false;
    }
    return true;
}

static string_list names_of(const member *builds, size_t count) {
    string_list names = {0};
    size_t shared = shared_path(builds, count);
    for (size_t i = 0; i < count; i++)
        LIST_PUSH(names, folder_name(&builds[i], shared));
    if (are_told_apart(builds, &names))
        return names;
    for (size_t i = 0; i < count; i++) {
        names.items[i] = format_string("%08x", (unsigned)builds[i].build);
    }
    return names;
}

static void name_builds(member_span group) {
    member *builds = must_alloc((size_t)(group.end - group.first), sizeof *builds);
    size_t count = 0; /* one for each build of each row */
    bool tools_differ = false;
    for (member *m = group.first; m < group.end; m++) {
        if (m == group.first || is_other_build(m, m - 1) || m->row != m[-1].row)
            builds[count++] = *m;
        m->build_index = count - 1;
        tools_differ |= m->tools != group.first->tools;
    }
    string_list names = names_of(builds, count);
    for (member_span row = {.end = group.first}; row.end < group.end;) {
        row = span_from(row.end, group.end, true);
        if (tools_differ || row.first->build != row.end[-1].build)
            for (const member *m = row.first; m < row.end; m++)
                rename_as(m->record, names.items[m->build_index]);
    }
    free(names.items);
    free(builds);
}

static int64_t cores_of(const member *m) {
    return AS_RECORD(run, m->record)->cores;
}

static void name_cores(member_span repeated) {
    bool differ = false;
    for (const member *m = repeated.first; m < repeated.end; m++)
        differ |= cores_of(m) != cores_of(repeated.first);
    for (const member *m = repeated.first; differ && m < repeated.end; m++) {
        const char *name = cores_of(m) == ABSENT
                               ? "any-cores"
                               : format_string("%lld-core", (long long)cores_of(m));
        rename_as(m->record, name);
    }
}

static void name_pages(member_span cell) {
    size_t huge = 0, all = (size_t)(cell.end - cell.first);
    for (const member *m = cell.first; m < cell.end; m++)
        huge += AS_RECORD(run, m->record)->huge_pages;
    bool usual = 2 * huge >= all;
    for (const member *m = cell.first; m < cell.end; m++)
        if (AS_RECORD(run, m->record)->huge_pages != usual)
            rename_as(m->record, usual ? SMALL_PAGES_VARIANT : HUGE_PAGES_VARIANT);
}

static void name_each_group(member *members, size_t count, void (*name)(member_span group)) {
    qsort(members, count, sizeof *members, by_group_and_row);
    for (member_span group = {.end = members}; group.end < members + count;) {
        group = span_from(group.end, members + count, false);
        name(group);
    }
}

/* In groups of those that would be pooled. Gives their number. */
static size_t list_runs(const record_list *records, bool only_ok, member *members) {
    size_t count = 0;
    for (size_t i = 0; i < records->count; i++) {
        any_record *record = records->items[i];
        if (record->type == &run_type && (!only_ok || record->outcome == OUTCOME_OK))
            members[count++] = (member){record, i, .group = run_cell_key(AS_RECORD(run, record))};
    }
    return count;
}

/* It leaves `variant` alone, since a rule was asked for, and needs no caveat. */
static void name_growth(run_record *run) {
    const char *rule = growth_label(run->grow), *plain = without_variant(run->collector, rule);
    if (g_str_equal(plain, run->collector)) {
        run->collector = with_variant(plain, rule);
    }
}

void name_variants(const record_list *records) {
    member *members = must_alloc(records->count, sizeof *members);
    size_t count = 0;
    for (size_t i = 0; i < records->count; i++)
        if (records->items[i]->type != &other_type && !*records->items[i]->variant)
            members[count++] = member_by_build(records->items[i], i);
    name_each_group(members, count, name_builds);
    name_each_group(members, list_runs(records, false, members), name_cores);
    name_each_group(members, list_runs(records, true, members), name_pages);
    for (size_t i = 0; i < records->count; i++)
        if (records->items[i]->type == &run_type && *AS_RECORD(run, records->items[i])->grow)
            name_growth((run_record *)records->items[i]);
    free(members);
}
