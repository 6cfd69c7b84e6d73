/* Building a plug-in from its source, as pkg-config describes, and linking it in every layout. */
#include "harness/run/catalogue.h"

#include "harness/run/events.h"
#include "harness/run/user_cache.h"

static const int64_t TOOL_TIMEOUT_NS = INT64_C(300000000000);

/* Runs a command, whose words are quoted as for a shell, and passes on what it complains of. */
static PRINTF_LIKE(3) bool run_tool(GString *output, problem *why, const char *format, ...) {
    g_auto(GStrv) words = NULL;
    g_autoptr(GError) error = NULL;
    if (!g_shell_parse_argv(FORMATTED(format), NULL, &words, &error))
        return bad_input(why, "cannot read CC, CFLAGS or LDFLAGS: %s", error->message);
    if (!program_is_installed(*words))
        return bad_input(why, "compiling it takes %s, which is not installed", *words);
    g_auto(program_result) result = {0};
    if (!run_program(&(program_call){(const char *const *)words, .timeout_ns = TOOL_TIMEOUT_NS},
                     &result, why))
        return false;
    if (output)
        g_string_append_len(output, result.output->str, (gssize)result.output->len);
    if (result.status || !output)
        g_printerr("%s", result.errors->str);
    return result.status == 0 || bad_input(why, "%s failed on it", *words);
}

static const char *from_environment(const char *name, const char *otherwise) {
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

/* The second build is the traced one of a collector, and the load barrier's of a workload. */
static const char *const builds[] = {"", "-DGC_TRACED -DGC_SECOND_BUILD -DGC_LOAD_BARRIER"};

typedef struct {
    const char *compiler;
    const plugin_file *source;
} build_order;

static bool build_in(const char *folder, const void *context, problem *why) {
    const build_order *order = context;
    const char *compiler = order->compiler;
    const plugin_file *source = order->source;
    g_autoptr(GString) objects = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(builds); i++) {
        const char *object = shell_word(format_string("%s/%zu.o", folder, i));
        if (!run_tool(NULL, why, "%s %s %s -c -o %s %s", compiler, builds[i], i ? "-w" : "", object,
                      shell_word(source->path)))
            return false;
        g_string_append_printf(objects, " %s", object);
    }
    for (int layout = 0; layout <= (source->has_layouts ? LAYOUTS : 0); layout++) {
        const char *shuffle =
            layout ? format_string("-fuse-ld=lld -Wl,--shuffle-sections=.text*=%d", layout) : "";
        const char *path =
            format_string("%s/plugin.so%s", folder, layout ? format_string(".%d", layout) : "");
        if (!run_tool(NULL, why, "%s -shared %s -o %s%s -lm %s", compiler, shuffle,
                      shell_word(path), objects->str, from_environment("LDFLAGS", "")))
            return false;
    }
    return true;
}

bool compile_plugin(plugin_file *file, uint64_t *hash, problem *why) {
    const char *recipe = find_installed("pkgconfig", "gclab-plugin.pc");
    if (!recipe)
        return bad_input(why, "compiling it takes gclab's headers, and gclab-plugin.pc was not "
                              "found with this gclab");
    g_autoptr(GString) flags = g_string_new(NULL);
    if (!run_tool(flags, why, "pkg-config --cflags %s", shell_word(recipe)))
        return false;
    const char *cc = from_environment("CC", "cc");
    const char *compiler = format_string("%s %s -ffunction-sections -fno-working-directory %s", cc,
                                         g_strchomp(flags->str), from_environment("CFLAGS", ""));
    file->has_layouts = program_is_installed("ld.lld");

    /* All that the build depends on, with every header that the source includes. */
    g_autoptr(GString) inputs = g_string_new(NULL);
    g_string_printf(inputs, "%s %s %d", compiler, from_environment("LDFLAGS", ""),
                    file->has_layouts);
    bool is_read = run_tool(inputs, why, "%s --version", cc);
    for (size_t i = 0; is_read && i < G_N_ELEMENTS(builds); i++)
        is_read = run_tool(inputs, why, "%s %s -E %s", compiler, builds[i], shell_word(file->path));
    *hash = hash_bytes(0, inputs->str, inputs->len);

    cached_folder build = {"plugins", *hash, format_string("build %s", file->name), build_in,
                           &(build_order){compiler, file}};
    if (!is_read || !ensure_cached(&build, why))
        return false;
    file->path = path_join(cached_path(&build), "plugin.so");
    return true;
}
