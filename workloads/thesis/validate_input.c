/* Makes up e-mail addresses and ZIP codes, and appends a verdict on each to one growing log. */
#include "workloads/thesis/ejs_strings.h"

enum {
    NAME_LETTERS = 6,
    ZIP_DIGITS = 4
};

enum {
    NEW_LINE,
    EVEN_DOMAIN,
    ODD_DOMAIN,
    BAD_ADDRESS,
    EVEN_ENDING,
    ODD_ENDING,
    BAD_ZIP,
    GOOD_ZIP,
    TEXTS
};

static const char *const texts[TEXTS] = {
    "/n",  "@mac.com", "(at)mac.com",        "_does_NOT_appear_to_be_a_valid_email_address.",
    "xyz", "7",        "_contains_letters.", "_appears_to_be_a_valid_ZIP_code."};

typedef struct globals {
    gc_value letters, numbers, colours, log, texts[TEXTS];
} globals;

/* The one local that either kind of call needs here. */
enum {
    WORD
};

static void report(ejs_vm *vm, globals *g, size_t verdict) {
    gc_value line = ejs_join(vm, ejs_get(vm, WORD), g->texts[verdict]);
    line = ejs_join(vm, g->texts[NEW_LINE], line);
    g->log = ejs_join(vm, g->log, line);
}

static int64_t random_below(ejs_vm *vm, int64_t bound) {
    return ejs_truncate(ejs_multiply(vm, gc_fixnum(bound), ejs_random(vm)));
}

static gc_value make_word(ejs_vm *vm, const globals *g, int64_t length, bool of_digits) {
    ejs_call(vm, 3, 1, (gc_value[]){gc_fixnum(length)});
    ejs_set(vm, WORD, vm->empty_string);
    for (int64_t i = 0; i < gc_fixnum_value(ejs_argument(vm, 0)); i++) {
        int64_t choice = random_below(vm, of_digits ? 9 : 26);
        gc_value next =
            of_digits ? ejs_character(vm, '0' + choice) : ejs_at(vm, g->letters, (size_t)choice);
        ejs_set(vm, WORD, ejs_join(vm, ejs_get(vm, WORD), next));
    }
    return ejs_return(vm, ejs_get(vm, WORD));
}

/* eJS's regular expression rejects every address, so none is modelled. */
static void validate_address(ejs_vm *vm, globals *g, bool odd) {
    gc_value name = make_word(vm, g, NAME_LETTERS, false);
    ejs_set(vm, WORD, ejs_join(vm, name, g->texts[odd ? ODD_DOMAIN : EVEN_DOMAIN]));
    report(vm, g, BAD_ADDRESS);
}

static void validate_zip(ejs_vm *vm, globals *g, bool odd) {
    gc_value digits = make_word(vm, g, ZIP_DIGITS, true);
    if (odd) /* joined by the method, not the operator */
        digits = ejs_through_box(vm, digits);
    ejs_set(vm, WORD, ejs_join(vm, digits, g->texts[odd ? ODD_ENDING : EVEN_ENDING]));
    bool good = true;
    for (size_t i = 0; i < ejs_length(vm, ejs_get(vm, WORD)); i++) {
        char character = *ejs_bytes(ejs_char_at(vm, ejs_get(vm, WORD), i));
        if (character < '0' || character > '9') {
            good = false;
            report(vm, g, BAD_ZIP);
        }
    }
    if (good && ejs_length(vm, ejs_get(vm, WORD)) <= 5)
        report(vm, g, GOOD_ZIP);
}

static void run_validate_input(gc_run *run) {
    ejs_vm vm;
    int64_t n = ejs_start(&vm, run, 5, 4);
    globals *g = ejs_registers(&vm, sizeof *g);
    for (size_t i = 0; i < TEXTS; i++)
        g->texts[i] = ejs_string(&vm, texts[i]);
    g->letters = ejs_new_array(&vm, 26);
    g->numbers = ejs_new_array(&vm, 26);
    g->colours = ejs_new_array(&vm, 6);
    for (size_t i = 0; i < 26; i++) {
        gc_value letter = ejs_character(&vm, 'a' + (int64_t)i);
        ejs_put(&vm, g->letters, i, letter);
    }

    ejs_call(&vm, 8, 0, NULL);
    g->log = vm.empty_string;
    for (int64_t k = 0; k < n; k++)
        validate_address(&vm, g, k % 2);
    for (int64_t k = 0; k < n; k++)
        validate_zip(&vm, g, k % 2);
    ejs_mix_text(&vm.digest, ejs_bytes(g->log));
    ejs_finish(&vm, vm.digest);
}

static void plain_report(uint32_t *digest, const char *word, size_t ending, size_t verdict) {
    ejs_mix_text(digest, texts[NEW_LINE]);
    ejs_mix_text(digest, word);
    ejs_mix_text(digest, texts[ending]);
    ejs_mix_text(digest, texts[verdict]);
}

static bool expect(const gc_args *args, int64_t *result) {
    uint32_t digest = 0, random = 1;
    char name[NAME_LETTERS + 1] = "", zip[ZIP_DIGITS + 1] = "";
    for (int64_t k = 0; k < args->values[0]; k++) {
        for (size_t i = 0; i < NAME_LETTERS; i++)
            name[i] = (char)('a' + (int)(26 * ejs_next_random(&random)));
        plain_report(&digest, name, k % 2 ? ODD_DOMAIN : EVEN_DOMAIN, BAD_ADDRESS);
    }
    for (int64_t k = 0; k < args->values[0]; k++) {
        for (size_t i = 0; i < ZIP_DIGITS; i++)
            zip[i] = (char)('0' + (int)(9 * ejs_next_random(&random)));
        for (size_t i = 0; i < (k % 2 ? 1 : strlen(texts[EVEN_ENDING])); i++)
            plain_report(&digest, zip, k % 2 ? ODD_ENDING : EVEN_ENDING,
                         k % 2 ? GOOD_ZIP : BAD_ZIP);
    }
    *result = digest;
    return true;
}

extern GC_LOAD_BARRIER_BUILD(validate_input);
GC_WORKLOAD(validate_input) = {
    .name = "validate-input",
    .summary = "Validates made-up addresses and ZIP codes into one growing log",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("addresses and codes to check", 1000, 1, 1000000, "addresses"),
    .run = run_validate_input,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_validate_input,
};
