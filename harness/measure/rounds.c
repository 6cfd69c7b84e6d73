#include "harness/measure/rounds.h"

/* Fisher and Yates's. */
static void shuffle(size_t *order, size_t count, uint64_t seed) {
    for (size_t i = 1; i < count; i++) {
        size_t other = hash_number(seed, i) % (i + 1), held = order[i];
        order[i] = order[other];
        order[other] = held;
    }
}

turn_list plan_round(const size_t *entrants, size_t count, round_style style) {
    turn_list turns = {0};
    size_t *order = memcpy(must_alloc(count, sizeof *order), entrants, count * sizeof *order);
    size_t rivals = count - 1, fixed = rivals > RIVALS_IN_A_HEAT;
    if (!style.as_given)
        shuffle(order + fixed, count - fixed, style.seed);
    size_t heats = fixed && style.in_heats ? (rivals - 1) / RIVALS_IN_A_HEAT + 1 : 1;
    for (size_t heat = 0; heat < heats; heat++) {
        size_t from = 1 + heat * rivals / heats, to = 1 + (heat + 1) * rivals / heats;
        size_t before = fixed && !style.as_given ? (from + to) / 2 : from;
        for (size_t i = from; i <= to; i++) {
            if (i == before)
                LIST_PUSH(turns, (turn){order[0], (int64_t)heat + 1});
            if (i < to)
                LIST_PUSH(turns, (turn){order[i], (int64_t)heat + 1});
        }
    }
    free(order);
    return turns;
}
