/* The program's only clock. */
#pragma once

#include "languages/js/runtime/vm.h"

/* When a measured run starts: the year 2000. Each look at its clock takes a millisecond. */
#define JS_MEASURED_START 946684800000.0

/* In milliseconds since 1970, with a fraction, and with the time that timers have skipped. */
double js_now(js_vm *vm);
