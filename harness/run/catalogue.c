#include "harness/run/catalogue.h"

#include <sys/stat.h>

#include "harness/run/events.h"
#include "languages/languages.h"

static const char *full_spec(const char *name, const gc_option *options, const gc_args *args) {
    char spec[GC_MESSAGE_SIZE];
    gc_format_spec(name, options, args, spec, sizeof spec);
    return intern(spec);
}

static bool add_collector(const chosen_collector *known, const char *spec, bool implied,
                          collector_list *chosen, problem *why) {
    chosen_collector added = *known;
    added.implied = implied;
    gc_error error;
    if (!gc_parse_args(known->plain->options,
                       respell(spec, known->plain->name, known->plain->options), &added.args,
                       &error))
        return bad_input(why, "%s", error.message);
    EACH(at, *chosen) {
        if (at->plain == added.plain && memcmp(&at->args, &added.args, sizeof added.args) == 0) {
            at->implied = at->implied && implied;
            return true;
        }
    }
    added.spec = full_spec(known->plain->name, known->plain->options, &added.args);
    LIST_PUSH(*chosen, added);
    return true;
}

static const chosen_collector *collector_named(const char *spec,
                                               bool (*matches)(const char *, const char *)) {
    const chosen_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)) && !matches(spec, known->plain->name);)
        i++;
    return known;
}

static bool is_from_a_paper(const chosen_collector *known) {
    static const char *const names[] = {
        "cheney",     "simple-stack", "link",     "reservation", "hierarchical", "recursive-copy",
        "mark-sweep", "malloc-sweep", "refcount", "morris",      "jonkers",      "region",
        NULL};
    return g_strv_contains(names, known->plain->name);
}

static bool is_modern(const chosen_collector *known) {
    return !known->loaded && known->plain->collect && !is_from_a_paper(known) &&
           !g_str_equal(known->plain->name, "bdwgc");
}

static bool is_any(const chosen_collector *known) {
    return known != NULL;
}

static bool is_default(const chosen_collector *known) {
    return !g_str_equal(known->plain->name, "none");
}

static bool is_labelled(const chosen_collector *known) {
    return strchr(known->plain->name, '@');
}

/* Whoever loads two builds under labels wants to see those two. */
static bool has_builds_to_compare(void) {
    size_t builds = 0;
    const chosen_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        builds += is_labelled(known);
    return builds > 1;
}

typedef struct {
    const char *name;
    bool (*has)(const chosen_collector *known);
} collector_group;

static const collector_group groups[] = {
    {"papers", is_from_a_paper}, {"modern", is_modern}, {"all", is_any}};

/* A collector's name wins over a group's. */
static const collector_group *group_named(const char *spec) {
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        if (same_name(spec, groups[i].name) && !collector_named(spec, gc_spec_names))
            return &groups[i];
    return NULL;
}

/* How to get a collector that gclab offers and this build lacks. NULL for any other name. */
static const char *why_absent(const char *spec) {
    static const struct {
        const char *name, *why;
    } absent[] = {
#include "absent_collectors.inc"
    };
    for (size_t i = 0; i < G_N_ELEMENTS(absent); i++)
        if (spec_resembles(spec, absent[i].name) && !collector_named(spec, spec_resembles))
            return absent[i].why;
    return NULL;
}

const chosen_collector *find_collector(const char *spec, problem *why) {
    const chosen_collector *known = collector_named(spec, gc_spec_names);
    if (known || (known = collector_named(spec, spec_resembles)))
        return known;
    if (why_absent(spec)) {
        bad_input(why, "%s", why_absent(spec));
        return NULL;
    }
    g_autofree string_list valid = {0};
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        LIST_PUSH(valid, known->plain->name);
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++)
        LIST_PUSH(valid, groups[i].name);
    refuse_name(why, "collector", text_before(spec, ":"), &valid);
    return NULL;
}

static bool add_group(const collector_group *group, collector_list *chosen, problem *why) {
    const chosen_collector *known;
    for (size_t i = 0; (known = known_collector_at(i)); i++)
        if (group->has(known) && !add_collector(known, known->plain->name, true, chosen, why))
            return false;
    return chosen->count > 0 || bad_input(why, "this build has no collector of '%s'", group->name);
}

/* `found` is what find_collector gave. If no collector has just that name, NAME is every
 * NAME@LABEL. */
static bool is_meant(const char *spec, const chosen_collector *found,
                     const chosen_collector *known) {
    return known == found || (is_labelled(found) && is_labelled(known) && !strchr(spec, '@') &&
                              spec_resembles(spec, known->plain->name));
}

bool add_collectors(const char *spec, collector_list *chosen, problem *why) {
    if (group_named(spec))
        return add_group(group_named(spec), chosen, why);
    const chosen_collector *found = find_collector(spec, why), *known;
    g_autofree string_list points = {0};
    bool added = found && expand_sweep(spec, &points, why);
    for (size_t i = 0; i < points.count && added; i++)
        for (size_t k = 0; added && (known = known_collector_at(k)); k++)
            added = !is_meant(spec, found, known) ||
                    add_collector(known, points.items[i], false, chosen, why);
    return added;
}

static bool leave_out(const char *name, collector_list *chosen, problem *why) {
    if (why_absent(name))
        return true;
    const collector_group *group = group_named(name);
    const chosen_collector *known = group ? NULL : find_collector(name, why);
    if (!group && !known)
        return false;
    if (strchr(name, ':'))
        return bad_input(why, "-%s: leave a collector out by its name alone", name);
    size_t kept = 0;
    for (size_t i = 0; i < chosen->count; i++) {
        const chosen_collector *own = collector_named(chosen->items[i].spec, gc_spec_names);
        if (!(group ? group->has(own) : is_meant(name, known, own)))
            chosen->items[kept++] = chosen->items[i];
    }
    chosen->count = kept;
    return kept > 0 || bad_input(why, "-%s leaves no collector", name);
}

bool names_a_collector(const string_list *specs) {
    for (size_t i = 0; i < specs->count; i++)
        if (specs->items[i][0] != '-')
            return true;
    return false;
}

/* Only bdwgc can be absent without the builder's choosing so, for want of a package. */
static bool would_include_bdwgc(const string_list *specs) {
    bool included = !names_a_collector(specs) && !has_builds_to_compare();
    for (size_t i = 0; i < specs->count; i++) {
        const char *spec = specs->items[i];
        if (spec[0] == '-' && spec_resembles(spec + 1, "bdwgc"))
            return false;
        included |= group_named(spec) && group_named(spec)->has == is_any;
    }
    return included;
}

bool choose_collectors(const string_list *specs, collector_list *chosen, problem *why) {
    bool going = names_a_collector(specs) ||
                 add_group(&(collector_group){"the default",
                                              has_builds_to_compare() ? is_labelled : is_default},
                           chosen, why);
    for (size_t i = 0; i < specs->count && going; i++)
        going = specs->items[i][0] == '-' || add_collectors(specs->items[i], chosen, why);
    for (size_t i = 0; i < specs->count && going; i++)
        going = specs->items[i][0] != '-' || leave_out(specs->items[i] + 1, chosen, why);
    if (going && why_absent("bdwgc") && would_include_bdwgc(specs))
        tell_words(EVENT_REMARK, "%s", why_absent("bdwgc"));
    return going;
}

size_t cores_needed(const chosen_collector *collector) {
    const gc_option *options = collector->plain->options;
    for (size_t i = 0; i < gc_option_count(options); i++)
        if (g_str_equal(options[i].name, "threads"))
            return collector->args.values[i] > 0 ? (size_t)collector->args.values[i] : SIZE_MAX;
    return collector->plain->needs & GC_NEEDS_CORES ? SIZE_MAX : 1;
}

size_t cores_for(const run_plan *plan) {
    return MAX(cores_needed(plan->collector), threads_of(plan->workload));
}

bool check_one_thread(const chosen_workload *workload, const char *reason, problem *why) {
    return threads_of(workload) == 1 ||
           bad_input(why, "%s has %zu threads, and %s. Give it threads=1", workload->name,
                     threads_of(workload), reason);
}

static bool is_known_workload(const char *name) {
    const gc_workload *known;
    for (size_t i = 0; (known = known_workload_at(i)); i++)
        if (g_str_equal(known->name, name))
            return true;
    return false;
}

/* A plug-in's workload takes the place of a bundled program of the same name. */
const gc_workload *named_workload_at(size_t index) {
    const gc_workload *program;
    for (size_t i = 0; (program = known_workload_at(i)); i++)
        if (index-- == 0)
            return program;
    for (size_t i = 0; (program = bundled_workload_at(i)); i++)
        if (!is_known_workload(program->name) && index-- == 0)
            return program;
    return NULL;
}

static void keep_workload(chosen_workload added, workload_list *chosen) {
    for (size_t i = 0; i < chosen->count; i++) {
        if (g_str_equal(chosen->items[i].spec, added.spec) &&
            g_str_equal(chosen->items[i].input_hash, added.input_hash)) {

            return;
        }
    }
    LIST_PUSH(*chosen, added);
}

bool check_workload_unchanged(const chosen_workload *workload, problem *why) {
    for (size_t i = 1; workload->sources && i < workload->sources->file_count; i++)
        if (!check_unchanged(workload->sources->files[i].path, why))
            return false;
    return !workload->path || check_unchanged(workload->path, why);
}

/* A package.json counts by what it decides: each file's format, and where each import leads. A lone
 * script keeps the hash of its bytes. */
static uint64_t hash_imports(uint64_t hash, const program_sources *sources) {
    if (sources->files->format == FORMAT_SCRIPT)
        return hash;
    for (size_t i = 0; i < sources->file_count; i++) {
        const program_file *file = &sources->files[i];
        hash = hash_bytes(hash_string(hash, file->name), file->text, file->length);
        hash = hash_number(hash, file->format);
        for (size_t k = 0; k < file->import_count; k++)
            hash = hash_string(hash_number(hash, file->imports[k].file), file->imports[k].cause);
    }
    return hash;
}

/* Its hash covers its driver and all that it imports, wherever they lie. */
static bool read_app(chosen_workload *app, problem *why) {
    if (!(app->entry = fetch_app(app->program, &app->args, why)))
        return false;
    if (!open_app(app, why))
        return failure(why, "%s\nTo have the apps fetched again, delete %s", why->message,
                       path_folder(path_folder(app->entry)));
    app->input_hash = hash_digits(hash_imports(0, app->sources));
    return check_workload_unchanged(app, why);
}

static bool add_program(const gc_workload *program, const char *spec, workload_list *chosen,
                        problem *why) {
    chosen_workload added = {program, .plugin = plugin_of(program)};
    if (!read_workload_args(program, respell(spec, program->name, program->options), &added.args,
                            why))
        return false;
    added.spec = full_spec(program->name, program->options, &added.args);
    added.name = program->name;
    const char *source = bundled_source(program);
    added.input_hash = source ? hash_digits(hash_string(0, source)) : "";
    if (is_app(program) && !read_app(&added, why))
        return false;
    keep_workload(added, chosen);
    return true;
}

static bool add_file(const char *path, workload_list *chosen, problem *why) {
    struct stat status;
    if (stat(path, &status) != 0)
        return bad_input(why, "cannot read %s: %s", path, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return bad_input(why, "%s is %s", path,
                         S_ISDIR(status.st_mode)
                             ? "a folder, not a program, a trace, or a heap snapshot or dump"
                             : "not a regular file, and every run must read it afresh");
    chosen_workload added = {.path = intern(path)};
    uint64_t hash;
    if (!check_unchanged(path, why) || !open_workload_file(&added, why) ||
        !check_workload_unchanged(&added, why) || !hash_file(path, &hash, why))
        return false;
    added.input_hash = hash_digits(added.sources ? hash_imports(hash, added.sources) : hash);
    added.name = path_name(added.spec);
    keep_workload(added, chosen);
    return true;
}

static bool names_workload(const char *spec, const gc_workload *program, bool exactly) {
    bool (*matches)(const char *, const char *) = exactly ? gc_spec_names : spec_resembles;
    return matches(spec, program->name) || (program->group && matches(spec, program->group));
}

static bool refuse_workload(const char *spec, problem *why) {
    g_autofree string_list valid = {0};
    const gc_workload *program;
    const char *last_group = "";
    for (size_t i = 0; (program = named_workload_at(i)); i++) {
        if (program->group && !g_str_equal(program->group, last_group))
            LIST_PUSH(valid, last_group = program->group);
        LIST_PUSH(valid, program->name);
    }
    refuse_name(why, "workload", text_before(spec, ":"), &valid);
    return bad_input(why, "%s, or the path of a program, trace, heap snapshot or heap dump",
                     why->message);
}

static bool add_sweep(const gc_workload *program, const char *spec, workload_list *chosen,
                      problem *why) {
    g_autofree string_list points = {0};
    bool added = expand_sweep(spec, &points, why);
    for (size_t i = 0; i < points.count && added; i++)
        added = add_program(program, points.items[i], chosen, why);
    return added;
}

static bool names_any_workload(const char *spec, bool exactly) {
    const gc_workload *program;
    for (size_t i = 0; (program = named_workload_at(i)); i++)
        if (names_workload(spec, program, exactly))
            return true;
    return false;
}

bool is_workload_name(const char *spec) {
    return names_any_workload(spec, true) ||
           (!path_exists(spec) && names_any_workload(spec, false));
}

bool add_workloads(const char *spec, workload_list *chosen, problem *why) {
    if (!is_workload_name(spec)) {
        bool looks_like_a_path = strcspn(spec, "./") < strcspn(spec, ":");
        return looks_like_a_path || path_exists(spec) ? add_file(spec, chosen, why)
                                                      : refuse_workload(spec, why);
    }
    const gc_workload *program;
    for (size_t i = 0; (program = named_workload_at(i)); i++)
        if (names_workload(spec, program, names_any_workload(spec, true)) &&
            !add_sweep(program, spec, chosen, why))
            return false;
    return true;
}

bool choose_workloads(const string_list *specs, workload_list *chosen, problem *why) {
    for (size_t i = 0; i < specs->count; i++)
        if (!add_workloads(specs->items[i], chosen, why))
            return false;
    return true;
}
