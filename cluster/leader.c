#include "cluster/leader.h"

#include "cluster/gather.h"
#include "cluster/relay.h"

#include <libdeflate.h>

static const pp_cluster *led;

void pp_lead_cluster(const pp_cluster *cluster) { led = cluster->ranks > 1 ? cluster : NULL; }
const pp_cluster *pp_led_cluster(void) { return led; }
void pp_dismiss_cluster(const pp_cluster *cluster) { pp_announce(cluster, PP_SAY_QUIT, NULL, 0); }

typedef struct {
    pp_long_sweep *plan;
    pp_relay relay;
    pp_journal journal;
    uint64_t number;
    double began, pause_at;

    /* Of the present run. */
    int reports;
    bool is_torn, has_failed;
    pp_fault failure; /* the first that a rank reported */
    double face_bytes;
} leader;

static void take_report(leader *own, pp_order *order) {
    pp_report report;
    pp_unpack(&order->rest, &report, sizeof report);
    own->reports++;
    own->is_torn |= report.is_torn;
    own->face_bytes += (double)report.face_bytes;
    if (report.fault.kind != PP_FAULT_NONE && !own->has_failed)
        own->has_failed = !pp_fail_as_reported(&report, order->message.from, &own->failure);
    free(order->message.bytes);
}

/* A halt with no kind of fault is a pause. */
static bool heed(void *owner, pp_fault *fault) {
    leader *own = owner;
    pp_order order;
    while (own->relay.cluster && pp_hear(own->relay.cluster, PP_ANY_RANK, &order)) take_report(own, &order);
    return (!own->has_failed && pp_clock() < own->pause_at) || pp_fail(fault, PP_FAULT_NONE, "halted");
}

/* Sweeps up to the end or to a pause; either way all ranks then stand still. */
static bool run_stretch(leader *own, pp_fault *fault) {
    const pp_cluster *cluster = own->relay.cluster;
    own->reports = 0, own->face_bytes = 0;
    own->pause_at = own->plan->checkpoints ? pp_clock() + own->plan->checkpoints->interval : INFINITY;
    pp_announce(cluster, PP_SAY_RUN, NULL, 0);
    bool ok = pp_relay_run(&own->relay, fault);
    if (!ok) pp_announce(cluster, PP_SAY_STOP, NULL, 0);
    pp_relay_settle(&own->relay);
    while (cluster && own->reports < cluster->ranks - 1) {
        pp_order order = pp_await(cluster, PP_ANY_RANK);
        take_report(own, &order);
    }
    own->is_torn |= own->relay.sweeper.is_torn;
    if (own->has_failed) *fault = own->failure;
    if (!own->has_failed && !ok && fault->kind == PP_FAULT_NONE && own->is_torn)
        return pp_fail(fault, PP_FAULT_MEMORY, "ran out of memory in the middle of a tile");
    return !own->has_failed && (ok || fault->kind == PP_FAULT_NONE);
}

static bool write_checkpoint(leader *own, pp_fault *fault) {
    const pp_cluster *cluster = own->relay.cluster;
    bool ok = pp_journal_begin(&own->journal, fault);
    if (!ok) return false;
    ok = pp_dump_records(&own->relay.sweeper, pp_journal_add, &own->journal, fault);
    for (int rank = 1; ok && cluster && rank < cluster->ranks; rank++) {
        pp_report report;
        pp_say(cluster, rank, PP_SAY_DUMP, NULL, 0);
        ok = pp_gather_from(cluster, rank, pp_journal_add, &own->journal, &report, fault);
    }
    return pp_journal_end(&own->journal, ok, fault);
}

static bool deal_record(void *user, const void *record, size_t size, pp_fault *fault) {
    leader *own = user;
    pp_sweeper *run = &own->relay.sweeper;
    const pp_record_head head = pp_head_of(record, size);
    int rank = head.tile < run->tiles ? pp_rank_of_tile(run, head.tile) : 0;
    if (head.kind == PP_RECORD_TILE) own->plan->resumed_states += run->tiling.states / run->tiling.tiles;
    if (rank == 0) return pp_restore_record(run, record, size, fault);
    pp_pass_record(own->relay.cluster, rank, record, size);
    return true;
}

static bool is_finished(const leader *own) { return own->relay.sweeper.states[0] != PP_TILE_DUE; }

/* A stop is worth a checkpoint too, unless the sweep has only just begun. */
static bool sweep_to_the_end(leader *own, pp_fault *fault) {
    const pp_checkpoints *checkpoints = own->plan->checkpoints;
    while (run_stretch(own, fault)) {
        if (is_finished(own)) return true;
        if (!write_checkpoint(own, fault)) return false;
    }
    if (checkpoints && fault->kind == PP_FAULT_STOPPED && !own->is_torn && !is_finished(own) &&
        pp_clock() - own->began > checkpoints->interval / 10) {
        const pp_fault stop = *fault;
        if (write_checkpoint(own, fault))
            pp_fault_set(fault, stop.kind, "%s; --resume goes on from here", stop.message);
    }
    return false;
}

/* Tells the other ranks what to sweep. The same bytes show whether a checkpoint is of this very sweep. */
static bool assign(leader *own, pp_fault *fault) {
    const pp_long_sweep *plan = own->plan;
    const pp_sweeper *run = &own->relay.sweeper;
    const pp_assignment assignment = {
        own->number, plan->memory_limit, plan->threads, plan->tuning.tile_states, run->field != NULL, 0};
    pp_packer out = {.fault = fault};
    pp_pack(&out, &assignment, sizeof assignment);
    pp_pack_convoy(&out, run->convoy);
    pp_pack(&out, run->tiling.side, sizeof run->tiling.side);
    pp_pack_number(&out, run->field != NULL);
    if (!out.failed) {
        pp_announce(own->relay.cluster, PP_SAY_OPEN, out.bytes.items, out.bytes.count);
        own->journal = (pp_journal){.checkpoints = plan->checkpoints,
                                    .group = plan->group,
                                    .sweep = libdeflate_crc32(0, out.bytes.items + sizeof assignment,
                                                              out.bytes.count - sizeof assignment)};
    }
    free(out.bytes.items);
    return !out.failed;
}

bool pp_lead_sweep(pp_long_sweep *plan, const pp_convoy *convoy, pp_control *control, pp_field *field,
                   pp_arena *arena, pp_wait_front *front, pp_fault *fault) {
    static uint64_t sweeps_shared; /* only a program that solves one scene at a time leads a cluster */
    if (!led && !plan->checkpoints)
        return pp_sweep(convoy, plan->tuning, control, field, arena, front, fault);
    leader own = {.plan = plan, .number = led ? ++sweeps_shared : 0, .began = pp_clock()};
    own.relay = (pp_relay){
        .sweeper = {.convoy = convoy, .control = control, .field = field, .arena = arena, .front = front},
        .cluster = led,
        .heed = heed,
        .owner = &own};
    bool is_open = pp_sweeper_open(&own.relay.sweeper, plan->tuning, 0, led ? led->ranks : 1, fault) &&
                   assign(&own, fault);
    bool ok = is_open &&
              (!plan->checkpoints || !plan->checkpoints->resumes ||
               pp_journal_replay(&own.journal, deal_record, &own, fault)) &&
              sweep_to_the_end(&own, fault);
    plan->face_bytes += own.face_bytes + (double)own.relay.sent_bytes;
    pp_sweeper_close(&own.relay.sweeper);
    ok = ok && (!field || (led ? pp_finish_shared_field(led, own.number, field, control, fault)
                               : pp_field_finish(field, control, fault)));
    if (is_open) pp_announce(led, PP_SAY_CLOSE, NULL, 0);
    return ok;
}
