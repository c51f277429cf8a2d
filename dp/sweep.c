#include "dp/sweep.h"

#include "dp/faces.h"
#include "dp/record.h"

#include <sched.h>
#include <string.h>

typedef struct {
    pp_tile tile;
    pp_recorder recorder;

    pp_arena arena;
    size_t bytes;
    _Alignas(64) uint32_t ids[];
} worker;

typedef _Atomic(pp_face *) mailbox;

typedef struct {
    const pp_convoy *convoy;
    const pp_kernel *kernel;
    pp_tiling tiling;
    pp_packing packing;
    uint32_t *order;
    mailbox *faces;   /* [receiving tile][axis] */
    worker **workers; /* each made by its own thread */
    pp_field *field;
    pp_arena *arena;
    pp_wait_front *front;
} sweep;

pp_tuning pp_default_tuning(void) { return (pp_tuning){.vectors = pp_best_vectors()}; }

static const pp_kernel *kernel_for(pp_vectors vectors) {
#if defined(__x86_64__)
    if (vectors == PP_VECTORS_AVX512) return &pp_kernel_avx512;
    if (vectors == PP_VECTORS_AVX2) return &pp_kernel_avx2;
#endif
    (void)vectors;
    return &pp_kernel_portable;
}

static bool hire_worker(const sweep *run, worker **slot, pp_fault *fault) {
    size_t id_bytes = (run->tiling.buffer_states + PP_VECTOR_OVERRUN) * sizeof(uint32_t);
    worker *own = *slot = pp_alloc_pages(sizeof *own + id_bytes, fault);
    if (!own) return false;
    pp_tile *tile = &own->tile;
    size_t wait_sets = (size_t)1 << run->tiling.axes, stride = 1;
    own->bytes = sizeof *own + id_bytes;
    tile->tiling = &run->tiling;
    tile->ids = own->ids;
    tile->recorder = run->field ? &own->recorder : NULL;
    for (int m = run->tiling.axes - 1; run->field && m >= 0; stride *= (size_t)run->field->side[m--])
        own->recorder.stride[run->tiling.member[m]] = stride;
    return PP_NEW(&own->arena, tile->moves, wait_sets, fault) &&
           PP_NEW(&own->arena, tile->move_of, wait_sets, fault) &&
           pp_masks_init(&tile->masks, run->convoy, &run->tiling, &own->arena, fault) &&
           (!run->field || pp_field_draft_init(&own->recorder.draft, run->field, fault));
}

static void dismiss_worker(worker *own) {
    if (!own) return;
    free(own->tile.sets.pool.items);
    free(own->tile.face_draft.masks.items);
    free(own->tile.face_draft.ids.items);
    free(own->tile.face_draft.sets.items);
    pp_field_draft_free(&own->recorder.draft);
    pp_arena_free(&own->arena);
    pp_free_pages(own, own->bytes);
}

static void place_tile(pp_tile *tile, size_t index) {
    const pp_tiling *tiling = tile->tiling;
    for (int a = tiling->axes - 1; a >= 0; index /= (size_t)tiling->tiles_along[a--]) {
        tile->origin[a] = (int32_t)(index % (size_t)tiling->tiles_along[a]) * tiling->side[a];
        tile->extent[a] = PP_MIN(tiling->side[a], tiling->size[a] - tile->origin[a]);
    }
}

/* Tiles begin in order, so whatever this one waits for is already being swept. */
static bool receive_faces(const sweep *run, pp_tile *tile, size_t index, const pp_task *task) {
    for (int a = 0; a < run->tiling.axes; a++) {
        if (tile->origin[a] + tile->extent[a] == run->tiling.size[a]) continue;
        mailbox *box = &run->faces[index * run->tiling.axes + a];
        while (!atomic_load(box)) {
            if (!pp_task_may_continue(task)) return false;
            sched_yield();
        }
        pp_face *face = atomic_exchange(box, NULL);
        run->kernel->import_face(tile, a, face);
        pp_control_refund(task->control, face->bytes);
        free(face);
    }
    return true;
}

static bool send_faces(const sweep *run, worker *own, size_t index, const pp_task *task) {
    size_t stride = (size_t)run->tiling.tiles;
    for (int a = 0; a < run->tiling.axes; a++) {
        stride /= (size_t)run->tiling.tiles_along[a];
        if (own->tile.origin[a] == 0) continue;
        pp_face *face = run->kernel->export_face(&own->tile, a, task->fault);
        if (!face || !pp_control_charge(task->control, face->bytes, task->fault)) {
            free(face);
            return false;
        }
        atomic_store(&run->faces[(index - stride) * run->tiling.axes + a], face);
    }
    return true;
}

static bool store_block(const sweep *run, worker *own, const pp_task *task) {
    size_t block = 0;
    for (int m = 0; m < run->tiling.axes; m++)
        block = block * (size_t)run->field->blocks_along[m] +
                (size_t)(own->tile.origin[run->tiling.member[m]] / run->field->side[m]);
    return pp_field_store(run->field, block, &own->recorder.draft, task->control, task->fault);
}

static bool read_front(const sweep *run, const pp_tile *tile, pp_fault *fault) {
    const uint64_t *set = tile->sets.pool.items + tile->ids[0];
    size_t rows = pp_header_count(*set), members = (size_t)run->tiling.axes;
    run->front->size = (int)rows;
    if (!PP_NEW(run->arena, run->front->waits, rows * members, fault)) return false;
    for (size_t k = 0; k < rows * members; k++)
        run->front->waits[k] =
            pp_label_waits(&run->packing, set + 1 + k / members * run->packing.words, (int)(k % members));
    return true;
}

static bool sweep_tile(void *job, const pp_task *task) {
    const sweep *run = job;
    if (!run->workers[task->worker] && !hire_worker(run, &run->workers[task->worker], task->fault))
        return false;
    worker *own = run->workers[task->worker];
    pp_tile *tile = &own->tile;
    size_t index = run->order[task->index];

    place_tile(tile, index);
    pp_masks_paint(&tile->masks, &run->tiling, tile->origin, tile->extent);

    if (!pp_sets_reset(&tile->sets, &run->packing, task->fault) || !receive_faces(run, tile, index, task))
        return false;
    run->kernel->sweep(tile);
    return !tile->sets.failed && send_faces(run, own, index, task) &&
           (!run->field || store_block(run, own, task)) && (index > 0 || read_front(run, tile, task->fault));
}

bool pp_sweep(const pp_convoy *convoy, pp_tuning tuning, pp_control *control, pp_field *field,
              pp_arena *arena, pp_wait_front *front, pp_fault *fault) {
    sweep run = {.convoy = convoy,
                 .kernel = kernel_for(tuning.vectors),
                 .field = field,
                 .arena = arena,
                 .front = front};
    int32_t positions[PP_MAX_AXES], sides[PP_MAX_AXES];
    for (int m = 0; m < convoy->count; m++) positions[m] = convoy->tracks[m]->position_count;
    pp_tiling_init(&run.tiling, convoy->count, positions, tuning.tile_states);
    pp_packing_init(&run.packing, convoy);
    for (int m = 0; m < convoy->count; m++) sides[m] = run.tiling.side[run.tiling.member[m]];

    size_t tiles = (size_t)run.tiling.tiles, boxes = tiles * (size_t)convoy->count;
    bool ok = (!field || pp_field_init(field, convoy->count, positions, sides, fault)) &&
              (run.order = pp_tiling_order(&run.tiling, fault)) && PP_ALLOC(run.faces, boxes, fault) &&
              (run.workers = pp_alloc((size_t)control->threads, sizeof(worker *), fault)) &&
              pp_parallel_for(control, "sweeping", tiles, sweep_tile, &run, fault);

    for (int k = 0; run.workers && k < control->threads; k++) dismiss_worker(run.workers[k]);
    for (size_t k = 0; !ok && run.faces && k < boxes; k++) free(run.faces[k]);
    free(run.workers);
    free(run.faces);
    free(run.order);
    return ok && (!field || pp_field_finish(field, control, fault));
}

double pp_sweep_bytes(int members, const double *positions, int threads, bool keep_field) {
    if (members > PP_MAX_AXES) return INFINITY;
    int32_t sizes[PP_MAX_AXES];
    for (int m = 0; m < members; m++) sizes[m] = (int32_t)PP_MIN(positions[m], INT32_MAX / 2);
    pp_tiling tiling;
    pp_tiling_init(&tiling, members, sizes, 0);
    return pp_tiling_bytes(&tiling, threads, keep_field);
}
