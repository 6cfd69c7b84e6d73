/* What all of the harness builds on: the C library, GLib, Jansson, and this folder. */
#pragma once

#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/message.h"
#include "harness/base/process.h"
#include "harness/base/text.h"
#include "harness/base/units.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
