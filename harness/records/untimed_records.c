#include "harness/records/untimed_records.h"

const char *const heap_layer_names[] = {"live", "garbage", "free", "waste", "reserve", "tables"};

static bool is_array(const json_t *value) {
    return value && value->type == JSON_ARRAY;
}

static bool holds_counts(const json_t *value, size_t least) {
    bool sound = is_array(value) && json_array_size(value) >= least;
    for (size_t i = 0; sound && i < json_array_size(value); i++) {
        const json_t *element = json_array_get(value, i);
        sound = (element->type == JSON_INTEGER || element->type == JSON_REAL) &&
                json_number_value(element) >= 0;
    }
    return sound;
}

static bool holds_rows(const json_t *value, size_t width) {
    bool sound = is_array(value);
    for (size_t i = 0; sound && i < json_array_size(value); i++)
        sound = holds_counts(json_array_get(value, i), width);
    return sound;
}

static bool holds_points(const json_t *value) {
    return holds_rows(value, 2);
}

static bool is_picture(const json_t *value) {
    const json_t *live = json_object_get(value, "live");
    bool sound = is_array(live);
    for (size_t i = 0; sound && i < LAYER_COUNT; i++)
        sound = holds_counts(json_object_get(value, heap_layer_names[i]), json_array_size(live));
    return sound || value->type == JSON_NULL;
}

static bool is_snapshot(const json_t *value) {
    return is_array(json_object_get(value, "objects")) &&
           is_array(json_object_get(value, "extents"));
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
    return view->steps->type == JSON_NULL || (has(any, "steps", is_array(view->steps), why) &&
                                              has(any, "roots", is_array(view->roots), why) &&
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
DEFINE_RECORD(minheap, MINHEAP_FIELDS, "minheap.jsonl", check_minheap);
DEFINE_RECORD(faults, FAULTS_FIELDS, "faults.jsonl", check_faults);
DEFINE_RECORD(heap_map, HEAP_MAP_FIELDS, "heap_maps.jsonl", check_heap_map);
DEFINE_RECORD(steps, STEPS_FIELDS, "steps.jsonl", check_steps);
DEFINE_RECORD(cache, CACHE_FIELDS, "cache.jsonl", check_cache);
DEFINE_RECORD(profile, PROFILE_FIELDS, "profiles.jsonl", check_profile);

int64_t extra_faults_at(const faults_record *faults, uint64_t frames) {
    char key[24];
    snprintf(key, sizeof key, "%llu", (unsigned long long)frames);
    return json_get_integer(faults->extra_faults, key);
}
