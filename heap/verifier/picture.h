/* A picture of the object graph that does not depend on addresses.
 *
 * Objects are numbered in the order in which a walk from the roots finds them. The picture lists
 * every root and every word of every object, with references replaced by those numbers, so a
 * correct collection leaves it unchanged. The walk trusts nothing that it reads, and shares no
 * code with any collector.
 */
#ifndef HEAP_VERIFIER_PICTURE_H
#define HEAP_VERIFIER_PICTURE_H

#include "heap/verifier/holdings.h"
#include "heap/waiting.h"

#define NO_NODE UINT32_MAX

/* A slot of an object, or with NO_NODE a root. */
typedef struct place {
    uint32_t node, slot;
} place;

typedef struct node {
    gc_value ref;
    place found_at;
    bool is_pinned;
} node;

typedef struct picture {
    whole_heap *h;
    holdings held;
    address_map numbers; /* a node's index plus one */
    node *nodes;
    size_t node_count, node_capacity;
    size_t strong_nodes; /* the rest are reached only through weak hooks */
    size_t rooted_nodes; /* the rest of those wait to be found dead and finalized */
    waiting_list ephemerons;
    bool in_registry; /* the root at hand is an ephemeron's or a finalizer's */
    size_t occupied_words;
    uint32_t *pending;
    size_t pending_count, pending_capacity;
    uint32_t roots_seen;

    gc_word *words;
    size_t word_count, word_capacity;
    const struct picture *original; /* if set, words are compared with its, and not kept */
    bool past_strong;

    gc_error fault;
} picture;

/* These give false, with the reason in `fault`, at the first thing that is wrong. */
bool gc_take_picture(whole_heap *h, picture *p, const picture *original);
/* Checks what one more slot reaches, without comparing it. */
bool gc_extend_picture(picture *p, gc_value value);
bool gc_blame(picture *p, uint32_t index, const char *what);

uint32_t gc_node_of(picture *p, gc_value ref);
void gc_describe_object(gc_value ref, char *out, size_t size);
void gc_free_picture(picture *p);

#endif
