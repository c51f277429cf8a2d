#include "cli/program.h"

#include "cli/commands.h"
#include "cli/manual.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#define LIMITS (TAKES(FLAG_THREADS) | TAKES(FLAG_TIME_LIMIT) | TAKES(FLAG_MEMORY_LIMIT))

static const command commands[] = {
    {.name = "solve",
     .usage = "SCENE [-o RUN.h5] [options]",
     .summary = "Compute every Pareto-optimal way to coordinate a scene's robots",
     .examples = "  paretoplan solve examples/junction.yaml\n"
                 "  paretoplan solve examples/junction.yaml -o run.h5 --dt 0.05\n"
                 "  paretoplan solve examples/h-corridor.yaml --objective weighted --weights 3,1,1\n"
                 "  paretoplan solve examples/slow-welder.yaml --method time-scaling\n"
                 "  paretoplan solve examples/car-park.yaml --method boxes\n"
                 "  paretoplan solve examples/door.yaml --weights 9,1:1,9\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_METHOD) | TAKES(FLAG_OBJECTIVE) | TAKES(FLAG_SOLVER) |
              TAKES(FLAG_MODEL) | TAKES(FLAG_WRITE_LP) | TAKES(FLAG_READ_SOLUTION) | TAKES(FLAG_CHECKPOINT) |
              TAKES(FLAG_CHECKPOINT_EVERY) | TAKES(FLAG_RESUME) | TAKES(FLAG_ON) | TAKES(FLAG_GRID) |
              TAKES(FLAG_DIRECTIONS) | TAKES(FLAG_WEIGHTS) | TAKES(FLAG_EPSILON) | TAKES(FLAG_PRIORITIES) |
              TAKES(FLAG_DT) | TAKES(FLAG_PACKAGE_PATH) | TAKES(FLAG_NO_FIELD) | LIMITS | TAKES(FLAG_JSON),
     .run = run_solve},
    {.name = "compare",
     .usage = "SCENE [-o RUN.h5] [options]",
     .summary = "Show the front beside what single objectives and orders of priority pick",
     .examples = "  paretoplan compare examples/fair-share.yaml\n"
                 "  paretoplan compare examples/door.yaml --weights 3,1\n"
                 "  paretoplan compare examples/fair-share.yaml -o run.h5 && paretoplan plot run.h5 --view "
                 "compare -o c.png\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_METHOD) | TAKES(FLAG_WEIGHTS) | TAKES(FLAG_EPSILON) |
              TAKES(FLAG_PRIORITIES) | TAKES(FLAG_DT) | TAKES(FLAG_PACKAGE_PATH) | TAKES(FLAG_NO_FIELD) |
              TAKES(FLAG_GRID) | TAKES(FLAG_DIRECTIONS) | LIMITS | TAKES(FLAG_JSON),
     .run = run_compare},
    {.name = "batch",
     .usage = "STUDY.yaml [-o FOLDER] [options]",
     .summary = "Solve scenes crossed with methods, steps and weights, and write one table of all",
     .examples = "  paretoplan batch examples/study.yaml -o results\n"
                 "  paretoplan batch examples/study.yaml -o results --shard 0/4\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_SHARD) | TAKES(FLAG_PACKAGE_PATH) | TAKES(FLAG_THREADS) |
              TAKES(FLAG_MEMORY_LIMIT),
     .run = run_batch},
    {.name = "info",
     .usage = "FILE [options]",
     .summary = "Check a scene or a result, and say what it holds",
     .examples = "  paretoplan info examples/workcell/workcell.yaml\n"
                 "  paretoplan info run.h5 --json\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_PACKAGE_PATH) | TAKES(FLAG_JSON),
     .run = run_info},
    {.name = "query",
     .usage = "RUN.h5 --state I1,I2,... [--json]",
     .summary = "Show the front and its first moves, or the best action, from any state of a stored field",
     .examples = "  paretoplan query run.h5 --state 10,0,25\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_STATE) | TAKES(FLAG_STRATEGY) | TAKES(FLAG_JSON),
     .required = TAKES(FLAG_STATE),
     .run = run_query},
    {.name = "verify",
     .usage = "RUN.h5 [options]",
     .summary = "Replay every stored plan against the geometry, and report the least gap",
     .examples = "  paretoplan verify run.h5\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_THREADS) | TAKES(FLAG_JSON),
     .run = run_verify},
    {.name = "export",
     .usage = "RUN.h5 [--format F] [-o FILE] [options]",
     .summary = "Write one strategy's trajectories, commands or precedences, or the whole front",
     .examples = "  paretoplan export run.h5 --format csv --strategy 2 --step 0.02 -o plan.csv\n"
                 "  paretoplan export run.h5 --format front\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_FORMAT) | TAKES(FLAG_STRATEGY) | TAKES(FLAG_STEP) |
              TAKES(FLAG_ROBOT),
     .run = run_export},
    {.name = "plot",
     .usage = "RUN.h5 [--view V] [--strategy K] [--state I1,I2,...] -o FILE",
     .summary = "Draw a result as PNG, SVG or PDF, or play it as a GIF",
     .examples = "  paretoplan plot run.h5 -o front.png\n"
                 "  paretoplan plot run.h5 --view diagram --strategy 1 -o diagram.pdf\n"
                 "  paretoplan plot run.h5 --view field --state 10,0,25 -o field.svg\n",
     .least_operands = 1,
     .most_operands = 1,
     .flags =
         TAKES(FLAG_OUTPUT) | TAKES(FLAG_VIEW) | TAKES(FLAG_STRATEGY) | TAKES(FLAG_STATE) | TAKES(FLAG_STEP),
     .required = TAKES(FLAG_OUTPUT),
     .run = run_plot},
    {.name = "import",
     .usage = "KIND FILE... [-o SCENE] [options]",
     .summary = "Write a scene from another tool's files: movingai, lmrp, jobshop, rmf, graphml or lif",
     .examples = "  paretoplan import movingai room.map room-random-1.scen --agents 3 -o room.yaml\n"
                 "  paretoplan import lmrp mapf_simple1.yaml -o simple.yaml\n"
                 "  paretoplan import rmf office.building.yaml fleet.yaml --journeys pantry:coe,coe:lounge\n"
                 "  paretoplan import graphml roadmap.xml task.xml config.xml -o task.yaml\n",
     .least_operands = 2,
     .most_operands = MOST_OPERANDS,
     .flags = TAKES(FLAG_OUTPUT) | TAKES(FLAG_AGENTS) | TAKES(FLAG_JOURNEYS) | TAKES(FLAG_RADIUS) |
              TAKES(FLAG_SPEED) | TAKES(FLAG_LEVEL) | TAKES(FLAG_FLEET),
     .run = run_import},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_help(FILE *out) {
    fputs("usage: paretoplan COMMAND ...\n\nCommands:\n", out);
    for (int k = 0; k < COMMAND_COUNT; k++)
        fprintf(out, "  %-8s %s\n", commands[k].name, commands[k].summary);
    fputs("\nExamples:\n"
          "  paretoplan solve examples/junction.yaml -o run.h5\n"
          "  paretoplan plot run.h5 --view diagram -o diagram.png\n"
          "  paretoplan solve --help\n"
          "\nExit codes: 0 an answer; 1 the system failed; 2 bad arguments or input;\n"
          "3 no plan exists, or verify found a fault; 4 stopped at a limit or by Ctrl-C.\n",
          out);
}

bool spares_inputs(const arguments *given) {
    struct stat output, input;
    const char *path = given->values[FLAG_OUTPUT];
    for (int k = 0; path && stat(path, &output) == 0 && S_ISREG(output.st_mode) && k < given->operand_count;
         k++)
        if (stat(given->operands[k], &input) == 0 && input.st_dev == output.st_dev &&
            input.st_ino == output.st_ino)
            return complain("-o %s would overwrite the input; choose another name", path);
    return true;
}

const char *text_output(const arguments *given) {
    const char *path = given->values[FLAG_OUTPUT];
    return path && strcmp(path, "-") != 0 ? path : NULL;
}

static bool asks_for_help(const char *word) { return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0; }

static int dispatch(int count, char **words) {
    bool help = count > 0 && (asks_for_help(words[0]) || strcmp(words[0], "help") == 0);
    if (count == help) {
        print_help(help ? stdout : stderr);
        return help ? EXIT_ANSWER : EXIT_INPUT;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("paretoplan %s\n", pp_version());
        return EXIT_ANSWER;
    }
    if (strcmp(words[0], "--manual") == 0) {
        print_manual(commands, COMMAND_COUNT);
        return EXIT_ANSWER;
    }
    const command *chosen = commands;
    while (chosen < commands + COMMAND_COUNT && strcmp(chosen->name, words[help]) != 0) chosen++;
    if (chosen == commands + COMMAND_COUNT) {
        complain("there is no command '%s'; see 'paretoplan --help'", words[help]);
        return EXIT_INPUT;
    }
    for (int k = 1; k < count; k++) help |= asks_for_help(words[k]);
    if (help) {
        print_command_help(chosen);
        return EXIT_ANSWER;
    }
    arguments given;
    return parse_arguments(chosen, count - 1, words + 1, &given) ? chosen->run(&given) : EXIT_INPUT;
}

int run_program(int count, char **words) {
    tune_process();
    int code = dispatch(count - 1, words + 1);
    if ((fflush(stdout) == 0 && !ferror(stdout)) || code == EXIT_SYSTEM) return code;
    complain("cannot write to standard output: %s", strerror(errno));
    return EXIT_SYSTEM;
}
