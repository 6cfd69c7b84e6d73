/* The list of the files that gclab has written in a folder. */
#include "harness/store/store.h"

#include <dirent.h>
#include <sys/stat.h>

/* Each line reads HASH MAKER PATH. */
#define LIST_NAME ".gclab-files"
#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-."

enum {
    HEAD_BYTES = 512
};

void file_list_add(file_list *list, const char *path, const char *maker, uint64_t hash) {
    LIST_PUSH(*list, (listed_file){intern(path), intern(maker), hash});
}

static bool is_plain_file(const char *folder, const char *path) {
    struct stat status;
    return lstat(path_join(folder, path), &status) == 0 && S_ISREG(status.st_mode);
}

uint64_t hash_in_folder(const char *folder, const char *path) {
    const char *whole = path_join(folder, path);
    uint64_t hash = 0;
    bool known = is_plain_file(folder, path) && hash_file(whole, &hash, &(problem){0});
    return known ? hash | 1 : UNKNOWN_CONTENTS;
}

/* Empty unless it is a regular file. */
static const char *contents_of(const char *folder, const char *path) {
    const char *whole = path_join(folder, path);
    g_autoptr(GString) contents = g_string_new(NULL);
    if (is_plain_file(folder, path))
        read_file(whole, contents, &(problem){0});
    return intern(contents->str);
}

static bool head_has(const char *folder, const char *path, const char *words) {
    const char *whole = path_join(folder, path);
    char head[HEAD_BYTES];
    FILE *file = is_plain_file(folder, path) ? fopen(whole, "re") : NULL;
    size_t length = file ? fread(head, 1, sizeof head, file) : 0;
    if (file)
        fclose(file);
    return memmem(head, length, words, strlen(words));
}

const char *maker_of_page(const char *folder, const char *name) {
    static const char *const titles[][2] = {
        {"<title>Garbage collectors compared</title>", MADE_BY_REPORT},
        {"<title>gclab: a collection, step by step</title>", MADE_BY_REPORT},
        {"<title>The papers, reproduced</title>", MADE_BY_REPRODUCE},
        {"<title>The papers, claim by claim</title>", MADE_BY_REPRODUCE}};
    for (size_t i = 0; i < G_N_ELEMENTS(titles); i++)
        if (head_has(folder, name, titles[i][0]))
            return titles[i][1];
    return NULL;
}

static const char *const subfolders[] = {"tables/", "plots/", ""};

/* So that no list, however it came about, leads out of the folder. */
static bool could_be_ours(const char *path) {
    size_t i = 0;
    while (i + 1 < G_N_ELEMENTS(subfolders) && !g_str_has_prefix(path, subfolders[i]))
        i++;
    const char *name = path + strlen(subfolders[i]);
    return *name && *name != '.' && !name[strspn(name, NAME_CHARACTERS)];
}

file_list files_in(const char *folder, const char *maker) {
    file_list found = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(subfolders); i++) {
        g_autoptr(GDir) listing = g_dir_open(path_join(folder, subfolders[i]), 0, NULL);
        for (const char *name; listing && (name = g_dir_read_name(listing));) {
            const char *path = format_string("%s%s", subfolders[i], name);
            if (could_be_ours(path) && is_plain_file(folder, path))
                file_list_add(&found, path, maker, UNKNOWN_CONTENTS);
        }
    }
    return found;
}

static bool belongs_to_page(const char *path, const char *name, const char *html,
                            const char *maker) {
    static const char *const of_papers[] = {"RESULTS.md", "CLAIMS.md", "reproduce.jsonl"};
    bool belongs = g_str_equal(path, name) ||
                   (strchr(path, '/') && strstr(html, format_string("href=\"%s\"", path)));
    for (size_t i = 0; i < G_N_ELEMENTS(of_papers); i++)
        belongs |= g_str_equal(maker, MADE_BY_REPRODUCE) && g_str_equal(path, of_papers[i]);
    return belongs;
}

static void adopt_page(file_list *list, const file_list *present, const char *folder,
                       const char *name) {
    const char *maker = maker_of_page(folder, name);
    if (!maker)
        return;
    const char *html = contents_of(folder, name);
    for (size_t i = 0; i < present->count; i++)
        if (belongs_to_page(present->items[i].path, name, html, maker))
            file_list_add(list, present->items[i].path, maker, UNKNOWN_CONTENTS);
}

/* A plot's script names it. A table comes in three formats, and is known by its LaTeX. */
static bool looks_like_ours(const char *folder, const char *path) {
    static const char *const formats[] = {"md", "csv", "tex"};
    bool is_table = g_str_has_prefix(path, "tables/"), is_alike = strchr(path, '/');
    int stem = (int)strcspn(path, ".");
    const char *source = NULL;
    for (size_t i = 0; i < (is_table ? G_N_ELEMENTS(formats) : 1); i++) {
        source = format_string("%.*s.%s", stem, path, is_table ? formats[i] : "gp");
        is_alike = is_alike && is_plain_file(folder, source);
    }
    const char *words = format_string("run: gnuplot %s", path_name(source));
    is_alike =
        is_alike && head_has(folder, source, is_table ? "\\begingroup\\fontsize{8}{10}" : words);
    return is_alike;
}

/* Those that its pages link to, and those that an earlier report left. */
static file_list adopt_files(const char *folder) {
    static const char *const pages[] = {"index.html", "steps.html", "claims.html"};
    file_list list = {0};
    g_autofree file_list present = files_in(folder, "");
    for (size_t i = 0; i < G_N_ELEMENTS(pages); i++)
        adopt_page(&list, &present, folder, pages[i]);
    for (size_t i = 0; i < present.count; i++) {
        const char *path = present.items[i].path;
        if (!file_list_find(&list, path) && looks_like_ours(folder, path))
            file_list_add(&list, path, MADE_BY_REPORT, UNKNOWN_CONTENTS);
    }

    return list;
}

const listed_file *file_list_find(const file_list *list, const char *path) {
    for (size_t i = 0; i < list->count; i++)
        if (g_str_equal(list->items[i].path, path))
            return &list->items[i];
    return NULL;
}

file_list read_file_list(const char *folder) {
    const char *contents = contents_of(folder, LIST_NAME);
    g_autofree string_list lines = {0};
    file_list list = {0};
    lines = split_string(contents, '\n');
    for (size_t i = 0; i < lines.count; i++) {
        char *rest, maker[16], path[256];
        uint64_t hash = strtoull(lines.items[i], &rest, 16);
        if (sscanf(rest, "%15s %255s", maker, path) == 2 && could_be_ours(path))
            file_list_add(&list, path, maker, hash);
    }
    return list.count ? list : adopt_files(folder);
}

bool write_file_list(const file_list *list, const char *folder, problem *why) {
    g_autoptr(GString) lines = g_string_new(NULL);
    EACH(at, *list) {
        g_string_append_printf(lines, "%016" PRIx64 " %s %s\n", at->hash, at->maker, at->path);
    }
    return write_file(path_join(folder, LIST_NAME), lines->str, lines->len, why);
}
