/* A heap's memory, from the kernel. Every collector gets it on the same terms. */
#include "heap/internal.h"

#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>

#define HUGE_PAGE ((size_t)2 << 20)

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static size_t round_up(size_t bytes, size_t unit) {
    return (bytes + unit - 1) / unit * unit;
}

/* The kernel may grant more than it has, and would then kill us as we touch it. */
bool gc_machine_has(size_t bytes, gc_error *error) {
    size_t memory = (size_t)sysconf(_SC_PHYS_PAGES) * page_size();
    return bytes <= memory ||
           gc_refuse(error, "cannot map a heap of %zu bytes: this machine has %zu MiB of memory",
                     bytes, memory >> 20);
}

static size_t arena_bytes(const gc_heap *heap) {
    return round_up(heap->arena_words * GC_WORD_BYTES, page_size());
}

/* The address space that it takes. */
static size_t mapped_bytes(const gc_heap *heap) {
    return heap->colour_shift ? (size_t)GC_COLOURS << heap->colour_shift : arena_bytes(heap);
}

/* NULL, with errno, if the system refuses. */
static char *map_aligned(size_t bytes, size_t alignment, int protection, int flags) {
    size_t slack = alignment > page_size() ? alignment : 0;
    char *mapped =
        mmap(NULL, bytes + slack, protection, MAP_PRIVATE | MAP_ANONYMOUS | flags, -1, 0);
    if (mapped == MAP_FAILED)
        return NULL;
    size_t lead = round_up((uintptr_t)mapped, alignment) - (uintptr_t)mapped;
    if (lead)
        munmap(mapped, lead);
    if (slack)
        munmap(mapped + lead + bytes, slack - lead);
    return mapped + lead;
}

/* Shared memory gets huge pages only if asked for them in this way, which Linux allows from 6.1. */
static void collapse_pages(char *view, size_t bytes) {
#ifndef MADV_COLLAPSE
#define MADV_COLLAPSE 25
#endif
    madvise(view, bytes / HUGE_PAGE * HUGE_PAGE, MADV_COLLAPSE);
}

/* The same memory, once in each colour. */
static char *map_views(gc_heap *heap) {
    size_t bytes = arena_bytes(heap);
    while ((size_t)1 << heap->colour_shift <= bytes)
        heap->colour_shift++;
    int file = memfd_create("gclab", MFD_CLOEXEC);
    char *views = file >= 0 && ftruncate(file, (off_t)bytes) == 0
                      ? map_aligned(mapped_bytes(heap), (size_t)4 << heap->colour_shift, PROT_NONE,
                                    MAP_NORESERVE)
                      : NULL;
    for (size_t colour = 0; views && colour < GC_COLOURS; colour++) {
        char *view = views + (colour << heap->colour_shift);
        if (mmap(view, bytes, PROT_READ | PROT_WRITE,
                 MAP_SHARED | MAP_FIXED | (heap->grows ? 0 : MAP_POPULATE), file,
                 0) == MAP_FAILED) {
            munmap(views, mapped_bytes(heap));
            views = NULL;
        } else if (!heap->grows) {
            collapse_pages(view, bytes);
        }
    }
    if (file >= 0)
        close(file);
    return views;
}

/* A heap that grows has small pages, or it would hold more than its size. */
static char *map_plain(const gc_heap *heap, bool touches) {
    size_t bytes = arena_bytes(heap);
    bool is_huge = bytes >= HUGE_PAGE && !heap->grows;
    char *arena = map_aligned(bytes, is_huge ? HUGE_PAGE : page_size(), PROT_READ | PROT_WRITE,
                              heap->grows ? MAP_NORESERVE : 0);
    if (arena && bytes >= HUGE_PAGE)
        madvise(arena, bytes, is_huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    /* A fixed heap's first touches are the kernel's cost, and belong in nobody's time. */
    for (size_t at = 0, step = page_size(); arena && touches && at < bytes; at += step)
        ((volatile char *)arena)[at] = 0;
    return arena;
}

bool gc_map_arena(whole_heap *h, const gc_config *config, gc_error *error) {
    gc_heap *heap = &h->heap;
    bool touches = !heap->grows && !config->unmeasured;
    heap->arena = (gc_word *)(h->collector.needs & GC_NEEDS_COLOURS ? map_views(heap)
                                                                    : map_plain(heap, touches));
    return heap->arena || gc_refuse(error, "cannot map a heap of %zu bytes: %s", arena_bytes(heap),
                                    strerror(errno));
}

void gc_unmap_arena(whole_heap *h) {
    munmap(h->heap.arena, mapped_bytes(&h->heap));
}

void gc_release_words(gc_heap *heap, gc_word *start, size_t words) {
    GC_INVARIANT(start >= heap->arena && start + words <= heap->arena + heap->arena_words);
    uintptr_t first = round_up((uintptr_t)start, page_size());
    uintptr_t end = (uintptr_t)(start + words) / page_size() * page_size();
    if (first < end && whole(heap)->history.releases)
        madvise((void *)first, end - first, heap->colour_shift ? MADV_REMOVE : MADV_DONTNEED);
}
