#include "cli/manual.h"

#include <stdio.h>

static void print_roff(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    for (; *text; text++) {
        if (*text == '-') putchar('\\');
        putchar(*text);
    }
    fputs(after, stdout);
}

static void print_command(const command *shown) {
    print_roff(".SS ", shown->name, " ");
    print_roff("", shown->usage, "\n");
    print_roff("", shown->summary, ".\n");
    for (int flag = 0; flag < FLAG_COUNT; flag++) {
        if (!(shown->flags & TAKES(flag))) continue;
        print_roff(flag == FLAG_OUTPUT ? ".TP\n\\fB\\-o\\fR, \\fB" : ".TP\n\\fB", flags[flag].name, "\\fR");
        if (flags[flag].value) print_roff(" \\fI", flags[flag].value, "\\fR");
        print_roff("\n", flags[flag].help, "\n");
    }
    print_roff(".PP\n.EX\n", shown->examples, ".EE\n");
}

void print_manual(const command *commands, int count) {
    printf(".TH PARETOPLAN 1 \"\" \"paretoplan %s\"\n", pp_version());
    fputs(".SH NAME\n"
          "paretoplan \\- Pareto-optimal coordination of robots that share a workspace\n"
          ".SH SYNOPSIS\n"
          "\\fBparetoplan\\fR \\fICOMMAND\\fR ...\n"
          ".SH DESCRIPTION\n"
          "A scene is a YAML or JSON file of robots, each with a path, a roadmap or a goal in a workspace.\n"
          "paretoplan finds every way to coordinate them in which no robot can gain unless another loses,\n"
          "with a collision-free plan for each, and stores them as HDF5.\n"
          "Results go to standard output; progress and errors go to standard error.\n"
          ".SH COMMANDS\n",
          stdout);
    for (int k = 0; k < count; k++) print_command(&commands[k]);
    fputs(".SH EXIT STATUS\n"
          ".TP\n0\nan answer\n"
          ".TP\n1\nthe system failed: a full disk, no memory, a missing solver\n"
          ".TP\n2\nbad arguments or input\n"
          ".TP\n3\nno plan exists, or \\fBverify\\fR found a fault\n"
          ".TP\n4\nstopped at a limit or by Ctrl-C; what was found is saved\n"
          ".SH ENVIRONMENT\n"
          ".TP\n.B OMP_NUM_THREADS\nthe default of \\fB\\-\\-threads\\fR\n"
          ".TP\n.B ROS_PACKAGE_PATH\nwhere package:// addresses are looked for\n"
          ".SH FILES\n"
          "Under the prefix of the installation:\n"
          ".TP\n.I share/doc/paretoplan\nthe manual and the examples\n"
          ".TP\n.I share/paretoplan/scene.schema.json\na JSON Schema of scenes, for editors\n",
          stdout);
}
