#include "harness/papers/lab/study_verdict.h"

void agreement_add(agreement *sum, const claim *of, verdict given, estimate measured) {
    if (given != VERDICT_DIFFERS)
        sum->holding++;
    else if (goes_the_published_way(of, measured))
        sum->other_size++;
    else
        sum->otherwise++;
}

study_verdict judge_study(agreement sum, bool calibrated) {
    if (sum.unmeasured)
        return STUDY_UNMEASURED;
    if (sum.otherwise)
        return sum.holding + sum.other_size ? STUDY_IN_PART : STUDY_NOT_REPRODUCED;
    if (sum.other_size)
        return STUDY_SAME_SHAPE;
    if (!sum.holding)
        return STUDY_NO_VALUES;
    return calibrated ? STUDY_CALIBRATED : STUDY_REPRODUCED;
}

const char *study_verdict_name(study_verdict given) {
    static const char *const names[] = {
        [STUDY_REPRODUCED] = "reproduced",  [STUDY_SAME_SHAPE] = "same shape",
        [STUDY_IN_PART] = "in part",        [STUDY_NOT_REPRODUCED] = "not reproduced",
        [STUDY_CALIBRATED] = "calibrated",  [STUDY_NO_VALUES] = "no published values",
        [STUDY_UNMEASURED] = "not measured"};
    return names[given];
}
