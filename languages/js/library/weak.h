/* What the event loop needs of FinalizationRegistry. */
#pragma once

#include "languages/js/runtime/vm.h"

/* Calls back for the targets that the collector has found dead. True if a callback ran. */
bool js_run_finalizers(js_vm *vm);
