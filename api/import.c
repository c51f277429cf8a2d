#include "io/import.h"
#include "api/boundary.h"
#include "io/output.h"

pp_code pp_import(const char *kind, const char *const *files, int file_count,
                  const pp_import_options *options, const char *path, pp_error *error) {
    pp_fault fault;
    pp_import_options accepted;
    pp_output output;
    pp_arena arena = {0};
    bool ok = PP_GIVEN(kind, &fault) && PP_GIVEN(files, &fault) &&
              pp_accept(options, &accepted, sizeof accepted, &fault) && pp_output_open(&output, path, &fault);
    if (ok) {
        pp_importer job = {.agents = PP_MAX(accepted.agents, 0),
                           .warn = accepted.warn,
                           .user = accepted.user,
                           .journeys = accepted.journeys,
                           .level = accepted.level,
                           .fleet = accepted.fleet,
                           .radius = accepted.radius,
                           .speed = accepted.speed,
                           .out = output.stream,
                           .arena = &arena,
                           .fault = &fault};
        ok = pp_output_close(&output, pp_import_files(kind, files, file_count, &job), &fault);
    }
    pp_arena_free(&arena);
    return pp_conclude(ok, &fault, error);
}
