/* The whole program, for paretoplan and paretoplan-mpi alike. */
#pragma once

/* Gives the exit code. */
int run_program(int count, char **words);
