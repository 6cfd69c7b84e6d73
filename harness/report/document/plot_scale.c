/* An axis's range and its ticks. */
#include "harness/report/document/plot_data.h"

/* Past these, the arithmetic on ranges could overflow. No measurement comes near them. */
#define LARGEST 1e30
#define SMALLEST 1e-30

void scale_include(scale *s, double value) {
    if (!(fabs(value) < LARGEST))
        return;
    s->least = fmin(s->least, value);
    s->greatest = fmax(s->greatest, value);
    if (value > SMALLEST)
        s->least_positive = fmin(s->least_positive, value);
}

static void add_tick(scale *s, quantity_unit unit, double at) {
    bool whole = unit == UNIT_NUMBER || unit == UNIT_SHARE || at == floor(at);
    if (whole && at >= s->from && at <= s->to)
        LIST_PUSH(s->ticks, (plot_mark){at, .name = round_quantity(unit, at)});
}

static double round_step(quantity_unit unit, double least) {
    if (unit == UNIT_BYTES)
        return exp2(ceil(log2(least)));
    double decade = pow(10, floor(log10(least))), digit = least / decade;
    return decade * (digit <= 1 ? 1 : digit <= 2 ? 2 : digit <= 5 ? 5 : 10);
}

static void add_even_ticks(scale *s, quantity_unit unit, size_t most) {
    double step = round_step(unit, (s->to - s->from) / (double)most);
    double first = ceil(s->from / step);
    for (size_t i = 0; i <= most; i++)
        add_tick(s, unit, (first + (double)i) * step);
}

/* Powers of two for sizes and of ten for the rest, with round numbers between if there is room. */
static void add_power_ticks(scale *s, quantity_unit unit, size_t most) {
    static const struct {
        double digits, in_a_decade; /* how many ticks a decade has, once it has this one */
    } between[] = {{1.5, 6}, {2, 3}, {3, 6}, {5, 3}, {7, 6}};
    double base = unit == UNIT_BYTES ? 2 : 10;
    double first = log(s->from) / log(base), last = log(s->to) / log(base);
    int stride = (int)ceil((last - first) / (double)most);
    for (int power = (int)floor(first / stride) * stride; power <= (int)ceil(last);
         power += stride) {
        add_tick(s, unit, pow(base, power));
        for (size_t i = 0; base == 10 && i < G_N_ELEMENTS(between); i++)
            if (between[i].in_a_decade * (last - first) <= (double)most)
                add_tick(s, unit, between[i].digits * pow(base, power));
    }
}

/* Set off from the scale, so that zero is not read as a small value. */
static void add_zero_band(scale *s) {
    double band = pow(s->to / s->from, 0.1);
    s->from /= band;
    s->zero = s->from * sqrt(band);
    LIST_PUSH(s->ticks, (plot_mark){0, .name = "0"});
}

void scale_settle(scale *s, plot_axis axis, size_t most_ticks) {
    s->logarithmic = axis.logarithmic && isfinite(s->least_positive) && s->least >= 0;
    if (s->logarithmic) {
        double margin = fmax(pow(s->greatest / s->least_positive, 0.04), 1.06);
        s->from = s->least_positive / margin;
        s->to = s->greatest * margin;
    } else {
        double low = fmin(s->least, 0), high = fmax(s->greatest, 0);
        double span = high - low > SMALLEST ? high - low : 1;
        s->from = low < 0 ? low - 0.03 * span : 0;
        s->to = low + 1.03 * span;
    }
    s->start = s->from;
    if (s->logarithmic && s->to > 6 * s->from)
        add_power_ticks(s, axis.unit, most_ticks);
    else
        add_even_ticks(s, axis.unit, most_ticks);
    if (s->logarithmic && s->least == 0)
        add_zero_band(s);
}

double scale_place(const scale *s, double value) {
    return value == 0 ? s->zero : value;
}

double scale_share(const scale *s, double value) {
    double at = scale_place(s, value);
    return s->logarithmic ? log(at / s->from) / log(s->to / s->from)
                          : (at - s->from) / (s->to - s->from);
}
