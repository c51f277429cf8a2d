/* The man page, from the same tables as --help. */
#pragma once

#include "cli/arguments.h"

void print_manual(const command *commands, int count);
