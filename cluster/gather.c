#include "cluster/gather.h"

bool pp_fail_as_reported(const pp_report *report, int rank, pp_fault *fault) {
    return pp_fail(fault, report->fault.kind, "%s (on rank %d)", report->fault.message, rank);
}

bool pp_gather_from(const pp_cluster *cluster, int rank, pp_record_sink *sink, void *user, pp_report *report,
                    pp_fault *fault) {
    bool ok = true;
    pp_order order;
    for (; (order = pp_await(cluster, rank)).word == PP_SAY_RECORD; free(order.message.bytes))
        ok = ok && (!sink || sink(user, order.rest.at, order.rest.left, fault));
    pp_unpack(&order.rest, report, sizeof *report);
    free(order.message.bytes);
    return ok && (report->fault.kind == PP_FAULT_NONE || pp_fail_as_reported(report, rank, fault));
}

typedef struct {
    pp_block_taker *take;
    void *user;
} forwarder;

static bool forward_block(void *user, const void *record, size_t size, pp_fault *fault) {
    const forwarder *to = user;
    pp_unpacker in = {record, size, true};
    pp_field_block block = {0};
    size_t index = pp_unpack_number(&in);
    bool ok = pp_unpack_block(&in, &block, fault) && to->take(to->user, index, &block);
    pp_block_free(&block);
    return ok;
}

/* One rank after another, so that what waits at rank 0 does not grow with their number. */
static bool fetch_blocks(const pp_field *field, pp_block_taker *take, void *user, pp_fault *fault) {
    const pp_cluster *cluster = pp_led_cluster();
    for (int rank = 1; rank < cluster->ranks; rank++) {
        pp_report report;
        pp_say(cluster, rank, PP_SAY_STREAM, &field->number, sizeof field->number);
        if (!pp_gather_from(cluster, rank, forward_block, &(forwarder){take, user}, &report, fault))
            return false;
    }
    return true;
}

static void release_blocks(const pp_field *field) {
    pp_announce(pp_led_cluster(), PP_SAY_RELEASE, &field->number, sizeof field->number);
}

static bool note_pages(void *user, const void *record, size_t size, pp_fault *fault) {
    (void)fault;
    pp_unpacker in = {record, size, true};
    pp_field_block *block = &((pp_field *)user)->blocks[pp_unpack_number(&in)];
    block->page_count = pp_unpack_number(&in);
    return true;
}

bool pp_finish_shared_field(const pp_cluster *cluster, uint64_t number, pp_field *field, pp_control *control,
                            pp_fault *fault) {
    pp_report report;
    pp_fault later;
    field->number = number, field->fetch = fetch_blocks, field->release = release_blocks;
    for (int rank = 1; rank < cluster->ranks; rank++) {
        pp_say(cluster, rank, PP_SAY_MEASURE, NULL, 0);
        if (!pp_gather_from(cluster, rank, note_pages, field, &report, fault)) return false;
        for (int array = 0; array < PP_FIELD_ARRAYS; array++)
            field->width[array] = PP_MAX(field->width[array], report.widths[array]);
    }
    pp_field_measure(field);
    pp_announce(cluster, PP_SAY_WIDEN, field->width, sizeof field->width);
    bool ok = pp_field_finish(field, control, fault);
    for (int rank = 1; rank < cluster->ranks; rank++)
        ok = pp_gather_from(cluster, rank, NULL, NULL, &report, ok ? fault : &later) && ok;
    return ok;
}
