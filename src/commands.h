/* The commands, each in the file of its name. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "cli/command.h"

extern const struct command fit_command, score_command, inspect_command, predict_command,
    compare_command, simulate_command, evaluate_command, merge_command, report_command,
    export_command;

#endif
