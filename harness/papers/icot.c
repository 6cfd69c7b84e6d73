/* Nakashima and Chikayama's depth-first copiers against Cheney's (ICOT TR-907, 4 and 5). */
#include "harness/papers/parts/structures.h"

#define METHODS "cheney,link,reservation"
#define FORWARD "reservation:order=forward"

enum {
    CHENEY,
    LINK,
    RESERVATION,
    METHOD_COUNT,
    FORWARD_ORDER = METHOD_COUNT, /* a fourth, on lists alone */
    WIDEST = 256                  /* arity */
};

static const char *const methods[] = {"cheney", "link", "reservation", FORWARD};
static const char *const method_ids[] = {"cheney", "link", "reservation", "forward"};

/* Page faults (4.3 and 5) */

// clang-format off
#define EACH_COUNT(id, about, cheney, link, reservation) \
    {id "/cheney", about, UNIT_COUNT, EQUALS(cheney)}, \
    {id "/link", about, UNIT_COUNT, EQUALS(link)}, \
    {id "/reservation", about, UNIT_COUNT, EQUALS(reservation)}

static const claim frame_claims[] = {
    EACH_COUNT("table1", "Frames for no extra fault", 3585, 1026, 2050),
    EACH_COUNT("pages", "Pages touched", 4096, 4096, 4096),
    EACH_COUNT("walk", "Frames for a depth-first walk afterwards", 2047, 1, 1),
    {0}};

static const claim fault_claims[] = {
    {"figure7/cheney", "Extra faults in 2,048 frames", UNIT_COUNT, NEAR(18000, 1.05)},
    {"figure7/link", "A gentle rise: extra faults in 512 frames, over cheney's", UNIT_NUMBER, BELOW(0.1)},
    {"figure7/reservation", "A gentle rise: extra faults in 512 frames, over cheney's", UNIT_NUMBER, BELOW(0.1)},
    {0}};

static const claim conjecture_claims[] = {
    {"conjecture/hierarchical", "Heavy faulting: extra faults in 2,048 frames, over the pages touched", UNIT_NUMBER, ABOVE(1)},
    {0}};
// clang-format on

static double extra_faults(const any_record *record, uint64_t frames) {
    return record ? known(extra_faults_at(AS_RECORD(faults, record), frames)) : NAN;
}

static void explain_paging(lab *self, const any_record *record) {
    lab_explain(self,
                "%s needs %s frames to copy and %s to walk the copy. It has %s extra faults in "
                "2,048 frames and %s in 512.",
                record ? record->collector_name : "", AS(COUNT, measure_of(record, MEASURE_FRAMES)),
                AS(COUNT, measure_of(record, MEASURE_WALK_FRAMES)),
                AS(COUNT, extra_faults(record, 2048)), AS(COUNT, extra_faults(record, 512)));
}

static const record_list *paging_of(lab *self, const char *collectors) {
    return lab_trace(self, "faults tree:arity=2:depth=20 -c %s --frames 512,2048", collectors);
}

static const any_record *paged(lab *self, int method) {
    return find_record(self, paging_of(self, METHODS), methods[method]);
}

static table *table_of_methods(const char *first_heading, quantity_unit unit) {
    table *grid = table_new();
    table_text_column(grid, first_heading);
    for (int m = CHENEY; m < METHOD_COUNT; m++)
        table_paired_columns(grid, methods[m], unit);
    return grid;
}

static void add_methods_row(table *grid, const lab *self, const char *name, const char *claims) {
    table_text(grid, "%s", name);
    for (int m = CHENEY; m < METHOD_COUNT; m++)
        table_claim(grid, self, "%s/%s", claims, methods[m]);
}

static void measure_frames(lab *self) {
    static const struct {
        const char *id, *name;
        measure what;
    } rows[] = {{"table1", "Frames for no extra fault", MEASURE_FRAMES},
                {"pages", "Pages touched", MEASURE_PAGES},
                {"walk", "Frames to walk the copy", MEASURE_WALK_FRAMES}};
    table *grid = table_of_methods("Depth 20", UNIT_COUNT);
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        for (int m = CHENEY; m < METHOD_COUNT; m++)
            if (judge_count(self, measure_of(paged(self, m), rows[i].what), "%s/%s", rows[i].id,
                            methods[m]))
                explain_paging(self, paged(self, m));
        add_methods_row(grid, self, rows[i].name, rows[i].id);
    }
    lab_table(self, "table 1", grid);
    lab_headline(self, "cheney needs 3,585 frames, link 1,026 and reservation 2,050.",
                 "%s, %s and %s.", AS(COUNT, measure_of(paged(self, CHENEY), MEASURE_FRAMES)),
                 AS(COUNT, measure_of(paged(self, LINK), MEASURE_FRAMES)),
                 AS(COUNT, measure_of(paged(self, RESERVATION), MEASURE_FRAMES)));
    lab_remark(self, "The first row is the paper's table, and the others are from the text beside "
                     "it. Breadth-first copying passes over from-space again for each level of the "
                     "tree, so it needs most of both spaces in memory at once.");
}

static void measure_faults(lab *self) {
    double steep = extra_faults(paged(self, CHENEY), 512);
    for (int m = CHENEY; m < METHOD_COUNT; m++) {
        const any_record *record = paged(self, m);
        if (judge_count(
                self, m == CHENEY ? extra_faults(record, 2048) : extra_faults(record, 512) / steep,
                "figure7/%s", methods[m]))
            explain_paging(self, record);
    }
    plot *figure = fault_curves("Figure 7: page faults in copying a tree of depth 20",
                                paging_of(self, METHODS));
    plot_collector(figure, methods[CHENEY]);
    plot_published(figure, 2048, published_value(self, "figure7/cheney").value, "Published");
    for (int m = CHENEY; m < METHOD_COUNT; m++) {
        plot_collector(figure, methods[m]);
        plot_published(figure, frame_claims[m].rule.least, 0, "Published, in the text and table 1");
    }
    lab_figure(self, "figure 7", figure);
    lab_headline(self, "In 2,048 frames, cheney has about 18,000 extra faults.", "%s.",
                 AS(COUNT, extra_faults(paged(self, CHENEY), 2048)));
    lab_remark(self,
               "The paper says that faults rise steeply for cheney as memory shrinks, and gently "
               "for the depth-first methods. In 512 frames cheney has %s extra faults, link %s and "
               "reservation %s.",
               AS(COUNT, steep), AS(COUNT, extra_faults(paged(self, LINK), 512)),
               AS(COUNT, extra_faults(paged(self, RESERVATION), 512)));
}

static void measure_conjecture(lab *self) {
    const any_record *record = find_record(self, paging_of(self, "hierarchical"), "hierarchical");
    double faults = extra_faults(record, 2048), pages = measure_of(record, MEASURE_PAGES);
    judge_count(self, faults / pages, "conjecture/hierarchical");
    explain_paging(self, record);
    lab_headline(self, "It may fault heavily too. This was not tested.",
                 "In 2,048 frames it has %s extra faults.", AS(COUNT, faults));
    lab_remark(self,
               "The paper guesses, without a test, that hierarchical copying would fault heavily "
               "on this tree too. In 2,048 frames it has %s faults beyond the %s that no method "
               "can avoid, and in 512 it has %s.",
               AS(COUNT, faults), AS(COUNT, pages), AS(COUNT, extra_faults(record, 512)));
}

/* Memory accesses (4.1 and 4.2) */

// clang-format off
#define PER_NODE(count) COUNT_NEAR(count, 1.01)
#define CHENEY_FORMULA(n) (3 * (n) + 5)
#define LINK_FORMULA(n) (2 * (n) + 7 + 2.0 * ((n) - 1) / (n))
#define RESERVATION_FORMULA(n) (2 * (n) + 3 + 7.0 * ((n) - 1) / (n))
#define WITH_HEADER(n) \
    {"accesses/arity" #n "/cheney", "Per node: 3n + 5", UNIT_NUMBER, PER_NODE(CHENEY_FORMULA(n))}, \
    {"accesses/arity" #n "/link", "Per node: 2n + 7 + 2(n-1)/n", UNIT_NUMBER, PER_NODE(LINK_FORMULA(n))}, \
    {"accesses/arity" #n "/reservation", "Per node: 2n + 3 + 7(n-1)/n", UNIT_NUMBER, PER_NODE(RESERVATION_FORMULA(n))}

static const claim access_claims[] = {
    {"accesses/pairs/cheney", "Per pair of a binary tree", UNIT_NUMBER, PER_NODE(8)},
    {"accesses/pairs/link", "Per pair of a binary tree", UNIT_NUMBER, PER_NODE(9.5)},
    {"accesses/pairs/reservation", "Per pair of a binary tree", UNIT_NUMBER, PER_NODE(8.5)},
    {"accesses/list/cheney", "Per cell of a list", UNIT_NUMBER, PER_NODE(8)},
    {"accesses/list/link", "Per cell of a list", UNIT_NUMBER, PER_NODE(9)},
    {"accesses/list/reservation", "Per cell of a list", UNIT_NUMBER, PER_NODE(12)},
    {"accesses/list/forward", "The same, taking slots in forward order", UNIT_NUMBER, PER_NODE(5)},
    WITH_HEADER(4),
    WITH_HEADER(16),
    {"accesses/plain/cheney", "Unoptimised and with no header: the c of 3n + c", UNIT_NUMBER, NEAR(2, 1.02)},
    {"accesses/plain/link", "The c of 2n + c", UNIT_NUMBER, NEAR(7, 1.02)},
    {"accesses/plain/reservation", "The c of 2n + c", UNIT_NUMBER, NEAR(8, 1.02)},
    {"accesses/crossover/link", "The n beyond which that is ahead of cheney", UNIT_NUMBER, NEAR(5, 1.02)},
    {"accesses/crossover/reservation", "The n beyond which that is ahead of cheney", UNIT_NUMBER, NEAR(6, 1.02)},
    {0}};

static const claim width_claims[] = {
    {"figure6/accesses/link", "Accesses at arity 256, over cheney's", UNIT_NUMBER, BELOW(1)},
    {"figure6/accesses/reservation", "Accesses at arity 256, over cheney's", UNIT_NUMBER, BELOW(1)},
    {0}};
// clang-format on

static double per_object(const any_record *record, measure what) {
    return measure_of(record, what) / measure_of(record, MEASURE_OBJECTS);
}

static void explain_accesses(lab *self, const any_record *record) {
    lab_explain(self, "Each of %s objects takes %s loads and %s stores.",
                AS(COUNT, measure_of(record, MEASURE_OBJECTS)),
                AS(NUMBER, per_object(record, MEASURE_LOADS)),
                AS(NUMBER, per_object(record, MEASURE_STORES)));
}

static const any_record *traced(lab *self, int arity, int method) {
    return find_record(self, lab_trace(self, "faults tree:arity=%d -c " METHODS, arity),
                       methods[method]);
}

static double per_node(lab *self, int arity, int method) {
    return per_object(traced(self, arity, method), MEASURE_ACCESSES);
}

static void judge_accesses(lab *self, const any_record *record, const char *shape, int method) {
    judge_count(self, per_object(record, MEASURE_ACCESSES), "accesses/%s/%s", shape,
                method_ids[method]);
    explain_accesses(self, record);
}

/* A header costs cheney three accesses, and the others two (4.2). */
static double plain_constant(lab *self, int method) {
    return per_node(self, WIDEST, method) - (method == CHENEY ? 3 : 2) * (WIDEST + 1);
}

static void measure_formulas(lab *self) {
    const record_list *lists = lab_trace(self, "faults list -c " METHODS "," FORWARD);
    for (int m = CHENEY; m < METHOD_COUNT; m++) {
        judge_accesses(self, traced(self, 2, m), "pairs", m);
        judge_accesses(self, traced(self, 4, m), "arity4", m);
        judge_accesses(self, traced(self, 16, m), "arity16", m);
        judge_count(self, plain_constant(self, m), "accesses/plain/%s", methods[m]);
        explain_accesses(self, traced(self, WIDEST, m));
        judge_count(self, plain_constant(self, m) - plain_constant(self, CHENEY),
                    "accesses/crossover/%s", methods[m]);
        explain_accesses(self, traced(self, WIDEST, m));
    }
    for (int m = CHENEY; m <= FORWARD_ORDER; m++)
        judge_accesses(self, find_record(self, lists, methods[m]), "list", m);
    table *grid = table_of_methods("Accesses for each node", UNIT_NUMBER);
    add_methods_row(grid, self, "The c of 3n + c or 2n + c", "accesses/plain");
    add_methods_row(grid, self, "Binary tree", "accesses/pairs");
    add_methods_row(grid, self, "Arity 4", "accesses/arity4");
    add_methods_row(grid, self, "Arity 16", "accesses/arity16");
    add_methods_row(grid, self, "List", "accesses/list");
    lab_table(self, "accesses", grid);
    lab_headline(self, "A pair in a tree takes 8, 9.5 and 8.5 accesses.", "%s, %s and %s.",
                 AS(NUMBER, per_node(self, 2, CHENEY)), AS(NUMBER, per_node(self, 2, LINK)),
                 AS(NUMBER, per_node(self, 2, RESERVATION)));
    lab_remark(self,
               "The paper gives these as formulas, for a node of n slots. cheney reads each slot "
               "once more than the others, when it scans to-space. Taking a list's slots in "
               "forward order, reservation makes %s accesses a cell, where the paper has 5.",
               AS(NUMBER, per_object(find_record(self, lists, FORWARD), MEASURE_ACCESSES)));
}

static double node_words(int arity) {
    return arity + (arity > 2);
}

static double published_per_node(int arity, int method) {
    static const double pairs[] = {8, 9.5, 8.5};
    double n = arity;
    return arity == 2
               ? pairs[method]
               : (double[]){CHENEY_FORMULA(n), LINK_FORMULA(n), RESERVATION_FORMULA(n)}[method];
}

static void measure_widths(lab *self) {
    plot *figure = plot_new(PLOT_LINES, "Figure 6(b): memory accesses against arity",
                            (plot_axis){"Arity", UNIT_COUNT, true},
                            (plot_axis){"Per word (cheney at arity 2 = 1)", UNIT_NUMBER, false});
    double unit = per_node(self, 2, CHENEY) / node_words(2),
           published_unit = published_per_node(2, CHENEY) / node_words(2);
    for (int arity = 2; arity <= WIDEST; arity *= 2) {
        plot_tick(figure, arity, AS(COUNT, arity));
        for (int m = CHENEY; m < METHOD_COUNT; m++) {
            plot_collector(figure, methods[m]);
            plot_point(figure, arity, per_node(self, arity, m) / node_words(arity) / unit);
            plot_published(figure, arity,
                           published_per_node(arity, m) / node_words(arity) / published_unit,
                           "The paper's formulas");
        }
    }
    lab_figure(self, "figure 6b", figure);
    double shares[METHOD_COUNT];
    for (int m = LINK; m < METHOD_COUNT; m++) {
        shares[m] = per_node(self, WIDEST, m) / per_node(self, WIDEST, CHENEY);
        judge_count(self, shares[m], "figure6/accesses/%s", methods[m]);
        explain_accesses(self, traced(self, WIDEST, m));
    }
    lab_headline(self, "With wide nodes, both methods make fewer accesses than cheney.",
                 "%s and %s as many at arity 256.", AS(SHARE, shares[LINK]),
                 AS(SHARE, shares[RESERVATION]));
    lab_remark(self, "As nodes widen, a word costs cheney three accesses and the depth-first "
                     "methods two. A node of arity 2 is a pair, and any other has a header.");
}

/* Times (4.2) */

static structure tree_of(int arity, int depth) {
    return tree_structure(arity, depth, METHODS);
}

static structure list_of(int cells) {
    return list_structure(cells, METHODS "," FORWARD);
}

static copying by(int method, structure of) {
    return (copying){of, methods[method]};
}

static cost_ratio against_cheney(int method, structure of) {
    return (cost_ratio){by(method, of), by(CHENEY, of)};
}

static double over_cheney(lab *self, int method, structure of) {
    return relative_cycles(self, by(method, of), by(CHENEY, of), 1);
}

static void mark_published(lab *self, plot *figure, int x, const char *claims) {
    for (int m = LINK; m <= FORWARD_ORDER; m++) {
        double value = published_value(self, "%s/%s", claims, method_ids[m]).value;
        if (isnan(value))
            continue;
        plot_collector(figure, methods[m]);
        plot_published(figure, x, value, "Published");
    }
}

// clang-format off
static const claim depth_claims[] = {
    {"figure5/small/link", "Cycles at depth 8, over cheney's", UNIT_NUMBER, RATIO(1.2, 1.1)},
    {"figure5/small/reservation", "Cycles at depth 8, over cheney's", UNIT_NUMBER, RATIO(1.3, 1.1)},
    {"figure5/jump/cheney", "A jump: cycles per word at depth 16, over depth 8", UNIT_NUMBER, ABOVE(1.1)},
    {"figure5/jump/link", "A jump: cycles per word at depth 16, over depth 8", UNIT_NUMBER, ABOVE(1.1)},
    {"figure5/jump/reservation", "A jump: cycles per word at depth 16, over depth 8", UNIT_NUMBER, ABOVE(1.1)},
    {"figure5/least/link", "That jump, over cheney's", UNIT_NUMBER, ABOVE(1)},
    {"figure5/least/reservation", "That jump, over cheney's", UNIT_NUMBER, ABOVE(1)},
    {0}};
// clang-format on

static void mark_depths(lab *self, plot *figure) {
    mark_published(self, figure, 8, "figure5/small");
}

static void measure_depths(lab *self) {
    sweep along = {"figure 5",
                   "Figure 5: binary trees",
                   {"Depth", UNIT_COUNT, false},
                   "cheney at depth 8",
                   .mark = mark_depths};
    for (int depth = 8; depth <= 16; depth++)
        if (!lab_is_quick(self) || depth % 8 == 0)
            sweep_add(&along, depth, tree_of(2, depth));
    show_sweep(self, &along);
    structure small = tree_of(2, 8), large = tree_of(2, 16);
    cost_trial trial = cost_trial_begin(self);
    cost_ratio cheney_jump = {by(CHENEY, large), by(CHENEY, small)};
    for (int m = CHENEY; m < METHOD_COUNT; m++) {
        cost_ratio jump = {by(m, large), by(m, small)};
        judge_cost(&trial, against_cheney(m, small), NULL, "figure5/small", methods[m]);
        judge_cost(&trial, jump, NULL, "figure5/jump", methods[m]);
        judge_cost(&trial, jump, &cheney_jump, "figure5/least", methods[m]);
    }
    lab_headline(
        self,
        "At depth 8, link takes 1.2 times cheney's time and reservation 1.3. All jump in larger "
        "trees, cheney least.",
        "%s and %s. By depth 16 cheney rises %s times, and the others %s and %s.",
        AS(NUMBER, over_cheney(self, LINK, small)),
        AS(NUMBER, over_cheney(self, RESERVATION, small)),
        AS(NUMBER, relative_cycles(self, by(CHENEY, large), by(CHENEY, small), 1)),
        AS(NUMBER, relative_cycles(self, by(LINK, large), by(LINK, small), 1)),
        AS(NUMBER, relative_cycles(self, by(RESERVATION, large), by(RESERVATION, small), 1)));
    if (!lab_is_quick(self))
        lab_remark(self,
                   "The paper's times jump at depth 12, where the heap outgrows the cache, and "
                   "here cheney's misses go from %s a word at depth 11 to %s.",
                   AS(NUMBER, simulated_costs(self, by(CHENEY, tree_of(2, 11))).misses),
                   AS(NUMBER, simulated_costs(self, by(CHENEY, tree_of(2, 12))).misses));
    lab_remark(
        self,
        "The gaps at depth 8 are instructions, which are this processor's and not a SPARC's.");
    cost_trial_end(&trial, "figure 5 costs");
}

static const claim arity_claims[] = {
    {"figure6/time/link", "Cycles at arity 256, over cheney's", UNIT_NUMBER, BELOW(1)},
    {"figure6/time/reservation", "Cycles at arity 256, over cheney's", UNIT_NUMBER, BELOW(1)},
    {0}};

static void measure_arities(lab *self) {
    sweep along = {"figure 6a",
                   "Figure 6(a): arity",
                   {"Arity", UNIT_COUNT, true},
                   "cheney at arity 2",
                   .mark = NULL};
    for (int k = 1; 1 << k <= WIDEST; k += lab_is_quick(self) ? 7 : 1)
        sweep_add(&along, 1 << k, tree_of(1 << k, 16 / k));
    show_sweep(self, &along);
    structure wide = tree_of(WIDEST, 2);
    cost_trial trial = cost_trial_begin(self);
    for (int m = LINK; m < METHOD_COUNT; m++)
        judge_cost(&trial, against_cheney(m, wide), NULL, "figure6/time", methods[m]);
    lab_headline(self, "With wide nodes, both methods are faster than cheney.",
                 "%s and %s of its cycles at arity 256.", AS(NUMBER, over_cheney(self, LINK, wide)),
                 AS(NUMBER, over_cheney(self, RESERVATION, wide)));
    lab_remark(self,
               "The paper says only that both overtake cheney as nodes widen, and at arity 256 "
               "cheney runs %s instructions for each word, link %s and reservation %s. The tree of "
               "arity 64 is the smallest, and nearly fits the cache.",
               AS(NUMBER, simulated_costs(self, by(CHENEY, wide)).gc_instructions),
               AS(NUMBER, simulated_costs(self, by(LINK, wide)).gc_instructions),
               AS(NUMBER, simulated_costs(self, by(RESERVATION, wide)).gc_instructions));
    cost_trial_end(&trial, "figure 6a costs");
}

// clang-format off
#define AT_LENGTH(cells) \
    {"lists/" #cells "/link", "Cycles, over cheney's", UNIT_NUMBER, RATIO(1.1, 1.1)}, \
    {"lists/" #cells "/reservation", "Cycles, over cheney's", UNIT_NUMBER, RATIO(1.5, 1.1)}, \
    {"lists/" #cells "/forward", "The same, taking slots in forward order", UNIT_NUMBER, RATIO(0.87, 1.1)}
// clang-format on

static const claim list_claims[] = {AT_LENGTH(256), AT_LENGTH(4096), AT_LENGTH(65536), {0}};

static void mark_lengths(lab *self, plot *figure) {
    for (int cells = 256; cells <= 65536; cells *= 16)
        mark_published(self, figure, cells, "lists/256");
}

static void measure_lists(lab *self) {
    sweep along = {"lists",
                   "Lists",
                   {"Cells", UNIT_COUNT, true},
                   "cheney at that length",
                   .mark = mark_lengths,
                   .has_own_base = true};
    for (int cells = 256; cells <= 65536; cells *= lab_is_quick(self) ? 16 : 2)
        sweep_add(&along, cells, list_of(cells));
    show_sweep(self, &along);
    cost_trial trial = cost_trial_begin(self);
    for (int cells = 256; cells <= 65536; cells *= 16) {
        const char *claims = format_string("lists/%d", cells);
        for (int m = LINK; m <= FORWARD_ORDER; m++)
            judge_cost(&trial, against_cheney(m, list_of(cells)), NULL, claims, method_ids[m]);
    }
    structure middle = list_of(4096);
    lab_headline(self,
                 "link takes 1.1 times cheney's time, reservation 1.5, and 0.87 in forward order.",
                 "%s, %s and %s on 4,096 cells.", AS(NUMBER, over_cheney(self, LINK, middle)),
                 AS(NUMBER, over_cheney(self, RESERVATION, middle)),
                 AS(NUMBER, over_cheney(self, FORWARD_ORDER, middle)));
    lab_remark(self,
               "The paper found the same ratios at every length, and puts them down to memory "
               "accesses. Here instructions decide: for each word, cheney runs %s, link %s, "
               "reservation %s, and %s in forward order.",
               AS(NUMBER, simulated_costs(self, by(CHENEY, middle)).gc_instructions),
               AS(NUMBER, simulated_costs(self, by(LINK, middle)).gc_instructions),
               AS(NUMBER, simulated_costs(self, by(RESERVATION, middle)).gc_instructions),
               AS(NUMBER, simulated_costs(self, by(FORWARD_ORDER, middle)).gc_instructions));
    cost_trial_end(&trial, "lists costs");
}

static const study studies[] = {
    {"Table 1: frames for no extra fault",
     "One collection of a binary tree of depth 20, from cold memory under LRU, in pages of 1,024 "
     "words.",
     frame_claims, measure_frames, .names = "table1 pages walk"},
    {"Figure 5: time against depth",
     "A binary tree is copied again and again by the mutator, whose cost is included, with one "
     "collection for each copy. The paper gives no number for a jump, which is taken as a tenth.",
     depth_claims, measure_depths, .names = "figure5"},
    {"Figure 6(a): time against arity",
     "As for figure 5, with the deepest tree of up to 65,536 leaves.", arity_claims,
     measure_arities, .names = "figure6/time"},
    {"Figure 6(b): accesses against arity",
     "Loads and stores of heap words in one collection of the same trees.", width_claims,
     measure_widths, .names = "figure6/accesses"},
    {"Figure 7: page faults",
     "As for table 1. The paper gives no number for a gentle rise, which is taken as under a tenth "
     "of cheney's faults.",
     fault_claims, measure_faults, .names = "figure7"},
    {"Section 4.1: memory accesses",
     "Loads and stores of heap words in one collection, for nodes of n slots. The root has no "
     "parent in the heap, so an average can fall just short of its formula. gclab has no copier "
     "without the tail optimisation: those formulas are checked at arity 256, where it helps one "
     "node in 256, less what the paper charges for a header.",
     access_claims, measure_formulas, .names = "accesses"},
    {"Section 4.2: time on lists",
     "As for figure 5, with a list. The paper found the same ratios at every length: they are "
     "judged at the shortest, the middle and the longest.",
     list_claims, measure_lists, .names = "lists"},
    {"Section 5: a conjecture on hierarchical copying",
     "As for table 1. Heavy faulting is taken as more extra faults than unavoidable ones.",
     conjecture_claims, measure_conjecture, .names = "conjecture"},
    {0}};

const paper icot_paper = {
    "icot", "depth-first copying without a stack",
    "H. Nakashima and T. Chikayama, Depth-First Copying Garbage Collection without Extra Stack "
    "Space, ICOT TR-907, 1995. Its times are judged on a simulation of its SPARCstation 1, and a "
    "full run shows this processor's beside them. The paper gives only the size of the cache, 64 "
    "KB, which is doubled here because our words are twice as wide. The rest are assumptions, made "
    "before any run: direct mapping, lines of 32 bytes, one cycle for an instruction and 12 for a "
    "miss.",
    studies, .runs = 20};
