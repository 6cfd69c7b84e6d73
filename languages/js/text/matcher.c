#include "languages/js/text/matcher.h"

#include "languages/held.h"
#include "languages/js/text/pattern_program.h"

#include <string.h>

enum {
    MAX_CACHED = 1024,
    MAX_CACHED_BYTES = 1 << 20, /* but the newest is kept, whatever its size */
    BUCKETS = 256,
    KEPT_FRAMES = 4096
};

typedef struct {
    re_program *program;
    js_ticket older; /* in the same bucket */
} entry;

/* The cache is a queue, in which a ticket is a pattern's number. */
struct js_matcher {
    js_ticket oldest, next;
    size_t cached_bytes;
    const char *fault;
    re_stack stack;
    uint32_t *registers, *last_offsets; /* they change places when a match is found */
    size_t register_count, last_groups;
    re_tables tables;
    js_ticket buckets[BUCKETS];
    entry cache[MAX_CACHED];
};

js_matcher *js_new_matcher(void) {
    js_matcher *m = held_zeros(sizeof *m);
    if (m)
        m->oldest = m->next = 1;
    return m;
}

static re_program *program_of(const js_matcher *m, js_ticket ticket) {
    return m->cache[ticket % MAX_CACHED].program;
}

static void forget_oldest(js_matcher *m) {
    re_program *program = program_of(m, m->oldest++);
    m->cached_bytes -= program->bytes;
    held_free(program);
}

void js_free_matcher(js_matcher *m) {
    if (!m)
        return;
    while (m->oldest < m->next)
        forget_oldest(m);
    re_free_tables(&m->tables);
    held_free(m->stack.frames);
    held_free(m->registers);
    held_free(m->last_offsets);
    held_free(m);
}

bool js_is_compiled(const js_matcher *m, js_ticket ticket) {
    return ticket >= m->oldest;
}

static bool reserve_registers(js_matcher *m, size_t count) {
    if (count <= m->register_count)
        return true;
    uint32_t *registers = held_zeros(count * sizeof *registers);
    uint32_t *offsets = held_zeros(count * sizeof *offsets);
    bool enough = registers && offsets;
    if (enough && m->last_groups)
        memcpy(offsets, m->last_offsets, 2 * m->last_groups * sizeof *offsets);
    held_free(enough ? m->registers : registers);
    held_free(enough ? m->last_offsets : offsets);
    if (enough)
        m->registers = registers, m->last_offsets = offsets, m->register_count = count;
    return enough;
}

/* The other flags make no difference to the program. */
static unsigned syntax_flags(unsigned flags) {
    return flags & ~(unsigned)(JS_HAS_INDICES | JS_GLOBAL | JS_STICKY);
}

js_ticket js_find_pattern(const js_matcher *m, js_text pattern, uint32_t hash, unsigned flags) {
    js_ticket ticket = m->buckets[hash % BUCKETS];
    for (; js_is_compiled(m, ticket); ticket = m->cache[ticket % MAX_CACHED].older) {
        const re_program *program = program_of(m, ticket);
        if (program->flags == syntax_flags(flags) && js_same_text(program->source, pattern))
            return ticket;
    }
    return 0;
}

js_ticket js_compile_pattern(js_matcher *m, js_text pattern, uint32_t hash, unsigned flags) {
    js_ticket *bucket = &m->buckets[hash % BUCKETS],
              found = js_find_pattern(m, pattern, hash, flags);
    if (found)
        return found;
    re_program *program = re_compile(&m->tables, pattern, syntax_flags(flags), &m->fault);
    if (!program)
        return 0;
    if (!reserve_registers(m, program->registers)) {
        held_free(program);
        m->fault = RE_NO_MEMORY;
        return 0;
    }
    m->cached_bytes += program->bytes;
    while (m->next - m->oldest == MAX_CACHED ||
           (m->cached_bytes > MAX_CACHED_BYTES && m->oldest < m->next))
        forget_oldest(m);
    m->cache[m->next % MAX_CACHED] = (entry){program, *bucket};
    return *bucket = m->next++;
}

js_match js_match_pattern(js_matcher *m, js_ticket ticket, js_text subject, size_t start,
                          bool sticky) {
    const re_program *program = program_of(m, ticket);
    uint32_t *offsets = m->registers;
    m->fault = NULL;
    bool found = re_run(program, subject, start, sticky, offsets, &m->stack, &m->fault);
    if (m->stack.capacity > KEPT_FRAMES) {
        held_free(m->stack.frames);
        m->stack = (re_stack){0};
    }
    if (!found)
        return (js_match){0};
    m->registers = m->last_offsets;
    m->last_offsets = offsets;
    m->last_groups = program->groups;
    return js_last_match(m);
}

const char *js_matcher_fault(const js_matcher *m) {
    return m->fault;
}

js_match js_last_match(const js_matcher *m) {
    return (js_match){m->last_groups, m->last_offsets};
}

const js_text *js_group_names(const js_matcher *m, js_ticket ticket) {
    return program_of(m, ticket)->names;
}
