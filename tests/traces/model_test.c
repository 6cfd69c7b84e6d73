/* Random traces, and the tables behind replay, against plain arrays. */
#include "tests/traces/support.h"
#include "traces/number_set.h"

#include <inttypes.h>

TestSuite(model, .init = enter_temporary_folder, .fini = leave_temporary_folder);

enum {
    OBJECTS = 3000,
    SLOTS = 3,
    HOLDERS = 24 /* the even ones are roots of three threads, the odd ones statics */
};

typedef struct {
    uint64_t random, id_factor;
    GString *trace;
    size_t count, holders[HOLDERS], slots[OBJECTS + 1][SLOTS], bytes[OBJECTS + 1];
    bool live[OBJECTS + 1];
} model;

static size_t pick(model *m, size_t limit) {
    return random_below(&m->random, limit);
}

static size_t any_reachable(model *m) {
    size_t object = m->holders[pick(m, HOLDERS)];
    for (size_t next; pick(m, 8) && (next = m->slots[object][pick(m, SLOTS)]);)
        object = next;
    return object;
}

static void set_holder(model *m, size_t holder, size_t object) {
    uint64_t id = object * m->id_factor, old = m->holders[holder] * m->id_factor;
    if (holder % 2)
        g_string_append_printf(m->trace, "c C%zu %c7 O%" PRIu64 "\n", holder / 4,
                               "?F?I"[holder % 4], id);
    else if (object)
        g_string_append_printf(m->trace, "+ T%zu O%" PRIu64 "\n", holder % 3, id);
    if (holder % 2 == 0)
        g_string_append_printf(m->trace, "- T%zu O%" PRIu64 "\n", holder % 3, old);
    m->holders[holder] = object;
}

static void step(model *m) {
    size_t object = any_reachable(m), parent = any_reachable(m), slot = pick(m, SLOTS);
    if (pick(m, 2)) {
        object = ++m->count;
        m->bytes[object] = pick(m, 100);
        g_string_append_printf(m->trace, "a O%" PRIu64 " S%zu N%d\n", object * m->id_factor,
                               m->bytes[object], SLOTS);
    }
    if (parent && pick(m, 6)) {
        m->slots[parent][slot] = object;
        g_string_append_printf(m->trace, "w P%" PRIu64 " #%zu O%" PRIu64 "\n",
                               parent * m->id_factor, slot, object * m->id_factor);
    } else {
        set_holder(m, pick(m, HOLDERS), object);
    }
}

static void mark(model *m, size_t object, figures *sum) {
    if (!object || m->live[object])
        return;
    m->live[object] = true;
    sum->live_objects++;
    sum->result += (int64_t)m->bytes[object];
    for (size_t slot = 0; slot < SLOTS; slot++)
        mark(m, m->slots[object][slot], sum);
}

Test(model, every_collector_agrees_on_random_traces) {
    /* Odd, so that ids stay distinct: rising, falling and scattered. */
    const uint64_t id_factors[] = {1, UINT64_MAX, 0x9E3779B97F4A7C15U};
    for (uint64_t seed = 0; seed < 3; seed++) {
        model *m = calloc(1, sizeof *m);
        m->trace = g_string_new(NULL);
        m->random = seed << 32;
        m->id_factor = id_factors[seed];
        while (m->count < OBJECTS)
            step(m);
        figures expected = {.allocations = OBJECTS};
        for (size_t holder = 0; holder < HOLDERS; holder++)
            mark(m, m->holders[holder], &expected);
        cr_assert_gt(expected.live_objects, HOLDERS);
        put_text("random", m->trace);
        g_string_free(m->trace, true);
        assert_figures_everywhere(
            "random", (gc_config){.heap_bytes = 96 << 10, .stress = 37 * seed, .verify = true},
            expected);
        free(m);
    }
}

Test(model, a_number_set_is_exact_in_any_order) {
    enum {
        NUMBERS = 10007
    }; /* a prime, so that every stride visits all */
    const uint64_t strides[] = {1, NUMBERS - 1, 64, 6151};
    for (size_t s = 0; s < sizeof strides / sizeof *strides; s++) {
        number_set set = number_set_empty();
        bool added[NUMBERS] = {0}, exact = true;
        for (uint64_t i = 0; i < NUMBERS; i++) {
            uint64_t number = i * strides[s] % NUMBERS;
            added[number] = number_set_add(&set, number);
            for (uint64_t probe = i % 997; probe < NUMBERS; probe += 997)
                exact = exact && number_set_has(&set, probe) == added[probe];
        }
        cr_assert(exact && number_set_has(&set, 0) && !number_set_has(&set, NUMBERS));
        number_set_free(&set);
    }
}

Test(model, consecutive_numbers_take_a_few_entries) {
    number_set set = number_set_empty();
    for (uint64_t number = 1; number <= 1000000; number++)
        number_set_add(&set, number);
    cr_assert_leq(set.bitmaps.used, 10);
    cr_assert(number_set_has(&set, 654321) && !number_set_has(&set, 0));
    number_set_free(&set);
}
