#include "harness/store/fields.h"

static const char *const names[] = {
    [OUTCOME_OK] = "ok",
    [OUTCOME_OUT_OF_MEMORY] = "out-of-memory",
    [OUTCOME_THRASHING] = "thrashing",
    [OUTCOME_TIMEOUT] = "timeout",
    [OUTCOME_WRONG] = "wrong",
    [OUTCOME_CRASHED] = "crashed",
    [OUTCOME_UNSUPPORTED] = "unsupported",
};

const char *outcome_name(outcome ending) {
    return names[ending];
}

bool outcome_named(const char *name, outcome *ending) {
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_str_equal(name, names[i])) {
            *ending = (outcome)i;
            return true;
        }
    }
    return false;
}

bool outcome_is_fault(outcome ending) {
    return ending == OUTCOME_WRONG || ending == OUTCOME_CRASHED;
}

bool outcome_wants_memory(outcome ending) {
    return ending == OUTCOME_OUT_OF_MEMORY || ending == OUTCOME_THRASHING;
}

int outcome_status(outcome ending) {
    if (ending == OUTCOME_OK)
        return STATUS_DONE;
    return outcome_is_fault(ending) ? STATUS_FAILED : STATUS_UNFINISHED;
}

void fields_init(const field *table, void *record) {
    for (const field *row = table; row->name; row++) {
        void *place = (char *)record + row->offset;
        switch (row->type) {
        case FIELD_COUNT:
        case FIELD_INTEGER:
            *(int64_t *)place = ABSENT;
            break;
        case FIELD_REAL:
            *(double *)place = (double)NAN;
            break;
        case FIELD_BOOL:
            *(bool *)place = false;
            break;
        case FIELD_STRING:
            *(const char **)place = "";
            break;
        case FIELD_OUTCOME:
            *(outcome *)place = OUTCOME_OK;
            break;
        case FIELD_OBJECT:
        case FIELD_JSON:
            *(json_t **)place = row->type == FIELD_OBJECT ? json_object() : json_null();
            break;
        case FIELD_NESTED:
            fields_init(row->group, place);
            break;
        }
    }
}

static void each_tree(const field *table, void *record, void (*visit)(json_t *tree)) {
    for (const field *row = table; row->name; row++) {
        void *place = (char *)record + row->offset;
        if (row->type == FIELD_OBJECT || row->type == FIELD_JSON)
            visit(*(json_t **)place);
        else if (row->type == FIELD_NESTED)
            each_tree(row->group, place, visit);
    }
}

static void share_tree(json_t *tree) {
    json_incref(tree);
}

void fields_share(const field *table, void *record) {
    each_tree(table, record, share_tree);
}

void fields_free(const field *table, void *record) {
    each_tree(table, record, json_decref);
}

static json_t *field_to_json(const field *row, const void *place) {
    switch (row->type) {
    case FIELD_COUNT:
    case FIELD_INTEGER:
        return json_of_integer(*(const int64_t *)place);
    case FIELD_REAL:
        return json_of_real(*(const double *)place);
    case FIELD_BOOL:
        return json_of_bool(*(const bool *)place);
    case FIELD_STRING:
        return **(const char *const *)place ? json_of(*(const char *const *)place) : json_null();
    case FIELD_OUTCOME:
        return json_of_string(outcome_name(*(const outcome *)place));
    case FIELD_OBJECT:
    case FIELD_JSON:
        return json_incref(*(json_t *const *)place);
    case FIELD_NESTED:
        break;
    }
    json_t *group = json_object();
    fields_to_json(row->group, place, group);
    return group;
}

void fields_to_json(const field *table, const void *record, json_t *object) {
    for (const field *row = table; row->name; row++)
        json_set(object, row->name, field_to_json(row, (const char *)record + row->offset));
}

/* A tool such as jq may have rewritten 1000000 as 1e+06. */
static bool read_integer(const json_t *value, int64_t *integer) {
    double real = json_number_value(value);
    *integer = json_is_integer(value) ? json_integer_value(value) : (int64_t)fmod(real, 0x1p62);
    return json_is_integer(value) || (json_is_real(value) && (double)*integer == real);
}

/* Returns what the value should have been, or NULL if it was. */
static const char *read_field(field_type type, void *place, const json_t *value) {
    switch (type) {
    case FIELD_COUNT:
        return json_number_value(value) >= 0 && read_integer(value, place)
                   ? NULL
                   : "a whole number, 0 or more";
    case FIELD_INTEGER:
        return read_integer(value, place) ? NULL : "a whole number";
    case FIELD_REAL:
        if (!json_is_number(value) || json_number_value(value) < 0)
            return "a number, 0 or more";
        *(double *)place = json_number_value(value);
        return NULL;
    case FIELD_BOOL:
        *(bool *)place = json_is_true(value);
        return json_is_boolean(value) ? NULL : "true or false";
    case FIELD_STRING:
        if (value->type != JSON_STRING)
            return "a string";
        *(const char **)place = intern(json_string_value(value));
        return NULL;
    case FIELD_OUTCOME:
        return json_string_value(value) && outcome_named(json_string_value(value), place)
                   ? NULL
                   : "a known outcome";
    case FIELD_OBJECT:
    case FIELD_JSON:
        if (type == FIELD_OBJECT && value->type != JSON_OBJECT)
            return "an object";
        json_decref(*(json_t **)place);
        *(json_t **)place = json_incref((json_t *)value);
        return NULL;
    case FIELD_NESTED:
        break;
    }
    return value->type == JSON_OBJECT ? NULL : "an object";
}

bool fields_from_json(const field *table, void *record, const json_t *object, problem *why) {
    for (const field *row = table; row->name; row++) {
        void *place = (char *)record + row->offset;
        const json_t *value = json_object_get(object, row->name);
        if (!value || value->type == JSON_NULL) {
            if (row->required)
                return bad_input(why, "the field \"%s\" is missing", row->name);
            continue;
        }
        const char *expected = read_field(row->type, place, value);
        if (expected)
            return bad_input(why, "the field \"%s\" is not %s", row->name, expected);
        if (row->type == FIELD_NESTED && !fields_from_json(row->group, place, value, why))
            return bad_input(why, "in \"%s\", %s", row->name, why->message);
    }
    return true;
}
