#include "harness/papers/parts/structures.h"

cost_trial cost_trial_begin(lab *self) {
    cost_trial trial = {.lab = self, .grid = table_new()};
    table_text_column(trial.grid, "Claim");
    table_number_column(trial.grid, "Half the cost", UNIT_NUMBER);
    table_number_column(trial.grid, "The assumed cost", UNIT_NUMBER);
    table_number_column(trial.grid, "Twice the cost", UNIT_NUMBER);
    if (!lab_is_quick(self))
        table_number_column(trial.grid, "Timed on this processor", UNIT_NUMBER);
    return trial;
}

static double simulated(lab *self, cost_ratio ratio, const cost_ratio *over, int twelfths) {
    double dearer = (double)twelfths / ASSUMED_TWELFTHS;
    return relative_cycles(self, ratio.of, ratio.base, dearer) /
           (over ? relative_cycles(self, over->of, over->base, dearer) : 1);
}

static void explain(lab *self, copying it) {
    word_costs costs = simulated_costs(self, it);
    lab_explain(self,
                "On %s, a word costs %s instructions in %s, %s in the mutator, and %s misses.",
                it.of.workload, AS(NUMBER, costs.gc_instructions), it.collector,
                AS(NUMBER, costs.mutator_instructions), AS(NUMBER, costs.misses));
}

static void add_cell(table *grid, const claim *of, estimate measured, bool timed) {
    table_number_as(grid, measured.value, describe_estimate(of->unit, measured));
    if (judge_number(&of->rule, measured, timed) == VERDICT_DIFFERS)
        table_stress(grid);
}

void judge_cost(cost_trial *trial, cost_ratio ratio, const cost_ratio *over, const char *prefix,
                const char *last) {
    lab *self = trial->lab;
    bool differs =
        judge_count(self, simulated(self, ratio, over, ASSUMED_TWELFTHS), "%s/%s", prefix, last);
    const claim *of = lab_last_claim(self);
    if (!of)
        return;
    if (differs) {
        explain(self, ratio.of);
        explain(self, ratio.base);
    }
    table_text(trial->grid, "%s", of->id);
    for (int twelfths = LEAST_TWELFTHS; twelfths <= MOST_TWELFTHS; twelfths++) {
        estimate measured = counted(simulated(self, ratio, over, twelfths));
        verdict given = judge_number(&of->rule, measured, false);
        agreement_add(&trial->at[twelfths], of, given, measured);
        trial->changed |= differs != (given == VERDICT_DIFFERS);
        if (twelfths == LEAST_TWELFTHS || twelfths % ASSUMED_TWELFTHS == 0)
            add_cell(trial->grid, of, measured, false);
    }
    if (!lab_is_quick(self)) {
        estimate today = relative_time(self, ratio.of, ratio.base);
        add_cell(trial->grid, of,
                 over ? quotient(today, relative_time(self, over->of, over->base)) : today, true);
    }
    trial->miss_cycles = simulated_costs(self, ratio.of).miss_cycles;
}

static double cycles_at(const cost_trial *trial, int twelfths) {
    return trial->miss_cycles * twelfths / ASSUMED_TWELFTHS;
}

/* The nearest cost at which the study's verdict is another, or 0. */
static int turning_point(const cost_trial *trial) {
    study_verdict assumed = judge_study(trial->at[ASSUMED_TWELFTHS], false);
    int nearest = 0;
    for (int twelfths = LEAST_TWELFTHS; twelfths <= MOST_TWELFTHS; twelfths++)
        if (judge_study(trial->at[twelfths], false) != assumed &&
            (!nearest || abs(twelfths - ASSUMED_TWELFTHS) < abs(nearest - ASSUMED_TWELFTHS)))
            nearest = twelfths;
    return nearest;
}

void cost_trial_end(cost_trial *trial, const char *name) {
    if (table_row_count(trial->grid) == 0) {
        table_free(trial->grid);
        return;
    }
    int turn = turning_point(trial);
    const char *other = study_verdict_name(judge_study(trial->at[turn], false));
    if (turn) {
        lab_remark(
            trial->lab,
            "The verdict depends on the assumed cost of a miss: at %g cycles it would be \"%s\".",
            cycles_at(trial, turn), other);
        lab_headline(trial->lab, NULL, "With a miss of %g cycles, the verdict would be \"%s\".",
                     cycles_at(trial, turn), other);
    } else {
        lab_remark(
            trial->lab,
            "The verdict is the same for any cost of a miss from %g to %g cycles, %s claim judged.",
            cycles_at(trial, LEAST_TWELFTHS), cycles_at(trial, MOST_TWELFTHS),
            trial->changed ? "though not that of every" : "and so is that of every");
    }
    lab_detail(trial->lab, name,
               "The same claims with a miss costing half and twice as much. Bold differs. Only the "
               "assumed cost is judged.",
               trial->grid);
}
