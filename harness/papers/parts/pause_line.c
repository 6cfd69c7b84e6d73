#include "harness/papers/parts/pause_line.h"

enum {
    INTERCEPT,
    SLOPE,
    CROSSING,
    EXPLAINED,
    PARTS
};

static double fit_once(const int *settings, const series *at, size_t count, size_t repetition,
                       int part) {
    double n = (double)count, x = 0, y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t i = 0; i < count; i++) {
        if (repetition >= at[i].count || isnan(value_of(at[i], MEASURE_PAUSE_MEAN)))
            return NAN;
        double setting = settings[i], pause = value_in_run(at[i], repetition, MEASURE_PAUSE_MEAN);
        x += setting, y += pause;
        xx += setting * setting, xy += setting * pause, yy += pause * pause;
    }
    double covariance = n * xy - x * y, fit[PARTS];
    fit[SLOPE] = covariance / (n * xx - x * x);
    fit[INTERCEPT] = (y - fit[SLOPE] * x) / n;
    fit[CROSSING] = fit[INTERCEPT] / fit[SLOPE];
    fit[EXPLAINED] = fit[SLOPE] * covariance / (n * yy - y * y);
    return fit[part];
}

static estimate median_fit(const int *x, const series *at, size_t count, int part) {
    size_t repetitions = at[0].count;
    double *values = must_alloc(repetitions, sizeof *values);
    bool known = repetitions > 0;
    for (size_t i = 0; known && i < repetitions; i++) {
        values[i] = fit_once(x, at, count, i, part);
        known = isfinite(values[i]);
    }
    if (known)
        stats_sort(values, repetitions);
    estimate median = known ? stats_median(values, repetitions) : estimate_unknown();
    free(values);
    return median;
}

pause_line fit_pause_line(const int *x, const series *at, size_t count) {
    return (pause_line){median_fit(x, at, count, INTERCEPT), median_fit(x, at, count, SLOPE),
                        median_fit(x, at, count, CROSSING), median_fit(x, at, count, EXPLAINED)};
}
