/* All that a program needs to keep its data on a heap. */
#ifndef GCLAB_MUTATOR_H
#define GCLAB_MUTATOR_H

#include "gclab/allocate.h"
#include "gclab/barrier.h"
#include "gclab/ephemeron.h"
#include "gclab/events.h"
#include "gclab/heap.h"
#include "gclab/object.h"
#include "gclab/roots.h"
#include "gclab/threads.h"
#include "gclab/weak.h"

#endif
