/* A collector that frees nothing, and on its first allocation misbehaves as it is told. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "gclab/collector.h"
#include "gclab/plugin.h"

enum {
    BEHAVE,
    CRASH,
    HANG,
    EXIT,
    CHATTER,
    SHUN,
    DOZE
};

static const gc_option options[] = {{.name = "act",
                                     .summary = "what it does",
                                     .kind = GC_OPTION_CHOICE,
                                     .choices = "behave|crash|hang|exit|chatter|shun|doze"},
                                    {0}};

/* gclab has a function of this name too, which must not take the place of this one. */
const char *note(void);
const char *note(void) {
    return "the plug-in's own note";
}

__attribute__((constructor)) static void greet(void) {
    if (getenv("UNRULY_GREETS"))
        puts("a greeting");
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena);
    return true;
}

/* As a collector that fragments might, `shun` fails in some heaps that are large enough. */
static bool shuns(const gc_heap *heap) {
    size_t bytes = heap->arena_words * GC_WORD_BYTES;
    return heap->args.values[0] == SHUN && bytes > 18000 && bytes < 20000;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    int64_t act = getenv("UNRULY_HANGS") ? HANG : heap->args.values[0];
    if (heap->cursor != heap->arena || words > heap->arena_words || shuns(heap))
        return NULL;
    if (act == CRASH)
        raise(SIGABRT);
    if (getenv("UNRULY_STALLS") && unlink(getenv("UNRULY_STALLS")) == 0) /* so only once */
        usleep(1500000);
    if (getenv("UNRULY_IS_KILLED") &&
        (*getenv("UNRULY_IS_KILLED") == '*' || unlink(getenv("UNRULY_IS_KILLED")) == 0))
        raise(SIGKILL);
    if (act == HANG)
        pause();
    if (act == DOZE)
        usleep(20000);
    if (act == EXIT)
        exit(0);
    if (act == CHATTER)
        puts(note());
    gc_open_window(heap, heap->arena + words, heap->arena + heap->arena_words);
    return heap->arena;
}

static gc_usage usage(gc_heap *heap) {
    size_t used = (size_t)(heap->cursor - heap->arena);
    return (gc_usage){.space = heap->arena_words, .free = heap->arena_words - used};
}

GC_COLLECTOR(unruly) = {
    .name = "unruly",
    .summary = "Misbehaves on demand",
    .options = options,
    .init = init,
    .allocate = allocate,
    .usage = usage,
};
GC_EXPORT_COLLECTOR(unruly);
