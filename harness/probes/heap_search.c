#include "harness/probes/heap_search.h"

enum {
    WORD = 8,
    PRECISION = 200,
    ROOMY_MULTIPLE = 4,
    COARSE_PARTS = 16,
    FINE_PARTS = 256,
    STEPS_ABOVE_A_HOLE = 40
};

/* The search is played again from its start, as far as the first size that has not been tried. */
typedef struct {
    const heap_search *search;
    uint64_t floor, wanted;
    bool surprised, met_undecided;
} replay;

static uint64_t whole_words(double bytes) {
    return (uint64_t)(bytes / WORD) * WORD;
}

static try_result result_at(replay *self, uint64_t bytes) {
    EACH(tried, self->search->tries) {
        if (tried->bytes == bytes) {
            self->met_undecided |= tried->result == TRY_UNDECIDED;
            return tried->result;
        }
    }
    self->wanted = self->wanted ? self->wanted : bytes;
    return TRY_UNDECIDED;
}

/* Slow runs are those near the answer, so coming from afar settles most while they are quick. */
static uint64_t bisect(replay *self) {
    uint64_t ceiling = whole_words((double)self->search->ceiling);
    uint64_t precision = self->search->finishes ? PRECISION / 2 : PRECISION;
    uint64_t low = whole_words((double)MAX(self->search->floor, 1) - 1);
    uint64_t high = MIN(ROOMY_MULTIPLE * (low + WORD), ceiling);
    while (result_at(self, high) != TRY_FINISHED) {
        if (self->wanted || high == ceiling)
            return 0;
        low = high;
        high = MIN(ROOMY_MULTIPLE * high, ceiling);
    }
    /* A collector that traces for a weak hook can finish under the floor, so `low` must fail. */
    for (;; high = low, low = whole_words((double)low / 2)) {
        while (!self->wanted && high - low > MAX(high / precision, WORD)) {
            uint64_t middle = MAX(whole_words(sqrt((double)low * (double)high)), low + WORD);
            *(result_at(self, middle) == TRY_FINISHED ? &high : &low) = middle;
        }
        if (self->wanted || low == 0 || result_at(self, low) != TRY_FINISHED)
            return high;
    }
}

static void probe(replay *self, double size, try_result surprise) {
    uint64_t bytes = whole_words(size);
    if (bytes >= self->floor && bytes <= self->search->ceiling)
        self->surprised |= result_at(self, bytes) == surprise;
}

/* From the floor up, in ever finer steps of equal ratio, so that a scan that is stopped early is
 * still even. */
static void scan(replay *self, double to, int most_parts, try_result surprise) {
    double from = (double)self->floor;
    for (int parts = 2; parts <= most_parts && !self->wanted; parts *= 2)
        for (int part = 1; part < parts; part += 2)
            probe(self, from * pow(to / from, (double)part / parts) - WORD, surprise);
}

static size_t count_tries(const heap_search *search, uint64_t bytes) {
    size_t count = 0;
    EACH(tried, search->tries)
        count += tried->bytes == bytes;
    return count;
}

uint64_t next_heap_to_try(const heap_search *search) {
    static const double percents[] = {20, 10, 50, 5, 30, 2, 15, 1, 7, 3, 0.5};
    replay self = {.search = search};
    double answer = (double)bisect(&self);
    if (self.wanted || self.met_undecided || answer == 0)
        return self.wanted;
    if (search->finishes)
        return count_tries(search, (uint64_t)answer) < search->finishes ? (uint64_t)answer : 0;
    self.floor =
        MAX(answer < (double)search->floor ? whole_words(answer / 2) : search->floor, WORD);
    for (size_t i = 0; i < G_N_ELEMENTS(percents); i++) {
        probe(&self, answer * (1 + percents[i] / 100), TRY_TOO_SMALL);
        probe(&self, answer / (1 + (percents[i] + 0.5) / 100) - WORD, TRY_FINISHED);
    }
    scan(&self, answer / 1.01, COARSE_PARTS, TRY_FINISHED);
    if (self.surprised)
        scan(&self, 2 * answer, FINE_PARTS, TRY_UNDECIDED);
    /* Failures thin out as the heap grows, so the last to be found is seldom the last of all. */
    double hole = (double)heap_search_findings(search).hole;
    for (int step = 1; hole > 0 && step <= STEPS_ABOVE_A_HOLE; step++)
        probe(&self, hole * (1 + 0.5 * step / PRECISION), TRY_UNDECIDED);
    return self.wanted;
}

heap_findings heap_search_findings(const heap_search *self) {
    heap_findings found = {0};
    const heap_try *tries = self->tries.items;
    for (size_t i = 0; i < self->tries.count; i++)
        if (tries[i].result == TRY_FINISHED && (!found.smallest || tries[i].bytes < found.smallest))
            found.smallest = tries[i].bytes;
    for (size_t i = 0; i < self->tries.count; i++) {
        uint64_t *largest =
            found.smallest && tries[i].bytes > found.smallest ? &found.hole : &found.too_small;
        if (tries[i].result == TRY_TOO_SMALL)
            *largest = MAX(*largest, tries[i].bytes);
        found.undecided += tries[i].result == TRY_UNDECIDED;
    }
    for (size_t i = 0; i < self->tries.count; i++) {
        uint64_t bytes = tries[i].bytes;
        if (tries[i].result == TRY_FINISHED && bytes > found.hole &&
            (!found.safe || bytes < found.safe))
            found.safe = bytes;
        if (bytes > found.smallest && bytes <= found.hole && tries[i].result != TRY_UNDECIDED) {
            found.mixed++;
            found.mixed_failures += tries[i].result == TRY_TOO_SMALL;
        }
    }
    return found;
}
