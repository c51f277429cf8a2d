/* The whole program, for paretoplan and paretoplan-mpi alike. */
#pragma once

/* Gives the exit code. */
int run_program(int count, char **words);

/* Sets up the heap and the signals that a process of the program needs; run_program does so itself. */
void tune_process(void);
