/* How a whole table or figure stands, by the claims in it. */
#pragma once

#include "harness/papers/lab/claim.h"

typedef enum {
    STUDY_REPRODUCED, /* every claim holds */
    STUDY_SAME_SHAPE, /* every effect goes the published way, but some are of another size */
    STUDY_IN_PART,    /* some effects go the published way, and some do not */
    STUDY_NOT_REPRODUCED,
    STUDY_CALIBRATED, /* every claim holds, on a model that was built so that they would */
    STUDY_NO_VALUES,
    STUDY_UNMEASURED,
    STUDY_VERDICTS
} study_verdict;

typedef struct {
    size_t holding, other_size, otherwise, unmeasured;
} agreement;

void agreement_add(agreement *sum, const claim *of, verdict given, estimate measured);
study_verdict judge_study(agreement sum, bool calibrated);
const char *study_verdict_name(study_verdict given);
