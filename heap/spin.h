/* Waiting for another thread, when it is likely to be quicker than going to sleep. */
#ifndef HEAP_SPIN_H
#define HEAP_SPIN_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

/* Some tens of microseconds, which is what waking a thread costs. */
#define SPINS 1000

static inline void relax(void) {
#if defined __x86_64__
    __builtin_ia32_pause();
#elif defined __aarch64__
    __asm__ volatile("isb");
#endif
}

static inline void spin_to_lock(pthread_mutex_t *lock, int spins) {
    for (int i = 0; i < spins; i++, relax())
        if (pthread_mutex_trylock(lock) == 0)
            return;
    pthread_mutex_lock(lock);
}

/* With the lock, which it gives up meanwhile. False if the count has not changed. */
static inline bool spin_for_change(pthread_mutex_t *lock, const atomic_uint *count, int spins) {
    unsigned seen = *count;
    pthread_mutex_unlock(lock);
    for (int i = 0; i < spins && atomic_load_explicit(count, memory_order_relaxed) == seen; i++)
        relax();
    spin_to_lock(lock, spins);
    return *count != seen;
}

#endif
