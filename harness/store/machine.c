#include "harness/store/machine.h"

#include <link.h>
#include <sys/prctl.h>
#include <sys/utsname.h>

#include "build_facts.h"

DEFINE_GROUP(machine_record, MACHINE_FIELDS);

const char *gclab_version(void) {
    return BUILD_VERSION;
}

static const char *cpu_model(const char *otherwise) {
    const char *model = system_value("/proc/cpuinfo", "model name");
    return *model ? model : otherwise;
}

/* Each note is a header, a name and a body, in whole words. 0 if the linker left none. */
static uint64_t hash_of_build_id(const char *file, size_t length) {
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)file;
    if (length < sizeof *header || memcmp(file, ELFMAG, SELFMAG) != 0 ||
        header->e_phoff + header->e_phnum * sizeof(Elf64_Phdr) > length)
        return 0;
    for (size_t i = 0; i < header->e_phnum; i++) {
        const Elf64_Phdr *segment = (const Elf64_Phdr *)(file + header->e_phoff) + i;
        const char *at = file + segment->p_offset, *end = at + segment->p_filesz;
        while (segment->p_type == PT_NOTE && at < end && end <= file + length) {
            const Elf64_Nhdr *note = (const Elf64_Nhdr *)at;
            const char *name = at + sizeof *note, *body = name + (note->n_namesz + 3) / 4 * 4;
            if (note->n_type == NT_GNU_BUILD_ID && strcmp(name, "GNU") == 0)
                return hash_bytes(0, body, note->n_descsz);
            at = body + (note->n_descsz + 3) / 4 * 4;
        }
    }
    return 0;
}

/* The linker has usually hashed it already, and doing so again would be a third of a short run. */
static uint64_t hash_of_program(const char *path) {
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, false, NULL);
    uint64_t hash =
        file ? hash_of_build_id(g_mapped_file_get_contents(file), g_mapped_file_get_length(file))
             : 0;
    if (!hash)
        hash_file(path, &hash, &(problem){0});
    return hash;
}

typedef struct {
    const char *name;
    uint64_t hash;
} library_search;

static int hash_if_named(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    library_search *search = context;
    const char *name = path_name(object->dlpi_name);
    if (!g_str_has_prefix(name, search->name) || strcspn(name, ".-") != strlen(search->name))
        return 0;
    search->hash = hash_of_program(object->dlpi_name);
    return 1;
}

uint64_t library_hash(const char *name) {
    library_search search = {name, 0};
    dl_iterate_phdr(hash_if_named, &search);
    return search.hash;
}

static json_t *measured_libraries(void) {
    static const char *const names[] = {"libc", "libm", "libgmp", "libunistring"};
    json_t *libraries = json_object();
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        uint64_t hash = library_hash(names[i]);
        if (hash)
            json_set(libraries, names[i], hash_digits(hash));
    }
    return libraries;
}

/* The file reads "always [madvise] never". A job's launcher may also forbid them. */
static const char *huge_page_policy(void) {
    g_autoptr(GString) choices = g_string_new(NULL);
    problem none;
    read_file("/sys/kernel/mm/transparent_hugepage/enabled", choices, &none);
    const char *chosen = strchr(choices->str, '[');
    return chosen && prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) != 1 ? text_before(chosen + 1, "]")
                                                                : "never";
}

/* The C library has obeyed these before main begins, so they are recorded and not shut out. */
static json_t *malloc_variables(void) {
    static const char *const names[] = {
        "GLIBC_TUNABLES",  "LD_PRELOAD",      "MALLOC_ARENA_MAX",      "MALLOC_ARENA_TEST",
        "MALLOC_CHECK_",   "MALLOC_CONF",     "MALLOC_MMAP_MAX_",      "MALLOC_MMAP_THRESHOLD_",
        "MALLOC_PERTURB_", "MALLOC_TOP_PAD_", "MALLOC_TRIM_THRESHOLD_"};
    json_t *variables = json_object();
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value)
            json_set(variables, names[i], value);
    }
    return variables;
}

const char *runner_path(void) {
    return path_join(path_folder(own_executable()), "gclab-runner");
}

const char *layout_path(int64_t layout) {
    static const char *folder;
    if (!folder) {
        const char *id = find_installed("gclab", "layouts/runner-id");
        folder = id && hash_of_program(id) == hash_of_program(runner_path()) ? path_folder(id) : "";
    }
    static const char *paths[LAYOUTS];
    const char **path = &paths[layout - 1];
    if (*folder && !*path) {
        *path = format_string("%s/gclab-runner-%" PRId64, folder, layout);
        const char *packed = format_string("%s.gz", *path);
        if (path_exists(packed) && !(*path = unpack_program(packed)))
            folder = "";
    }
    return *folder ? *path : NULL;
}

static machine_record here;

static json_t *plugins_here(void) {
    if (!here.plugins)
        here.plugins = json_object();
    return here.plugins;
}

const machine_record *this_machine_record(void) {
    if (here.id)
        return &here;
    struct utsname system = {0};
    uname(&system);
    here = (machine_record){
        .id = hash_digits(hash_string(0, system.nodename)),
        .cpu = cpu_model(system.machine),
        .cores = sysconf(_SC_NPROCESSORS_ONLN),
        .usable_cores = (int64_t)usable_cores(),
        .libraries = measured_libraries(),
        .kernel = format_string("%s %s", system.sysname, system.release),
        .huge_pages = huge_page_policy(),
        .environment = malloc_variables(),
        .compiler = BUILD_COMPILER,
        .flags = BUILD_FLAGS,
        .version = BUILD_VERSION,
        .build = hash_digits(
            hash_number(hash_of_program("/proc/self/exe"), hash_of_program(runner_path()))),
        .plugins = plugins_here(),
    };
    return &here;
}

json_t *this_machine(void) {
    json_t *object = json_object();
    fields_to_json(machine_record_fields, this_machine_record(), object);
    return object;
}

void describe_this_machine(machine_record *machine) {
    fields_free(machine_record_fields, machine);
    *machine = *this_machine_record();
    fields_share(machine_record_fields, machine);
}

void this_machine_add_plugin(const char *name, uint64_t hash) {
    /* Two folders may each hold a plug-in of one name. */
    const char *namesake = json_get_string(plugins_here(), name);
    json_set(plugins_here(), name, hash_digits(*namesake ? hash_string(hash, namesake) : hash));
}

uint64_t host_key(const machine_record *machine) {
    uint64_t key = hash_number(0, g_str_equal(machine->huge_pages, "never"));
    key = hash_number(key, (uint64_t)machine->cores);
    return hash_string(hash_string(hash_string(key, machine->id), machine->cpu), machine->kernel);
}

uint64_t hash_of_members(const json_t *strings) {
    uint64_t sum = 0;
    EACH_MEMBER(name, value, strings) {
        sum += hash_string(hash_string(0, name), json_get_string(strings, name));
    }
    return sum;
}

uint64_t build_key(const machine_record *machine) {
    g_autoptr(GString) facts = g_string_new(NULL);
    g_string_append_printf(facts, "%s\n%s\n%s\n%s\n", machine->compiler, machine->flags,
                           machine->version, machine->build);
    json_write(machine->environment, facts);
    return hash_string(0, facts->str) + hash_of_members(machine->libraries);
}
