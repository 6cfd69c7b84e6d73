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

gc_word *gc_map_arena(size_t bytes, gc_error *error) {
    bytes = round_up(bytes, page_size());
    size_t slack = bytes >= HUGE_PAGE ? HUGE_PAGE : 0;
    char *mapped =
        mmap(NULL, bytes + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) {
        gc_refuse(error, "cannot map a heap of %zu bytes: %s", bytes, strerror(errno));
        return NULL;
    }
    char *arena = mapped;
    if (slack) {
        size_t lead = round_up((uintptr_t)mapped, HUGE_PAGE) - (uintptr_t)mapped;
        arena += lead;
        if (lead)
            munmap(mapped, lead);
        munmap(arena + bytes, slack - lead);
#ifdef MADV_HUGEPAGE
        madvise(arena, bytes, MADV_HUGEPAGE);
#endif
    }
    /* First touches are the kernel's cost, and belong in nobody's time. */
    for (size_t at = 0, step = page_size(); at < bytes; at += step)
        ((volatile char *)arena)[at] = 0;
    return (gc_word *)arena;
}

void gc_unmap_arena(gc_word *arena, size_t bytes) {
    munmap(arena, round_up(bytes, page_size()));
}
