#include "harness/records/machine.h"

#include <link.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "build_facts.h"
#include "harness/base/files.h"
#include "harness/base/hash.h"
#include "harness/base/process.h"

DEFINE_GROUP(machine_record, MACHINE_FIELDS);

const char *gclab_version(void) {
    return BUILD_VERSION;
}

static char *cpu_model(const char *otherwise) {
    FILE *file = fopen("/proc/cpuinfo", "re");
    char line[256], *model = NULL;
    while (file && !model && fgets(line, sizeof line, file)) {
        const char *colon = strstr(line, ": ");
        if (colon && starts_with(line, "model name"))
            model = copy_bytes(colon + 2, strcspn(colon + 2, "\n"));
    }
    if (file)
        fclose(file);
    return model ? model : copy_string(otherwise);
}

/* Each note is a header, a name and a body, in whole words. 0 if the linker left none. */
static uint64_t hash_of_build_id(const struct dl_phdr_info *object) {
    for (size_t i = 0; i < object->dlpi_phnum; i++) {
        const Elf64_Phdr *segment = &object->dlpi_phdr[i];
        const char *at = (const char *)(object->dlpi_addr + segment->p_vaddr);
        for (const char *end = at + segment->p_memsz; segment->p_type == PT_NOTE && at < end;) {
            const Elf64_Nhdr *note = (const Elf64_Nhdr *)at;
            const char *name = at + sizeof *note, *body = name + (note->n_namesz + 3) / 4 * 4;
            if (note->n_type == NT_GNU_BUILD_ID && strcmp(name, "GNU") == 0)
                return hash_bytes(0, body, note->n_descsz);
            at = body + (note->n_descsz + 3) / 4 * 4;
        }
    }
    return 0;
}

typedef struct {
    const char *name;
    uint64_t hash;
} library_search;

/* The executable's name is empty. The linker has usually hashed an object already, and doing so
 * again would be a third of a short run. */
static int hash_if_named(struct dl_phdr_info *object, size_t size, void *context) {
    (void)size;
    library_search *search = context;
    const char *name = path_name(object->dlpi_name);
    if (!starts_with(name, search->name) || strcspn(name, ".-") != strlen(search->name))
        return 0;
    search->hash = hash_of_build_id(object);
    if (!search->hash)
        hash_file(*name ? object->dlpi_name : "/proc/self/exe", &search->hash, &(problem){0});
    return 1;
}

uint64_t library_hash(const char *name) {
    library_search search = {name, 0};
    dl_iterate_phdr(hash_if_named, &search);
    return search.hash;
}

static char *executable_hash(void) {
    uint64_t hash = library_hash("");
    return hash ? hash_digits(hash) : copy_string("");
}

static json *measured_libraries(void) {
    static const char *const names[] = {"libc", "libm", "libpcre2", "libunistring"};
    json *libraries = json_object();
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint64_t hash = library_hash(names[i]);
        char *digits = hash_digits(hash);
        if (hash)
            json_set(libraries, names[i], json_string(digits));
        free(digits);
    }
    return libraries;
}

/* The file reads "always [madvise] never". A job's launcher may also forbid them. */
static char *huge_page_policy(void) {
    text choices = {0};
    problem none;
    read_file("/sys/kernel/mm/transparent_hugepage/enabled", &choices, &none);
    const char *chosen = strchr(text_string(&choices), '[');
    char *policy = chosen && prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) != 1
                       ? copy_bytes(chosen + 1, strcspn(chosen + 1, "]"))
                       : copy_string("never");
    text_free(&choices);
    return policy;
}

/* The C library has obeyed these before main begins, so they are recorded and not shut out. */
static json *malloc_variables(void) {
    static const char *const names[] = {
        "GLIBC_TUNABLES",  "LD_PRELOAD",      "MALLOC_ARENA_MAX",      "MALLOC_ARENA_TEST",
        "MALLOC_CHECK_",   "MALLOC_CONF",     "MALLOC_MMAP_MAX_",      "MALLOC_MMAP_THRESHOLD_",
        "MALLOC_PERTURB_", "MALLOC_TOP_PAD_", "MALLOC_TRIM_THRESHOLD_"};
    json *variables = json_object();
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value)
            json_set(variables, names[i], json_string(value));
    }
    return variables;
}

static machine_record here;

static json *plugins_here(void) {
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
        .compiler = copy_string(BUILD_COMPILER),
        .flags = copy_string(BUILD_FLAGS),
        .version = copy_string(BUILD_VERSION),
        .build = executable_hash(),
        .plugins = plugins_here(),
    };
    return &here;
}

json *this_machine(void) {
    json *object = json_object();
    fields_to_json(machine_record_fields, this_machine_record(), object);
    return object;
}

void describe_this_machine(machine_record *machine) {
    json *object = this_machine();
    problem none;
    fields_from_json(machine_record_fields, machine, object, &none);
    json_free(object);
}

void this_machine_add_plugin(const char *name, uint64_t hash) {
    /* Two folders may each hold a plug-in of one name. */
    const char *namesake = json_get_string(plugins_here(), name);
    char *digits = hash_digits(*namesake ? hash_string(hash, namesake) : hash);
    json_set(plugins_here(), name, json_string(digits));
    free(digits);
}

uint64_t host_key(const machine_record *machine) {
    uint64_t key = hash_number(0, same_string(machine->huge_pages, "never"));
    key = hash_number(key, (uint64_t)machine->cores);
    return hash_string(hash_string(hash_string(key, machine->id), machine->cpu), machine->kernel);
}

uint64_t hash_of_members(const json *strings) {
    uint64_t sum = 0;
    for (size_t i = 0; i < strings->children.count; i++) {
        const char *name = strings->children.items[i]->key;
        sum += hash_string(hash_string(0, name), json_get_string(strings, name));
    }
    return sum;
}

uint64_t build_key(const machine_record *machine) {
    text facts = {0};
    text_addf(&facts, "%s\n%s\n%s\n%s\n", machine->compiler, machine->flags, machine->version,
              machine->build);
    json_write(machine->environment, &facts);
    uint64_t key = hash_string(0, facts.chars) + hash_of_members(machine->libraries);
    text_free(&facts);
    return key;
}
