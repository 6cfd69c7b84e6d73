#include "harness/results/terms.h"

const term_row terms[] = {
    [TERM_RATIO] = {"ratio", "Time over that of the collector marked base, within each round"},
    [TERM_TIE] = {"tie",
                  "The runs cannot tell it from the base, as the ratio's 95% interval holds 1"},
    [TERM_RATIO_WIDTH] = {"\u00b1ratio", "The wider side of that interval, which is never narrower "
                                         "than the --precision that ended the rounds"},
    [TERM_TIME_WIDTH] = {"\u00b195%", "The wider side of the time's 95% confidence interval"},
    [TERM_ENDS] = {"from, to", "The ends of the 95% confidence interval"},
    [TERM_LBO] = {"LBO", "Lower-bound overhead: the run is at least this much slower than if "
                         "collecting cost nothing"},
    [TERM_WORST_PAUSE] = {"worst of any run",
                          "The longest pause seen, which may be an interruption by the system"},
    [TERM_MEAN_RATIO] = {"ratio", "The geometric mean, over the workloads, of time over that of "
                                  "the collector marked base"},
    [TERM_NO_MEAN] = {"-", "It has no mean, since it did not finish every one of these workloads"},
    [TERM_OVER_BEST] = {"Each cell", "Time over the best in its column"},
    [TERM_FITS] = {"fits", "Every run finished, within any --max-pause and any --memory"},
};
