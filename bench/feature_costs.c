/* How each feature's processor time and peak memory grow at ten times the size, through each way of
 * calling it. What a command takes at size 1 is start-up, and is subtracted. */
#include <math.h>

#include "bench/sections.h"
#include "harness/base/base.h"

#define MOST_GROWTH 15
/* Less is lost among the variations of start-up. */
#define LEAST_SECONDS 1e-3
#define LEAST_BYTES 1048576.0

enum {
    ROUNDS = 3,
    FILES_A_PACKAGE = 8
};

typedef struct {
    double time, memory;
} cost;

/* In a command, each # stands for the size. `prepare` writes its input, to main-#.mjs. */
typedef struct use {
    const char *feature;
    size_t size;
    const char *subject;
    void (*prepare)(const struct use *self, size_t size);
} use;

static void put(const char *path, const char *text) {
    problem why;
    if (!make_folders(path_folder(path), &why) || !write_file(path, text, strlen(text), &why))
        exit(fail_with(&why));
}

static cost cost_of(const char *command, size_t size) {
    g_autoptr(GString) line = g_string_new(command);
    g_string_replace(line, "#", format_string("%zu", size), 0);
    g_auto(program_result) ran = run_in_build(format_string("bench/usage %s", line->str));
    if (ran.status != STATUS_DONE)
        exit(fail(STATUS_FAILED, "%s failed: %s", line->str, ran.errors->str));
    char *rest;
    double seconds = g_ascii_strtod(ran.output->str, &rest);
    return (cost){seconds, g_ascii_strtod(rest, NULL)};
}

/* From the least of each size's runs, since a disturbance only adds. */
static cost measure_growth(const use *u, const char *command) {
    const size_t sizes[3] = {1, u->size, 10 * u->size};
    double times[3] = {INFINITY, INFINITY, INFINITY}, peaks[3] = {INFINITY, INFINITY, INFINITY};
    for (size_t round = 0; round < ROUNDS; round++)
        for (size_t i = 0; i < 3; i++) {
            if (u->prepare && round == 0)
                u->prepare(u, sizes[i]);
            cost taken = cost_of(command, sizes[i]);
            times[i] = fmin(times[i], taken.time);
            peaks[i] = fmin(peaks[i], taken.memory);
        }
    in_detail(exactly(times[2]), "`%s` at %zu, seconds", command, sizes[2]);
    double small = fmax(times[1] - times[0], LEAST_SECONDS);
    return (cost){(times[2] - times[0]) / small,
                  (peaks[2] - peaks[0]) / fmax(peaks[1] - peaks[0], LEAST_BYTES)};
}

static void report(const use *u, const char *way, const char *command) {
    cost growth = measure_growth(u, command);
    at_most(MOST_GROWTH, exactly(growth.time), "%s, %s: time", u->feature, way);
    at_most(MOST_GROWTH, exactly(growth.memory), "%s, %s: memory", u->feature, way);
}

static void through_the_library(void) {
    static const use uses[] = {{"Ephemerons", 30000, .subject = "ephemerons"},
                               {"Finalizers", 50000, .subject = "finalizers"},
                               {"Growth", 200000, .subject = "growth"},
                               {"Pinning", 50000, .subject = "pinning"},
                               {"Threads", 20, .subject = "threads"}};
    static const char *const collectors[] = {"generational", "concurrent", "g1"};
    for (const use *u = uses; u < uses + G_N_ELEMENTS(uses); u++)
        for (size_t c = 0; c < G_N_ELEMENTS(collectors); c++)
            report(u, format_string("in C under `%s`", collectors[c]),
                   format_string("bench/embedder %s %s #", u->subject, collectors[c]));
}

static void write_program(const use *u, size_t size) {
    g_autoptr(GString) text = g_string_new(NULL);
    problem why;
    if (!read_file(path_join(EXAMPLES "/../bench/features", u->subject), text, &why))
        exit(fail_with(&why));
    put(format_string("main-%zu.mjs", size), format_string("const n = %zu;\n%s", size, text->str));
}

/* So many modules behind one index of `export *`, from which each imports another's name. A
 * CommonJS package comes with every few, and an optional file that does not parse. */
static void write_modules(const use *u, size_t size) {
    (void)u;
    g_autoptr(GString) index = g_string_new(NULL);
    put(format_string("main-%zu.mjs", size),
        format_string("import * as all from './lib-%zu/index.mjs';\n"
                      "console.log(Object.keys(all).length);",
                      size));
    if (path_exists(format_string("lib-%zu", size)))
        return;
    for (size_t i = 0; i < size; i++) {
        size_t package = i / FILES_A_PACKAGE;
        g_string_append_printf(index, "export * from './%zu.mjs';\n", i);
        put(format_string("lib-%zu/%zu.mjs", size, i),
            format_string("import {f%zu as other} from './index.mjs';\n"
                          "import {value} from 'p%zu';\n"
                          "export function f%zu() { return other() + value; }",
                          i / 2, package, i));
        if (i % FILES_A_PACKAGE)
            continue;
        const char *folder = format_string("lib-%zu/node_modules/p%zu", size, package);
        put(path_join(folder, "index.js"),
            "try { require('./new.js'); } catch {} exports.value = 1;");
        put(path_join(folder, "new.js"), "syntax of the future");
    }
    put(format_string("lib-%zu/index.mjs", size), index->str);
}

static void through_javascript(void) {
    static const use uses[] = {{"Ephemerons", 15000, "weak_maps.js", write_program},
                               {"Finalizers", 20000, "finalizers.js", write_program},
                               {"Map", 20000, "maps.js", write_program},
                               {"Promises", 15000, "promises.js", write_program},
                               {"Typed arrays", 100000, "typed_arrays.js", write_program},
                               {"Proxies", 10000, "proxies.js", write_program},
                               {"Patterns", 15000, "patterns.js", write_program},
                               {"A large import", 500, NULL, write_modules}};
    for (const use *u = uses; u < uses + G_N_ELEMENTS(uses); u++) {
        report(u, "by `exec`", "gclab exec main-#.mjs -c generational --grow 2x --heap 2G");
        use smaller = *u; /* since this runs it several times, to find the peak live size */
        smaller.size /= 2;
        report(&smaller, "by `run`", "gclab run main-#.mjs -c immix --heap 4x");
    }
}

static void through_commands(void) {
    static const use uses[] = {
        {"Growth", 200000, .subject = "list:length=#:rounds=10 -c generational --grow 2x"},
        {"`xmin`", 1000, .subject = "server:entries=#:requests=# -c immix --heap 2xmin"},
        {"Threads", 6, .subject = "server:threads=#:requests=#000:entries=#000 -c immix --grow 2x"},
        {"`--load FILE.c`", 4000,
         .subject = "server:entries=#:requests=# --load two_space.c -c two-space --heap 4x"}};
    g_autoptr(GString) plugin = g_string_new(NULL);
    problem why;
    if (!read_file(EXAMPLES "/two_space.c", plugin, &why))
        exit(fail_with(&why));
    put("two_space.c", plugin->str);
    for (const use *u = uses; u < uses + G_N_ELEMENTS(uses); u++)
        report(u, "by `run`", format_string("gclab run %s", u->subject));
}

void bench_features(void) {
    through_the_library();
    through_javascript();
    through_commands();
}
