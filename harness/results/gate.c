/* --fail-above: whether any collector is worse than the baseline by more than a margin. */
#include "harness/results/comparison_set.h"

static void add_failure(gate *self, const char *title, const any_record *failure) {
    LIST_PUSH(self->worse, format_string("%s: %s ended as %s, and the baseline finished", title,
                                         failure->collector, ending_label(failure)));
}

static void pass(gate *self, const char *title, const char *collector, bool both_were_idle) {
    if (both_were_idle)
        LIST_PUSH(
            self->unjudged,
            format_string("%s: neither %s nor the baseline ever collected. Give a smaller --heap",
                          title, collector));
    else
        self->passed++;
}

/* One row that two folders gave is a build that has not changed. */
static void gate_lone_baseline(gate *self, const char *title, bool spans_folders) {
    if (spans_folders)
        self->passed++;
    else
        LIST_PUSH(self->unjudged,
                  format_string("%s: there is nothing to compare with the baseline", title));
}

/* Its spec with the variant taken out, though a rule of growth may follow that. */
static const char *in_any_build(const any_record *record) {
    const char *spec = record->collector, *tag = format_string("@%s", record->variant);
    const char *at = g_strrstr_len(spec, (gssize)strcspn(spec, ":"), tag);
    return at ? format_string("%.*s%s", (int)(at - spec), spec, at + strlen(tag)) : spec;
}

/* With several builds, each collector is judged against itself in the baseline's build, or a fast
 * one could get slower unseen. If the baseline has only one, as when only a plug-in has changed,
 * the collector's first stands in. The answer may be `record` itself. */
static const any_record *own_baseline(const record_list *all, const any_record *record,
                                      const any_record *baseline) {
    const any_record *own = NULL;
    size_t builds = 0;
    bool were_rebuilt = false;
    EACH_IN(other, *all) {
        if (!*other->variant || !*record->variant ||
            !g_str_equal(in_any_build(record), in_any_build(other)))
            continue;
        builds++;
        were_rebuilt |= build_key(&other->machine) != build_key(&record->machine) ||
                        plugins_key(other) != plugins_key(record);
        own = !own || g_str_equal(other->variant, baseline->variant) ? other : own;
    }
    return builds > 1 && (were_rebuilt || g_str_equal(own->variant, baseline->variant)) ? own
                                                                                        : baseline;
}

static const char *how_to_decide(const row *r, const row *baseline) {
    return repeats_have_fixed_layout(&r->ok) || repeats_have_fixed_layout(&baseline->ok)
               ? "Its code was timed in only one layout: give --load a plug-in's source, and "
                 "install lld"
               : "More runs, or an idle machine, may decide it";
}

static void gate_row(gate *self, const comparison *c, const row *r, const row *baseline) {
    estimate ratio = baseline == c->baseline ? r->wall.ratio : row_ratio(r, baseline, MEASURE_TIME);
    if (!row_is_ranked(baseline)) {
        LIST_PUSH(self->unjudged,
                  format_string("%s: %s has no time for every run", c->title, baseline->label));
    } else if (r->failure) {
        add_failure(self, c->title, &r->failure->head);
    } else if (row_was_starved(r)) {
        LIST_PUSH(self->unjudged,
                  format_string("%s: %s did not get its cores", c->title, r->label));
    } else if (row_is_unmeasured(r)) {
        LIST_PUSH(self->unjudged, format_string("%s: %s has no time, since " UNFAIR_REPLAY_MEANING,
                                                c->title, r->label));
    } else if (!estimate_has_interval(ratio)) {
        LIST_PUSH(self->unjudged,
                  format_string("%s: the ratio of %s has no interval, which takes %d runs of each",
                                c->title, r->label, STATS_MIN_RUNS));
    } else if (ratio.low > 1 + self->margin) {
        LIST_PUSH(self->worse,
                  format_string("%s: %s takes %.1f%% more time than %s (from %.1f%% to %.1f%%)",
                                c->title, r->label, 100 * (ratio.value - 1), baseline->label,
                                100 * (ratio.low - 1), 100 * (ratio.high - 1)));
    } else if (ratio.high > 1 + self->margin) {
        LIST_PUSH(
            self->unjudged,
            format_string(
                "%s: %s differs from %s by %+.1f%% to %+.1f%%, which reaches past the margin. %s",
                c->title, r->label, baseline->label, 100 * (ratio.low - 1), 100 * (ratio.high - 1),
                how_to_decide(r, baseline)));
    } else {
        pass(self, c->title, r->label, row_never_collected(r) && row_never_collected(baseline));
    }
}

static const row *baseline_of(const row *r) {
    g_autofree record_list all = {0};
    EACH_IN(other, r->in->rows)
        if (!row_has_minority_pages(other))
            LIST_PUSH(all, (any_record *)&row_run(other)->head);
    const any_record *own = own_baseline(&all, &row_run(r)->head, &row_run(r->in->baseline)->head);
    return find_row(r->in, own->collector);
}

void gate_times(gate *self, const comparison_set *set) {
    EACH_IN(c, set->comparisons) {
        if (!row_is_ranked(c->baseline)) {
            LIST_PUSH(
                self->unjudged,
                format_string("%s: the baseline %s", c->title,
                              row_has_time(c->baseline) ? "failed in some runs" : "has no time"));
            continue;
        }
        bool is_alone = true, spans_folders = false;
        EACH_IN(r, c->rows)
            if (!row_has_minority_pages(r) && r != baseline_of(r)) {
                gate_row(self, c, r, baseline_of(r));
                is_alone = false;
            }
        EACH_IN(run, c->baseline->ok)
            spans_folders |= !g_str_equal(run->folder, c->baseline->typical->folder);
        if (is_alone)
            gate_lone_baseline(self, c->title, spans_folders);
    }
}

static void gate_record(gate *self, const char *title, const any_record *record,
                        const any_record *baseline) {
    double ratio = cycles_ratio(record, baseline);
    if (baseline->outcome != OUTCOME_OK)
        LIST_PUSH(self->unjudged,
                  format_string("%s: %s has no cycles", title, baseline->collector));
    else if (record->outcome != OUTCOME_OK)
        add_failure(self, title, record);
    else if (unlike_simulations(record, baseline))
        LIST_PUSH(self->unjudged,
                  format_string("%s: %s and %s were simulated with different %s, so their cycles "
                                "cannot be compared. Run gclab cache for both on one machine",
                                title, record->collector, baseline->collector,
                                unlike_simulations(record, baseline)));
    else if (isnan(ratio))
        LIST_PUSH(self->unjudged, format_string("%s: %s has no cycles", title, record->collector));
    else if (ratio > 1 + self->margin)
        LIST_PUSH(self->worse,
                  format_string("%s: %s takes %.2f%% more cycles than %s", title, record->collector,
                                100 * (ratio - 1), baseline->collector));
    else
        pass(self, title, record->collector,
             AS_RECORD(cache, record)->pauses == 0 && AS_RECORD(cache, baseline)->pauses == 0);
}

void gate_cycles(gate *self, const record_list *records, const char *baseline) {
    g_auto(record_groups) groups = group_records(records, &cache_type);
    EACH(group, groups) {
        const any_record *base = cycles_baseline(&group->records, baseline);
        if (isnan(cycles_ratio(base, base))) {
            LIST_PUSH(self->unjudged,
                      format_string("%s: the baseline has no cycles", group->title));
            continue;
        }
        if (group->records.count == 1)
            gate_lone_baseline(self, group->title, group->spans_folders);
        EACH_IN(record, group->records) {
            const any_record *own = own_baseline(&group->records, record, base);
            if (record != own)
                gate_record(self, group->title, record, own);
        }
    }
}

void gate_free(gate *self) {
    free(self->worse.items);
    free(self->unjudged.items);
}
