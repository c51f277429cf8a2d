#include "cli/commands.h"

static void on_warning(void *user, const char *message) {
    (void)user;
    complain("warning: %s", message);
}

int run_import(const arguments *given) {
    pp_import_options options = PP_IMPORT_OPTIONS_INIT;
    pp_error error;
    options.warn = on_warning;
    options.journeys = given->values[FLAG_JOURNEYS];
    options.level = given->values[FLAG_LEVEL];
    options.fleet = given->values[FLAG_FLEET];
    if (!count_flag(given, FLAG_AGENTS, &options.agents) ||
        !positive_flag(given, FLAG_RADIUS, &options.radius) ||
        !positive_flag(given, FLAG_SPEED, &options.speed) || !spares_inputs(given))
        return EXIT_INPUT;
    pp_code code = pp_import(given->operands[0], given->operands + 1, given->operand_count - 1, &options,
                             text_output(given), &error);
    return code == PP_OK ? EXIT_ANSWER : report(&error);
}
