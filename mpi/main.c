/* paretoplan-mpi. Rank 0 is the ordinary program, which alone reads, prints and writes; the others help it
 * sweep. */
#include "cli/program.h"
#include "cli/progress.h"
#include "mpi/transport.h"

#include <string.h>

int main(int count, char **words) {
    const pp_cluster *world = join_world(&count, &words);
    int code = 0;
    if (world->rank == 0) {
        /* A batch's runs are processes of their own, which cannot share the ranks. */
        if (count < 2 || strcmp(words[1], "batch") != 0) pp_lead_cluster(world);
        code = run_program(count, words);
        pp_dismiss_cluster(world);
    } else {
        tune_process();
        pp_serve_cluster(world, watch_signals());
    }
    leave_world();
    return code;
}
