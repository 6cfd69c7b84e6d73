/* The flags that load this suite's plug-ins. */
#pragma once

#include "tests/support/command.h"

#define UNRULY_PATH (PLUGIN_DIR "/unruly.so")
#define SCRIPTED_PATH (PLUGIN_DIR "/scripted.so")
#define LOAD_UNRULY "--load", UNRULY_PATH
#define LOAD_SCRIPTED "--load", SCRIPTED_PATH
