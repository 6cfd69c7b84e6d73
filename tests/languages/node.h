/* Node 20 is the reference, and Debian 12's Node is 18. */
#pragma once

#include "tests/support/command.h"

static inline void skip_without_node_20(void) {
    if (strtol(PROGRAM(0, "node", "-p", "process.versions.node")->output, NULL, 10) < 20)
        cr_skip_test("Node is older than version 20");
}
