/* The index of a dump's ids, against a plain list. */
#include "tests/traces/support.h"
#include "traces/hprof/id_index.h"

static uint32_t find_in_list(const uint64_t *ids, uint32_t count, uint64_t id) {
    while (count-- > 0)
        if (ids[count] == id)
            return count;
    return NO_NODE;
}

Test(id_index, finds_ids_in_any_order_and_at_any_spacing) {
    for (uint64_t trial = 0, random = 0; trial < 320; trial++) {
        uint64_t ids[200], id = 0;
        uint32_t count = 0;
        id_index index = id_index_empty();
        for (uint64_t left = trial % G_N_ELEMENTS(ids); left > 0; left--) {
            uint64_t step = random_below(&random, UINT64_MAX) >> trial % 64;
            step >>= random_below(&random, 8);
            id += random_below(&random, 10) ? step : -step;
            cr_assert_eq(id_index_has(&index, id), find_in_list(ids, count, id) != NO_NODE);
            if (find_in_list(ids, count, id) != NO_NODE)
                continue;
            cr_assert(id_index_add(&index, id, count, !random_below(&random, 10)));
            ids[count++] = id;
        }
        cr_assert(id_index_seal(&index));
        for (uint32_t i = 0; i < 3 * count; i++) {
            uint64_t near = ids[i / 3] + i % 3 - 1;
            uint32_t rank = id_index_rank(&index, near), lower = 0;
            for (uint32_t other = 0; other < count; other++)
                lower += ids[other] < near;
            cr_assert_eq(rank == NO_NODE ? NO_NODE : index.positions[rank],
                         find_in_list(ids, count, near));
            cr_assert(rank == NO_NODE || rank == lower);
        }
        id_index_free(&index);
    }
}
