#include "harness/records/untimed_records.h"

const char *const heap_layer_names[] = {"live", "garbage", "free", "waste", "reserve", "tables"};

static bool is_array(const json *value) {
    return value && value->type == JSON_ARRAY;
}

static bool holds_counts(const json *value, size_t least) {
    bool sound = is_array(value) && value->children.count >= least;
    for (size_t i = 0; sound && i < value->children.count; i++) {
        const json *element = value->children.items[i];
        sound = (element->type == JSON_INTEGER || element->type == JSON_REAL) && element->real >= 0;
    }
    return sound;
}

static bool holds_rows(const json *value, size_t width) {
    bool sound = is_array(value);
    for (size_t i = 0; sound && i < value->children.count; i++)
        sound = holds_counts(value->children.items[i], width);
    return sound;
}

static bool holds_points(const json *value) {
    return holds_rows(value, 2);
}

static bool is_picture(const json *value) {
    const json *live = json_get(value, "live");
    bool sound = is_array(live);
    for (size_t i = 0; sound && i < LAYER_COUNT; i++)
        sound = holds_counts(json_get(value, heap_layer_names[i]), live->children.count);
    return sound || value->type == JSON_NULL;
}

static bool is_snapshot(const json *value) {
    return is_array(json_get(value, "objects")) && is_array(json_get(value, "extents"));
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
           has(any, "address_map", holds_points(json_get(faults->address_map, "points")), why);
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
