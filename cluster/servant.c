/* A rank other than 0. It reads no files and prints nothing: a failure goes to rank 0 in its next report. */
#include "cluster/orders.h"
#include "cluster/records.h"
#include "cluster/relay.h"

typedef struct {
    uint64_t number;
    pp_field field;
} kept_field;

typedef struct {
    const pp_cluster *cluster;
    pp_progress_hook *progress;
    pp_control control;
    PP_LIST(kept_field) kept;
    size_t kept_bytes;

    /* Of the open sweep. */
    pp_assignment assignment;
    pp_convoy convoy;
    pp_field field;
    pp_relay relay;
    pp_arena arena;
    pp_fault fault;
    bool was_told_to_stop, is_widened;
} servant;

static bool is_well(const servant *own) { return own->fault.kind == PP_FAULT_NONE; }

static void report(const servant *own, const pp_fault *fault) {
    pp_report made = {
        .fault = *fault, .is_torn = own->relay.sweeper.is_torn, .face_bytes = own->relay.sent_bytes};
    for (int array = 0; array < PP_FIELD_ARRAYS; array++) made.widths[array] = own->field.width[array];
    pp_say(own->cluster, 0, PP_SAY_REPORT, &made, sizeof made);
}

/* While a sweep runs, rank 0 says nothing else. */
static bool heed(void *owner, pp_fault *fault) {
    servant *own = owner;
    pp_order order;
    if (!pp_hear(own->cluster, 0, &order)) return true;
    free(order.message.bytes);
    own->was_told_to_stop = true;
    return pp_fail(fault, PP_FAULT_STOPPED, "told to stop");
}

static bool open_sweep(servant *own, pp_unpacker *in) {
    pp_unpack(in, &own->assignment, sizeof own->assignment);
    pp_control_init(&own->control, own->assignment.threads, 0, own->assignment.memory_limit);
    own->control.progress = own->progress;
    own->control.memory_used = own->kept_bytes;
    own->relay = (pp_relay){.sweeper = {.convoy = &own->convoy,
                                        .control = &own->control,
                                        .field = own->assignment.keeps_field ? &own->field : NULL},
                            .cluster = own->cluster,
                            .heed = heed,
                            .owner = own};
    pp_tuning tuning = pp_default_tuning();
    tuning.tile_states = own->assignment.tile_states;
    return pp_unpack_convoy(in, &own->arena, &own->convoy, &own->fault) &&
           PP_RESERVE(own->kept, 1, &own->fault) &&
           pp_sweeper_open(&own->relay.sweeper, tuning, own->cluster->rank, own->cluster->ranks, &own->fault);
}

/* The report goes first, since the others wait for faces until rank 0 has stopped them. */
static void run_sweep(servant *own) {
    pp_fault fault = own->fault;
    own->was_told_to_stop = false;
    own->relay.sweeper.is_torn |= !is_well(own);
    if (is_well(own) &&
        (pp_relay_run(&own->relay, &fault) || (own->was_told_to_stop && !own->relay.sweeper.is_torn)))
        fault.kind = PP_FAULT_NONE;
    report(own, &fault);
    pp_relay_settle(&own->relay);
}

static bool pass_to_leader(void *user, const void *record, size_t size, pp_fault *fault) {
    (void)fault;
    pp_pass_record(((const servant *)user)->cluster, 0, record, size);
    return true;
}

/* A record for each block that this rank has: its index, and all of it or else the number of its pages. */
static void send_blocks(const servant *own, const pp_field *field, bool whole) {
    pp_fault fault = {0};
    pp_packer out = {.fault = &fault};
    for (size_t b = 0; field && !out.failed && b < field->block_count; b++) {
        if (!field->blocks[b].pages) continue;
        out.bytes.count = 0;
        pp_pack_number(&out, b);
        if (whole)
            pp_pack_block(&out, &field->blocks[b]);
        else
            pp_pack_number(&out, field->blocks[b].page_count);
        if (!out.failed) pp_pass_record(own->cluster, 0, out.bytes.items, out.bytes.count);
    }
    free(out.bytes.items);
    report(own, &fault);
}

static void close_sweep(servant *own) {
    pp_sweeper_close(&own->relay.sweeper);
    if (own->is_widened) {
        own->kept.items[own->kept.count++] = (kept_field){own->assignment.number, own->field};
        own->kept_bytes = own->control.memory_used;
    } else {
        pp_field_free(&own->field);
    }
    pp_arena_free(&own->arena);
    own->field = (pp_field){0};
    own->fault.kind = PP_FAULT_NONE;
    own->is_widened = false;
}

static kept_field *find_kept(const servant *own, uint64_t number) {
    for (size_t k = 0; k < own->kept.count; k++)
        if (own->kept.items[k].number == number) return &own->kept.items[k];
    return NULL;
}

static void release(servant *own, kept_field *kept) {
    if (!kept) return;
    pp_field_free(&kept->field);
    *kept = own->kept.items[--own->kept.count];
    if (own->kept.count == 0) own->kept_bytes = 0;
}

static void obey(servant *own, pp_order *order) {
    pp_unpacker *in = &order->rest;
    const kept_field *kept;
    switch (order->word) {
    case PP_SAY_OPEN: open_sweep(own, in); break;
    case PP_SAY_RECORD:
        if (is_well(own)) pp_restore_record(&own->relay.sweeper, in->at, in->left, &own->fault);
        break;
    case PP_SAY_RUN: run_sweep(own); break;
    case PP_SAY_DUMP:
        pp_dump_records(&own->relay.sweeper, pass_to_leader, own, &own->fault);
        report(own, &own->fault);
        break;
    case PP_SAY_MEASURE:
        pp_field_measure(&own->field);
        send_blocks(own, &own->field, false);
        break;
    case PP_SAY_WIDEN:
        pp_unpack(in, own->field.width, sizeof own->field.width);
        own->is_widened = pp_field_finish(&own->field, &own->control, &own->fault);
        report(own, &own->fault);
        break;
    case PP_SAY_CLOSE: close_sweep(own); break;
    case PP_SAY_STREAM:
        kept = find_kept(own, pp_unpack_number(in));
        send_blocks(own, kept ? &kept->field : NULL, true);
        break;
    case PP_SAY_RELEASE: release(own, find_kept(own, pp_unpack_number(in))); break;
    default: break;
    }
}

void pp_serve_cluster(const pp_cluster *cluster, pp_progress_hook *progress) {
    servant own = {.cluster = cluster, .progress = progress};
    for (pp_order order = {0}; order.word != PP_SAY_QUIT; free(order.message.bytes)) {
        order = pp_await(cluster, 0);
        obey(&own, &order);
    }
    while (own.kept.count > 0) release(&own, own.kept.items);
    free(own.kept.items);
}
