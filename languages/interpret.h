/* Handing a program to its language's interpreter. */
#pragma once

#include "languages/program.h"

/* The language is that of the first file's suffix, which must be one's. */
noreturn void interpret_program(program *p);
