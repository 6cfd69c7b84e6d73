/* Whether `compare` gives the same answer twice, and how long the defaults take. */
#include <math.h>

#include "bench/sections.h"
#include "harness/results/comparison_set.h"
#include "harness/store/store.h"

enum {
    REPEATS = 10
};

static const char *const workloads[] = {"tree:depth=14:rounds=96", "binary-tree"};
static const char *const rivals[] = {"link", "immix", "generational", "morris"};

typedef double ratio_table[G_N_ELEMENTS(workloads)][G_N_ELEMENTS(rivals)];

static void compare_once(size_t repeat, ratio_table least, ratio_table most) {
    const char *folder = format_string("repeat-%zu", repeat);
    seconds_for(1, "gclab compare %s %s -c cheney,%s,%s,%s,%s --heap 6x --out %s", workloads[0],
                workloads[1], rivals[0], rivals[1], rivals[2], rivals[3], folder);
    record_list saved = {0};
    problem why;
    if (!records_read_one(&saved, folder, &why))
        exit(fail_with(&why));
    comparison_set c = compare_runs(&saved, NULL);
    for (size_t w = 0; w < G_N_ELEMENTS(workloads); w++)
        for (size_t r = 0; r < G_N_ELEMENTS(rivals); r++) {
            double ratio = c.comparisons.items[w]->rows.items[1 + r]->wall.ratio.value;
            least[w][r] = repeat ? fmin(least[w][r], ratio) : ratio;
            most[w][r] = repeat ? fmax(most[w][r], ratio) : ratio;
        }
    comparison_set_free(&c);
    records_free(&saved);
}

void bench_repeats(void) {
    ratio_table least, most;
    for (size_t repeat = 0; repeat < REPEATS; repeat++)
        compare_once(repeat, least, most);
    for (size_t w = 0; w < G_N_ELEMENTS(workloads); w++)
        for (size_t r = 0; r < G_N_ELEMENTS(rivals); r++)
            at_most(8, exactly(100 * (most[w][r] / least[w][r] - 1)),
                    "`%s` on `%s`: range of its ratio in ten repeats, %%", rivals[r], workloads[w]);
}

void bench_defaults(void) {
    static const char *const commands[] = {"compare", "minheap"};
    static const char *const slowest[] = {"splay", "gcbench"};
    for (size_t c = 0; c < G_N_ELEMENTS(commands); c++)
        for (size_t w = 0; w < G_N_ELEMENTS(slowest); w++)
            at_most(c == 0 && w == 0 ? 60 : 120,
                    seconds_for(1, "gclab %s %s", commands[c], slowest[w]), "`%s %s`, seconds",
                    commands[c], slowest[w]);
}
