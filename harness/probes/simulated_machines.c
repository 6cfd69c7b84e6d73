/* The caches that `gclab cache` simulates, and what a miss costs. */
#include "gclab/options.h"
#include "harness/probes/probes.h"

enum {
    LARGEST_CACHE = 1 << 30,
    MOST_WAYS = 1 << 16,
    SHORTEST_LINE = 32, /* valgrind wants room for an AVX register */
    LONGEST_LINE = 1 << 16
};

static bool is_power_of_two(uint64_t number) {
    return number > 0 && (number & (number - 1)) == 0;
}

static bool read_parts(const string_list *parts, cache_geometry *geometry, problem *why) {
    gc_error error;
    int64_t ways;
    if (parts->count != 3)
        return bad_input(why, "expected SIZE,WAYS,LINE, such as 32K,8,64");
    if (!gc_parse_size(parts->items[0], &geometry->bytes, &error) ||
        !gc_parse_integer(parts->items[1], 1, MOST_WAYS, &ways, &error) ||
        !gc_parse_size(parts->items[2], &geometry->line, &error))
        return bad_input(why, "%s", error.message);
    geometry->ways = (uint64_t)ways;
    return true;
}

static bool check_geometry(const cache_geometry *geometry, problem *why) {
    uint64_t line = geometry->line, set_bytes = geometry->ways * line;
    if (!is_power_of_two(line) || line < SHORTEST_LINE || line > LONGEST_LINE)
        return bad_input(why, "the line must be a power of two from %d to %d bytes", SHORTEST_LINE,
                         LONGEST_LINE);
    if (geometry->bytes <= line || geometry->bytes > LARGEST_CACHE)
        return bad_input(why, "the size must be more than one line, and at most 1G");
    if (geometry->bytes % set_bytes != 0 || !is_power_of_two(geometry->bytes / set_bytes))
        return bad_input(why, "the number of sets, SIZE / (WAYS * LINE), must be a power of two");
    return true;
}

bool parse_geometry(const char *written, cache_geometry *geometry, problem *why) {
    g_autofree string_list parts = split_string(written, ',');
    return read_parts(&parts, geometry, why) && check_geometry(geometry, why);
}

const char *geometry_text(cache_geometry geometry) {
    return format_string("%s,%" PRIu64 ",%" PRIu64, exact_size(geometry.bytes), geometry.ways,
                         geometry.line);
}

static const simulated_machine machines[] = {
    /* Round figures, fitted to no processor. */
    {DEFAULT_SIMULATED_MACHINE, {32 << 10, 8, 64}, {32 << 10, 8, 64}, {8 << 20, 16, 64}, 10, 100},
    /* ICOT's machine has one cache of 64 KB, doubled here as our words are twice as wide. The paper
     * gives only the size: the mapping, the line and the cost are assumptions. */
    {"sparcstation1", {32 << 10, 8, 64}, {128 << 10, 1, 32}, {128 << 10, 1, 32}, 12, 0},
};

bool find_simulated_machine(const char *name, simulated_machine *found, problem *why) {
    g_autofree string_list valid = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(machines); i++) {
        if (!name || same_name(name, machines[i].name)) {
            *found = machines[i];
            return true;
        }
        LIST_PUSH(valid, machines[i].name);
    }
    return refuse_name(why, "machine", name, &valid);
}

int64_t cycles_of(const cache_costs *counts, const simulated_machine *machine) {
    return counts->instructions + machine->d1_miss_cycles * counts->d1_misses +
           machine->ll_miss_cycles * counts->ll_misses;
}
