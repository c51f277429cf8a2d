#include "api/result.h"

#include "api/callback.h"
#include "collision/asked.h"
#include "collision/verify.h"

#include <string.h>

static bool verify(const pp_result *result, const pp_options *options, pp_control *control, pp_audit *audit,
                   pp_fault *fault) {
    const pp_front *front = &result->solution.front;
    pp_callback callback = {options, &result->model};
    const pp_move_test test = pp_callback_test(&callback);
    if (result->solution.used_callback && !test.ask)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a program's callback added collisions to this result; only pp_verify with that "
                       "callback can check it");
    if (test.ask && pp_front_is_timed(front))
        return pp_fail(fault, PP_FAULT_INPUT,
                       "a collision callback judges steps, and these plans have none; verify without it");
    if (!pp_verify_front(result->scene, result->model.tracks, result->model.dt, front, control, audit,
                         fault) ||
        (test.ask && audit->valid &&
         !pp_ask_about_plans(&result->model, &test, front, control, audit->problem, sizeof audit->problem,
                             fault)))
        return false;
    audit->valid = !*audit->problem;
    return true;
}

pp_code pp_verify(const pp_result *result, const pp_options *options, pp_verdict *verdict, pp_error *error) {
    pp_fault fault;
    pp_options accepted;
    pp_control control;
    pp_verdict found;
    pp_audit audit;
    bool ok = pp_accept_result(result, &fault) && PP_GIVEN(verdict, &fault) &&
              pp_accept(verdict, &found, sizeof found, &fault) &&
              pp_accept_options(options, &accepted, &control, &fault) &&
              verify(result, &accepted, &control, &audit, &fault);
    if (ok) {
        found.valid = audit.valid;
        found.min_clearance = audit.min_clearance;
        memcpy(found.reason, audit.problem, sizeof found.reason);
        memcpy(verdict, &found, found.size);
    }
    return pp_conclude(ok, &fault, error);
}
