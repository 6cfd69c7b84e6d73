#include "harness/measure/cells.h"

#include "harness/measure/survey.h"

bool is_precise(doubt known, double precision) {
    return known.rounds >= LEAST_ROUNDS && known.width <= precision;
}

static bool has_heap(const cell_layout *self, size_t first_cell, uint64_t bytes) {
    for (size_t i = first_cell; i < self->cells.count; i++)
        if (self->cells.items[i].size.bytes == bytes)
            return true;
    return false;
}

static bool add_table(cell_layout *self, const chosen_workload *workload, heap_size size,
                      problem *why) {
    const experiment *design = self->design;
    uint64_t memory = self->method.memory_bytes;
    patience waiting = {0};
    bool going = true;
    TELL(EVENT_TASK, memory ? design->collectors.count : 0, "heaps fitted to the memory",
         .incidental = true);
    for (size_t i = 0; i < design->collectors.count && going; i++) {
        run_plan plan = {workload, &design->collectors.items[i], size.bytes,
                         design->asked.conditions};
        if (memory) {
            tell_step(&plan, i);
            going = size_within_memory(&plan, memory, &waiting, why);
        }
        LIST_PUSH(self->cells, (cell){plan, size, self->tables});
    }
    TELL(EVENT_TASK_END, 0);
    self->tables++;
    return going;
}

/* A verdict needs the peak, to say why a collector does not fit. */
static bool add_peak(heap_size *size, const chosen_workload *workload,
                     const run_conditions *conditions, problem *why) {
    size->peak_live_bytes = hopeless_live_bytes(workload, conditions);
    if (size->peak_live_bytes != ABSENT)
        return true;
    const survey *found = survey_peak_live(workload, conditions, why);
    if (found)
        size->peak_live_bytes = peak_with_ballast(found, conditions);
    return found != NULL;
}

static bool lay_out_workload(cell_layout *self, const chosen_workload *workload, problem *why) {
    size_t first_cell = self->cells.count, raised = 0;
    for (size_t i = 0; i < MAX(self->design->asked.heaps->count, 1); i++) {
        uint64_t memory = self->method.memory_bytes;
        heap_request request =
            memory ? (heap_request){.bytes = memory} : experiment_heap(self->design, i);
        heap_size size;
        if (!size_heap(request, workload, &self->design->collectors,
                       &self->design->asked.conditions, &size, why))
            return false;
        if ((self->method.max_pause_ns || memory) &&
            !add_peak(&size, workload, &self->design->asked.conditions, why))
            return false;
        raised += size.multiple > 0 && size.bytes == SMALLEST_MULTIPLE_HEAP;
        if (!has_heap(self, first_cell, size.bytes) && !add_table(self, workload, size, why))
            return false;
    }
    int64_t peak = self->cells.items[self->cells.count - 1].size.peak_live_bytes;
    if (peak != ABSENT && self->design->workloads.count > 1)
        tell_words(EVENT_REMARK, "%s has a peak of %s live", workload->spec,
                   human_size((double)peak));
    if (raised > 1)
        tell_words(
            EVENT_REMARK,
            "%s keeps so little live that %zu of its heaps are the least, 64K, which is run once",
            workload->spec, raised);
    return true;
}

bool lay_out_cells(cell_layout *self, problem *why) {
    double runs = (double)self->design->workloads.count *
                  (double)MAX(self->design->asked.heaps->count, 1) *
                  (double)self->design->collectors.count *
                  (double)(self->method.runs ? self->method.runs : LEAST_ROUNDS);
    if (runs > MAX_RUNS)
        return bad_input(why,
                         "that is %.0f runs, and one command makes at most %s: split it, or "
                         "use --emit-jobs",
                         runs, human_count(MAX_RUNS));
    for (size_t i = 0; i < self->design->workloads.count; i++)
        if (!lay_out_workload(self, &self->design->workloads.items[i], why))
            return false;
    return true;
}

void place_in_cell(const cell_layout *self, size_t index, run_record *run) {
    const heap_size *size = &self->cells.items[index].size;
    run->position = (int64_t)index;
    run->collector_position =
        self->cells.items[index].plan.collector - self->design->collectors.items;
    run->heap_multiple = size->multiple;
    run->peak_live_bytes = MAX(run->peak_live_bytes, size->peak_live_bytes);
    if (run->peak_live_bytes > 0)
        run->true_heap_multiple = (double)run->heap_bytes / (double)run->peak_live_bytes;
    run->baseline = g_intern_string(self->design->baseline ? self->design->baseline_name : "");
}

run_record cell_record(const cell_layout *self, size_t index) {
    const cell *one = &self->cells.items[index];
    const experiment *design = self->design;
    run_record run = planned_run(&one->plan);
    run.memory_bytes = self->method.memory_bytes ? (int64_t)self->method.memory_bytes : ABSENT;
    place_in_cell(self, index, &run);
    run.seed = (int64_t)self->method.seed;
    run.pause_limit_ns = self->method.max_pause_ns ? self->method.max_pause_ns : ABSENT;
    run.slowdown = self->method.slowdown;
    if (!self->method.runs)
        run.precision = self->method.precision;
    run.command = g_intern_string(design->asked.command_line ? design->asked.command_line : "");
    return run;
}
