#include "harness/store/record_types.h"

static bool is_latency_curve(const json_t *curve) {
    double share = 0, latency = 0;
    for (size_t i = 0; i < json_array_size(curve); i++) {
        const json_t *point = json_array_get(curve, i);
        const json_t *first = json_array_get(point, 0), *second = json_array_get(point, 1);
        if (!json_is_number(first) || !json_is_number(second) || json_number_value(first) < share ||
            json_number_value(second) < latency)
            return false;
        share = json_number_value(first);
        latency = json_number_value(second);
    }
    return share <= 1 && (curve->type == JSON_ARRAY || curve->type == JSON_NULL);
}

/* Statistics may then take an `ok` run's times on trust. */
static bool check_run(const any_record *record, problem *why) {
    const run_record *run = AS_RECORD(run, record);
    if (run->heap_bytes == ABSENT)
        return bad_input(why, "the field \"heap_bytes\" is missing");
    if (run->outcome == OUTCOME_OK && !run->starved &&
        (run->total_ns == ABSENT || run->gc_ns == ABSENT))
        return bad_input(why, "an ok run lacks \"total_ns\" or \"gc_ns\"");
    if (*run->pauses_file == '/' || strstr(run->pauses_file, ".."))
        return bad_input(why, "the field \"pauses_file\" points outside the record's folder");
    if (!is_latency_curve(run->latency_curve))
        return bad_input(
            why, "the field \"latency_curve\" is not a list of [share, ns] in rising order");
    for (size_t i = 0; i < json_array_size(run->latency_by_rate); i++) {
        const json_t *curve = json_object_get(json_array_get(run->latency_by_rate, i), "curve");
        if (!curve || !is_latency_curve(curve))
            return bad_input(why, "an entry of \"latency_by_rate\" lacks a sound \"curve\"");
    }
    return true;
}

static void init_run(any_record *record) {
    ((run_record *)record)->stress = 0;
    ((run_record *)record)->slowdown = 1;
}

DEFINE_GROUP(pause_summary, PAUSE_FIELDS);
DEFINE_GROUP(latency_summary, LATENCY_FIELDS);
DEFINE_GROUP(overhead_summary, OVERHEAD_FIELDS);
DEFINE_GROUP(failed_allocation, FAILED_FIELDS);
DEFINE_GROUP(xmin_summary, XMIN_FIELDS);
DEFINE_RECORD(run, RUN_FIELDS, "runs.jsonl", check_run, init_run);

bool has_own_rate(const run_record *run) {
    return run->request_rate > 0 && !run->rate_chosen &&
           (*run->rates || run->request_rate != USUAL_REQUEST_RATE);
}

int64_t run_given_bytes(const run_record *run) {
    return run->memory_bytes == ABSENT ? run->heap_bytes : run->memory_bytes;
}

uint64_t run_setting_key(const run_record *run) {
    uint64_t key = host_key(&run->machine);
    key = hash_string(key, run->workload);
    key = hash_string(key, run->input_hash);
    key = hash_number(key, (uint64_t)run_given_bytes(run));
    if (*run->grow) /* it is timed on other terms than a fixed heap */
        key = hash_string(key, "growing");
    if (run->memory_bytes != ABSENT)
        key = hash_string(key, "memory");
    if (run->xmin.multiple > 0)
        key = hash_number(hash_string(key, run->xmin.collector), (uint64_t)run->xmin.bytes);
    key = hash_string(key, exact_real(run->trigger));
    key = hash_number(key, (uint64_t)run->ballast_bytes);
    if (*run->ballast_hash)
        key = hash_string(hash_string(key, run->ballast_file), run->ballast_hash);
    if (run->word_bytes != USUAL_WORD_BYTES)
        key = hash_number(key, (uint64_t)run->word_bytes);
    if (has_own_rate(run))
        key =
            hash_string(key, strchr(run->rates, ',') ? run->rates : exact_real(run->request_rate));
    key = hash_number(key, run->verify);
    key = hash_number(key, (uint64_t)run->forced_collections);
    return hash_number(key, (uint64_t)run->stress);
}

uint64_t run_row_key(const run_record *run) {
    uint64_t key = hash_number(run_setting_key(run), build_key(&run->machine));
    if (*run->grow)
        key = hash_string(key, run->grow);
    return hash_string(hash_number(key, plugins_key(&run->head)), run->collector);
}

uint64_t run_job_key(const run_record *run) {
    return hash_number(run_row_key(run), (uint64_t)MAX(run->cores, 1));
}

bool traced_nothing(const run_record *run) {
    return run->tracing_only && run->traced_objects == 0;
}

double collecting_ns(const run_record *run) {
    if (run->gc_ns == ABSENT)
        return NAN;
    double between = 0;
    EACH_MEMBER(name, ns, run->between_pauses_ns)
        between += fmax(json_number_value(ns), 0) / (double)MAX(run->threads, 1);
    return (double)run->gc_ns + fmin(between, fmax((double)run->total_ns - (double)run->gc_ns, 0));
}

double latency_slowdown_of(const run_record *run) {
    return run->latency_slowdown > 0 ? run->latency_slowdown : 1;
}

bool has_time(const run_record *run) {
    return run->outcome == OUTCOME_OK && !run->starved && !traced_nothing(run);
}

const char *const heap_layer_names[] = {"live", "garbage", "free", "waste", "reserve", "tables"};

static bool holds_counts(const json_t *value, size_t least) {
    bool sound = json_is_array(value) && json_array_size(value) >= least;
    for (size_t i = 0; sound && i < json_array_size(value); i++) {
        const json_t *element = json_array_get(value, i);
        sound = json_is_number(element) && json_number_value(element) >= 0;
    }
    return sound;
}

static bool holds_rows(const json_t *value, size_t width) {
    bool sound = json_is_array(value);
    for (size_t i = 0; sound && i < json_array_size(value); i++)
        sound = holds_counts(json_array_get(value, i), width);
    return sound;
}

static bool holds_points(const json_t *value) {
    return holds_rows(value, 2);
}

static bool is_picture(const json_t *value) {
    const json_t *live = json_object_get(value, "live");
    bool sound = json_is_array(live);
    for (size_t i = 0; sound && i < LAYER_COUNT; i++)
        sound = holds_counts(json_object_get(value, heap_layer_names[i]), json_array_size(live));
    return sound || value->type == JSON_NULL;
}

static bool is_snapshot(const json_t *value) {
    return json_is_array(json_object_get(value, "objects")) &&
           json_is_array(json_object_get(value, "extents"));
}

/* Only a record whose outcome is ok has measurements. */
static bool has(const any_record *record, const char *name, bool sound, problem *why) {
    return sound || record->outcome != OUTCOME_OK ||
           bad_input(why, "in this %s record, \"%s\" is missing or malformed", record->type->name,
                     name);
}

static bool check_minheap(const any_record *any, problem *why) {
    const minheap_record *found = AS_RECORD(minheap, any);
    return has(any, "min_heap_bytes", found->min_heap_bytes != ABSENT, why) &&
           has(any, "tried", found->tried->type == JSON_NULL || holds_points(found->tried), why);
}

static bool check_faults(const any_record *any, problem *why) {
    const faults_record *faults = AS_RECORD(faults, any);
    return has(any, "curve", holds_points(faults->curve), why) &&
           has(any, "address_map", holds_points(json_object_get(faults->address_map, "points")),
               why);
}

static bool check_heap_map(const any_record *any, problem *why) {
    const heap_map_record *map = AS_RECORD(heap_map, any);
    bool is_blank = map->before->type == JSON_NULL && map->after->type == JSON_NULL;
    return has(any, "before", is_picture(map->before), why) &&
           has(any, "after", is_picture(map->after), why) &&
           has(any, "cell_bytes", is_blank || map->cell_bytes > 0, why);
}

static bool check_steps(const any_record *any, problem *why) {
    const steps_record *view = AS_RECORD(steps, any);
    return view->steps->type == JSON_NULL || (has(any, "steps", json_is_array(view->steps), why) &&
                                              has(any, "roots", json_is_array(view->roots), why) &&
                                              has(any, "before", is_snapshot(view->before), why) &&
                                              has(any, "after", is_snapshot(view->after), why));
}

static bool check_cache(const any_record *any, problem *why) {
    return has(any, "gc", AS_RECORD(cache, any)->gc.d1_misses >= 0, why) &&
           has(any, "mutator", AS_RECORD(cache, any)->mutator.d1_misses >= 0, why);
}

static bool check_profile(const any_record *any, problem *why) {
    const profile_record *profile = AS_RECORD(profile, any);
    return has(any, "sizes", holds_rows(profile->sizes, 3), why) &&
           has(any, "lifetimes", holds_rows(profile->lifetimes, 3), why) &&
           has(any, "live_curve", holds_points(profile->live_curve), why);
}

DEFINE_GROUP(shape_summary, SHAPE_FIELDS);
DEFINE_GROUP(cache_costs, COST_FIELDS);
DEFINE_RECORD(trial, TRIAL_FIELDS, "trials.jsonl", .check = NULL);
DEFINE_RECORD(minheap, MINHEAP_FIELDS, "minheap.jsonl", .check = check_minheap);
const record_type xmin_type = {"xmin", "xmin.jsonl", sizeof(minheap_record), minheap_record_fields,
                               .check = check_minheap};
DEFINE_RECORD(faults, FAULTS_FIELDS, "faults.jsonl", .check = check_faults);
DEFINE_RECORD(heap_map, HEAP_MAP_FIELDS, "heap_maps.jsonl", .check = check_heap_map);
DEFINE_RECORD(steps, STEPS_FIELDS, "steps.jsonl", .check = check_steps);
DEFINE_RECORD(cache, CACHE_FIELDS, "cache.jsonl", .check = check_cache);
DEFINE_RECORD(profile, PROFILE_FIELDS, "profiles.jsonl", .check = check_profile);

const record_type *record_type_named(const char *name) {
    static const record_type *const types[] = {&run_type,     &minheap_type,  &faults_type,
                                               &cache_type,   &heap_map_type, &steps_type,
                                               &profile_type, &trial_type,    &xmin_type};
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (g_str_equal(types[i]->name, name))
            return types[i];
    return &other_type;
}

int64_t extra_faults_at(const faults_record *faults, uint64_t frames) {
    return json_get_integer(faults->extra_faults, format_string("%" PRIu64, frames));
}
