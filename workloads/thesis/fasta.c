/* Writes three DNA sequences in lines: one by repetition, and two drawn from weighted tables. */
#include "workloads/thesis/ejs_strings.h"

#define LINE 60
#define MODULUS 139968
#define FIRST_SEED 42
#define REPEATED_PER_N 200000
#define MOST_LETTERS 15

static const char alu[] =
    "GGCCGGGCGCGGTGGCTCACGCCTGTAATCCCAGCACTTTGGGAGGCCGAGGCGGGCGGATCACCTGAGGTCAGGAGTTCGAGACCAGCCTG"
    "GCCAACATGGTGAAACCCCGTCTCTACTAAAAATACAAAAATTAGCCGGGCGTGGTGGCGCGCGCCTGTAATCCCAGCTACTCGGGAGGCTG"
    "AGGCAGGAGAATCGCTTGAACCCGGGAGGCGGAGGTTGCAGTGAGCCGAGATCGCGCCACTGCACTCCAGCCTGGGCGACAGAGCGAGACTC"
    "CGTCTCAAAAA";

/* The letters are in the order of eJS's for-in loop. */
typedef struct distribution {
    size_t letters_per_n;
    const char *letters;
    double weights[MOST_LETTERS];
} distribution;

static const distribution distributions[2] = {
    {3000,
     "YVNSKgaWtRcBMHD",
     {0.02, 0.02, 0.02, 0.02, 0.02, 0.12, 0.27, 0.02, 0.27, 0.02, 0.12, 0.02, 0.02, 0.02, 0.02}},
    {5000, "gatc", {0.1975473066391, 0.302954942668, 0.3015094502008, 0.1979883004921}}};

/* Locals: the line being made, and what it is made from. */
enum {
    CURRENT,
    TAIL,
    DRAWN = TAIL
};

static int64_t next_seed(int64_t *seed) {
    return *seed = (3877 * *seed + 29573) % MODULUS;
}

static void write_repeated(ejs_vm *vm, size_t letters, gc_value sequence) {
    ejs_call(vm, 4, 2, (gc_value[]){gc_fixnum((int64_t)letters), sequence});
    for (size_t at = 0, width; letters > 0; letters -= width) {
        width = letters < LINE ? letters : LINE;
        size_t length = ejs_length(vm, ejs_argument(vm, 1));
        if (at + width < length) {
            ejs_set(vm, CURRENT, ejs_substring(vm, ejs_argument(vm, 1), at, at + width));
            at += width;
        } else {
            ejs_set(vm, TAIL, ejs_substring(vm, ejs_argument(vm, 1), at, length));
            at = width - ejs_length(vm, ejs_get(vm, TAIL));
            gc_value head = ejs_substring(vm, ejs_argument(vm, 1), 0, at);
            ejs_set(vm, CURRENT, ejs_join(vm, ejs_get(vm, TAIL), head));
        }
        ejs_mix_text(&vm->digest, ejs_bytes(ejs_get(vm, CURRENT)));
    }
    ejs_return(vm, GC_NIL);
}

static gc_value *make_table(ejs_vm *vm, const distribution *source) {
    gc_value *table = ejs_hold(vm, ejs_new_dictionary(vm)), *letter = ejs_hold(vm, GC_NIL);
    for (size_t i = 0; source->letters[i]; i++) {
        *letter = ejs_character(vm, source->letters[i]);
        gc_value weight = ejs_number(vm, source->weights[i]);
        ejs_define(vm, *table, *letter, weight);
    }
    ejs_release(vm, letter);
    return table;
}

static void accumulate(ejs_vm *vm, const gc_value *table) {
    struct {
        gc_value iterator, letter, sum;
    } *r = ejs_registers(vm, sizeof *r);
    r->iterator = ejs_iterate(vm, *table);
    r->sum = gc_fixnum(0);
    while ((r->letter = ejs_next_name(vm, r->iterator)) != GC_NIL) {
        r->sum = ejs_add(vm, r->sum, ejs_lookup(vm, *table, r->letter));
        ejs_define(vm, *table, r->letter, r->sum);
    }
    ejs_release(vm, r);
}

static gc_value draw_letter(ejs_vm *vm, const gc_value *table, int64_t *seed) {
    ejs_set(vm, DRAWN, ejs_divide(vm, gc_fixnum(next_seed(seed)), gc_fixnum(MODULUS)));
    gc_value iterator = ejs_iterate(vm, *table);
    for (gc_value letter; (letter = ejs_next_name(vm, iterator)) != GC_NIL;)
        if (ejs_double(ejs_lookup(vm, *table, letter)) > ejs_double(ejs_get(vm, DRAWN)))
            return letter;
    gc_run_fail(vm->run, GC_RUN_WRONG, "a table's weights no longer add up to 1");
}

static void write_random(ejs_vm *vm, size_t letters, const gc_value *table, int64_t *seed) {
    ejs_call(vm, 5, 2, (gc_value[]){gc_fixnum((int64_t)letters), *table});
    ejs_set(vm, CURRENT, ejs_new_array(vm, LINE));
    accumulate(vm, table);
    for (; letters > 0; letters -= ejs_array_length(ejs_get(vm, CURRENT))) {
        if (letters < LINE)
            ejs_set(vm, CURRENT, ejs_new_array(vm, letters));
        for (size_t i = 0; i < ejs_array_length(ejs_get(vm, CURRENT)); i++) {
            gc_value letter = draw_letter(vm, table, seed);
            ejs_put(vm, ejs_get(vm, CURRENT), i, letter);
        }
        ejs_mix_text(&vm->digest, ejs_bytes(ejs_join_elements(vm, ejs_get(vm, CURRENT))));
    }
    ejs_return(vm, GC_NIL);
}

static void run_fasta(gc_run *run) {
    ejs_vm vm;
    size_t n = (size_t)ejs_start(&vm, run, 4, 33); /* the tables' classes make 35 */
    gc_value *sequence = ejs_hold(&vm, ejs_string(&vm, alu)), *tables[2];
    for (size_t i = 0; i < 2; i++)
        tables[i] = make_table(&vm, distributions + i);

    write_repeated(&vm, REPEATED_PER_N * n, *sequence);
    int64_t seed = FIRST_SEED;
    for (size_t i = 0; i < 2; i++)
        write_random(&vm, distributions[i].letters_per_n * n, tables[i], &seed);
    ejs_finish(&vm, vm.digest);
}

static char plain_letter(const distribution *source, int64_t *seed) {
    double drawn = (double)next_seed(seed) / MODULUS, sum = source->weights[0];
    size_t i = 0;
    while (sum <= drawn && source->letters[i + 1])
        sum += source->weights[++i];
    return source->letters[i];
}

static bool expect(const gc_args *args, int64_t *result) {
    size_t n = (size_t)args->values[0];
    uint32_t digest = 0;
    int64_t seed = FIRST_SEED;
    for (size_t i = 0; i < REPEATED_PER_N * n; i++)
        ejs_mix(&digest, alu[i % (sizeof alu - 1)]);
    for (const distribution *source = distributions; source < distributions + 2; source++)
        for (size_t i = 0; i < source->letters_per_n * n; i++)
            ejs_mix(&digest, plain_letter(source, &seed));
    *result = digest;
    return true;
}

extern GC_LOAD_BARRIER_BUILD(fasta);
GC_WORKLOAD(fasta) = {
    .name = "fasta",
    .summary = "Writes DNA sequences: substrings, string boxes and for-in iterators",
    .group = "thesis",
    .options = EJS_SIZE_OPTIONS("length, in units of 208,000 letters", 7, 1, 1000000, "units"),
    .run = run_fasta,
    .expect = expect,
    .load_barrier_build = &gc_load_barrier_fasta,
};
