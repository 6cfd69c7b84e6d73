/* What can be known of a pattern before it runs: how long its matches are, and how they start. The
 * program uses that to pass over choices, and places in the subject, that are sure to fail. */
#include "languages/js/text/pattern_tree.h"

#include <string.h>

re_ahead re_either(re_ahead a, re_ahead b) {
    for (size_t i = 0; i < RE_AHEAD_WORDS; i++)
        a.bits[i] |= b.bits[i];
    return a;
}

static re_ahead both(re_ahead a, re_ahead b) {
    for (size_t i = 0; i < RE_AHEAD_WORDS; i++)
        a.bits[i] &= b.bits[i];
    return a;
}

bool re_are_disjoint(re_ahead a, re_ahead b) {
    re_ahead shared = both(a, b);
    return memcmp(&shared, &(re_ahead){0}, sizeof shared) == 0;
}

re_ahead re_ahead_of(const re_node *node, re_ahead after) {
    return re_either(node->starts, both(node->passes, after));
}

static void add_bit(re_ahead *ahead, uint32_t bit) {
    ahead->bits[bit / 32] |= 1u << bit % 32;
}

static uint32_t bounded(uint64_t length) {
    return length < RE_UNBOUNDED ? (uint32_t)length : RE_UNBOUNDED;
}

static void study_set(re_node *node, bool unicode) {
    re_set set = node->set;
    for (size_t i = 0; i < set.count && set.ranges[i].low < RE_BEYOND_ASCII; i++)
        for (uint32_t c = set.ranges[i].low; c <= set.ranges[i].high && c < RE_BEYOND_ASCII; c++)
            add_bit(&node->starts, c);
    if (re_overlaps(set, RE_BEYOND_ASCII, RE_LAST_CODE_POINT))
        add_bit(&node->starts, RE_BEYOND_ASCII);
    bool has_pairs = unicode && re_overlaps(set, 0x10000, RE_LAST_CODE_POINT);
    node->wide = has_pairs || (unicode && re_overlaps(set, 0xD800, 0xDFFF));
    node->shortest = 1;
    node->longest = has_pairs ? 2 : 1;
}

static void study_sequence(re_node *node, bool unicode) {
    node->passes = RE_ANYTHING;
    for (re_node *term = node->first; term; term = term->next) {
        re_study(term, unicode);
        node->starts = re_either(node->starts, both(node->passes, term->starts));
        node->passes = both(node->passes, term->passes);
        node->shortest = bounded((uint64_t)node->shortest + term->shortest);
        node->longest = bounded((uint64_t)node->longest + term->longest);
    }
}

static void study_choice(re_node *node, bool unicode) {
    node->shortest = RE_UNBOUNDED;
    for (re_node *way = node->first; way; way = way->next) {
        re_study(way, unicode);
        node->starts = re_either(node->starts, way->starts);
        node->passes = re_either(node->passes, way->passes);
        node->shortest = way->shortest < node->shortest ? way->shortest : node->shortest;
        node->longest = way->longest > node->longest ? way->longest : node->longest;
    }
}

static void study_repeat(re_node *node, bool unicode) {
    re_node *body = node->first;
    re_study(body, unicode);
    if (!body->longest) /* further turns at matching nothing would change nothing */
        node->least = node->most = node->least > 0;
    node->starts = body->starts;
    node->passes = node->least ? body->passes : RE_ANYTHING;
    node->shortest = bounded((uint64_t)body->shortest * node->least);
    node->longest = bounded((uint64_t)body->longest * node->most);
}

static void study_look(re_node *node, bool unicode) {
    re_node *body = node->first;
    re_study(body, unicode);
    node->passes = node->behind || node->negated ? RE_ANYTHING : re_ahead_of(body, RE_ANYTHING);
    if (!node->behind && node->negated && body->kind == RE_SET)
        for (size_t i = 0; i < RE_BEYOND_ASCII / 32; i++)
            node->passes.bits[i] = ~body->starts.bits[i];
}

void re_study(re_node *node, bool unicode) {
    switch (node->kind) {
    case RE_SET:
        study_set(node, unicode);
        break;
    case RE_SEQUENCE:
    case RE_GROUP:
        study_sequence(node, unicode);
        break;
    case RE_CHOICE:
        study_choice(node, unicode);
        break;
    case RE_REPEAT:
        study_repeat(node, unicode);
        break;
    case RE_LOOK:
        study_look(node, unicode);
        break;
    case RE_REFERENCE:
        node->starts = node->passes = RE_ANYTHING;
        node->longest = RE_UNBOUNDED;
        break;
    case RE_END:
        add_bit(&node->passes, RE_NOTHING_AHEAD);
        break;
    case RE_START:
    case RE_BOUNDARY:
        node->passes = RE_ANYTHING;
        break;
    }
}

/* Whether every match passes that anchor, which is RE_START or RE_END, at that end. */
static bool is_anchored(const re_node *node, re_kind anchor) {
    if (node->kind == RE_CHOICE) {
        const re_node *way = node->first;
        while (way && is_anchored(way, anchor))
            way = way->next;
        return !way;
    }
    if ((node->kind == RE_SEQUENCE || node->kind == RE_GROUP) && node->first)
        return is_anchored(anchor == RE_START ? node->first : node->last, anchor);
    return node->kind == anchor;
}

/* Offsets into the window are sets of bits. */
static unsigned moved(unsigned offsets, uint32_t least, uint32_t most) {
    unsigned result = 0;
    for (uint32_t by = least; by <= most && by < RE_MAX_WINDOW; by++)
        result |= offsets << by;
    return result & ((1u << RE_MAX_WINDOW) - 1);
}

/* Adds to `fits` the units that a node can match at each offset, if it starts at one of those. */
static void find_fits(const re_node *node, unsigned offsets, re_ahead fits[RE_MAX_WINDOW]) {
    if (!offsets || node->kind == RE_LOOK)
        return;
    if (node->kind == RE_SET || node->kind == RE_REFERENCE) {
        offsets = moved(offsets, 0, node->longest - 1);
        for (size_t i = 0; i < RE_MAX_WINDOW; i++)
            if (offsets >> i & 1)
                fits[i] = re_either(fits[i], node->starts);
    }
    if (node->kind == RE_REPEAT && node->most > 1)
        offsets |= moved(offsets, node->first->shortest, node->longest - node->first->shortest);
    for (const re_node *child = node->first; child; child = child->next) {
        find_fits(child, offsets, fits);
        if (node->kind == RE_SEQUENCE)
            offsets = moved(offsets, child->shortest, child->longest);
    }
}

void re_plan_search(const re_node *root, re_search_plan *plan) {
    *plan = (re_search_plan){.only_at_start = is_anchored(root, RE_START),
                             .shortest = root->shortest,
                             .tail = is_anchored(root, RE_END) ? root->longest : RE_UNBOUNDED};
    if (plan->only_at_start)
        return;
    re_ahead fits[RE_MAX_WINDOW] = {0};
    find_fits(root, 1, fits);
    plan->rare = plan->window = root->shortest < RE_MAX_WINDOW ? root->shortest : RE_MAX_WINDOW;
    for (uint32_t offset = plan->window; offset-- > 0;) {
        uint32_t count = 0, unit = 0;
        for (uint32_t c = 0; c <= RE_BEYOND_ASCII; c++)
            if (re_has_bit(fits[offset].bits, c))
                count++, unit = c;
            else
                plan->misfits[c] |= (uint8_t)(1u << offset);
        if (count == 1 && unit != RE_BEYOND_ASCII) {
            plan->rare = offset;
            plan->rare_unit = (js_char)unit;
        }
    }
}
