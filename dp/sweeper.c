#include "dp/sweeper.h"

#include "dp/record.h"

#include <sched.h>
#include <string.h>

typedef struct pp_sweep_worker {
    pp_tile tile;
    pp_recorder recorder;

    pp_arena arena;
    size_t bytes;
    _Alignas(64) uint32_t ids[];
} worker;

static const pp_kernel *kernel_for(pp_vectors vectors) {
#if defined(__x86_64__)
    if (vectors == PP_VECTORS_AVX512) return &pp_kernel_avx512;
    if (vectors == PP_VECTORS_AVX2) return &pp_kernel_avx2;
#endif
    (void)vectors;
    return &pp_kernel_portable;
}

static bool hire_worker(const pp_sweeper *run, worker **slot, pp_fault *fault) {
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

int pp_rank_of_tile(const pp_sweeper *run, size_t tile) {
    for (int a = run->tiling.axes - 1; a > run->slab_axis; a--) tile /= (size_t)run->tiling.tiles_along[a];
    return (int)(tile % (size_t)run->tiling.tiles_along[run->slab_axis]) / run->slab_tiles % run->ranks;
}

size_t pp_block_of_tile(const pp_sweeper *run, size_t tile) {
    size_t along[PP_MAX_AXES] = {0}, block = 0;
    for (int a = run->tiling.axes - 1; a >= 0; tile /= (size_t)run->tiling.tiles_along[a--])
        along[a] = tile % (size_t)run->tiling.tiles_along[a];
    for (int m = 0; m < run->tiling.axes; m++)
        block = block * (size_t)run->field->blocks_along[m] + along[run->tiling.member[m]];
    return block;
}

void pp_sweeper_deliver(pp_sweeper *run, pp_face *face) {
    atomic_fetch_add(&run->control->memory_used, face->bytes);
    atomic_store(&run->faces[face->box], face);
}

static bool has_face_beyond(const pp_tile *tile, int axis) {
    return tile->origin[axis] + tile->extent[axis] < tile->tiling->size[axis];
}

/* Every rank begins its tiles in one order, so whatever this one waits for is already being swept. */
static bool await_faces(const pp_sweeper *run, const pp_tile *tile, size_t index, const pp_task *task) {
    for (int a = 0; a < run->tiling.axes; a++)
        while (has_face_beyond(tile, a) && !atomic_load(&run->faces[index * run->tiling.axes + a])) {
            if (!pp_task_may_continue(task) ||
                (run->look_around && !run->look_around(run->user, task->fault)))
                return false;
            sched_yield();
        }
    return true;
}

static void import_faces(const pp_sweeper *run, pp_tile *tile, size_t index) {
    for (int a = 0; a < run->tiling.axes; a++) {
        if (!has_face_beyond(tile, a)) continue;
        pp_face *face = atomic_exchange(&run->faces[index * run->tiling.axes + a], NULL);
        run->kernel->import_face(tile, a, face);
        pp_control_refund(run->control, face->bytes);
        free(face);
    }
}

static bool send_faces(const pp_sweeper *run, worker *own, size_t index, pp_fault *fault) {
    size_t stride = run->tiles;
    for (int a = 0; a < run->tiling.axes; a++) {
        stride /= (size_t)run->tiling.tiles_along[a];
        if (own->tile.origin[a] == 0) continue;
        pp_face *face = run->kernel->export_face(&own->tile, a, fault);
        if (!face) return false;
        face->box = (index - stride) * run->tiling.axes + a;
        bool leaves = run->ranks > 1 && pp_rank_of_tile(run, index - stride) != run->rank;
        if (leaves) run->send(run->user, face);
        if (!leaves && pp_control_charge(run->control, face->bytes, fault)) {
            atomic_store(&run->faces[face->box], face);
            continue;
        }
        free(face);
        if (!leaves) return false;
    }
    return true;
}

static bool read_front(const pp_sweeper *run, const pp_tile *tile, pp_fault *fault) {
    const uint64_t *set = tile->sets.pool.items + tile->ids[0];
    size_t rows = pp_header_count(*set), members = (size_t)run->tiling.axes;
    run->front->size = (int)rows;
    if (!PP_NEW(run->arena, run->front->waits, rows * members, fault)) return false;
    for (size_t k = 0; k < rows * members; k++)
        run->front->waits[k] =
            pp_label_waits(&run->packing, set + 1 + k / members * run->packing.words, (int)(k % members));
    return true;
}

static bool compute_tile(const pp_sweeper *run, worker *own, size_t index, pp_fault *fault) {
    pp_tile *tile = &own->tile;
    if (!pp_sets_reset(&tile->sets, &run->packing, fault)) return false;
    import_faces(run, tile, index);
    run->kernel->sweep(tile);
    return !tile->sets.failed && send_faces(run, own, index, fault) &&
           (!run->field || pp_field_store(run->field, pp_block_of_tile(run, index), &own->recorder.draft,
                                          run->control, fault)) &&
           (index > 0 || read_front(run, tile, fault));
}

static bool sweep_tile(void *job, const pp_task *task) {
    pp_sweeper *run = job;
    if (!run->workers[task->worker] && !hire_worker(run, &run->workers[task->worker], task->fault))
        return false;
    worker *own = run->workers[task->worker];
    size_t index = run->order[task->index];
    if (task->index > 0 && run->look_around && !run->look_around(run->user, task->fault)) return false;
    place_tile(&own->tile, index);
    pp_masks_paint(&own->tile.masks, &run->tiling, own->tile.origin, own->tile.extent);
    if (!await_faces(run, &own->tile, index, task)) return false;
    bool ok = compute_tile(run, own, index, task->fault);
    if (ok)
        run->states[index] = PP_TILE_SWEPT;
    else
        run->is_torn = true;
    return ok;
}

/* Several slabs to a rank even out the work, which is heavier towards the start. */
static void deal_slabs(pp_sweeper *run) {
    const int slabs_each = 8;
    for (int a = 1; a < run->tiling.axes; a++)
        if (run->tiling.tiles_along[a] > run->tiling.tiles_along[run->slab_axis]) run->slab_axis = a;
    run->slab_tiles = PP_MAX(run->tiling.tiles_along[run->slab_axis] / slabs_each / run->ranks, 1);
}

bool pp_sweeper_open(pp_sweeper *run, pp_tuning tuning, int rank, int ranks, pp_fault *fault) {
    const pp_convoy *convoy = run->convoy;
    int32_t positions[PP_MAX_AXES], sides[PP_MAX_AXES];
    for (int m = 0; m < convoy->count; m++) positions[m] = convoy->tracks[m]->position_count;
    pp_tiling_init(&run->tiling, convoy->count, positions, tuning.tile_states);
    pp_packing_init(&run->packing, convoy);
    for (int m = 0; m < convoy->count; m++) sides[m] = run->tiling.side[run->tiling.member[m]];
    run->kernel = kernel_for(tuning.vectors);
    run->due = run->tiles = (size_t)run->tiling.tiles;
    run->rank = rank, run->ranks = ranks;
    deal_slabs(run);
    if (run->field && !pp_field_init(run->field, convoy->count, positions, sides, fault)) return false;
    if (run->field) run->field->is_shared = ranks > 1;
    return (run->order = pp_tiling_order(&run->tiling, fault)) && PP_ALLOC(run->states, run->tiles, fault) &&
           PP_ALLOC(run->faces, run->tiles * (size_t)convoy->count, fault) &&
           (run->workers = pp_alloc((size_t)run->control->threads, sizeof(worker *), fault));
}

bool pp_sweeper_run(pp_sweeper *run, pp_fault *fault) {
    size_t due = 0;
    for (size_t k = 0; k < run->due; k++)
        if (run->states[run->order[k]] == PP_TILE_DUE &&
            (run->ranks == 1 || pp_rank_of_tile(run, run->order[k]) == run->rank))
            run->order[due++] = run->order[k];
    run->due = due;
    run->control->share_done = 1 - pp_least(1, (double)due * run->ranks / (double)run->tiles);
    bool ok = pp_parallel_for(run->control, "sweeping", due, sweep_tile, run, fault);
    run->control->share_done = 0;
    return ok;
}

void pp_sweeper_close(pp_sweeper *run) {
    for (int k = 0; run->workers && k < run->control->threads; k++) dismiss_worker(run->workers[k]);
    for (size_t k = 0; run->faces && k < run->tiles * (size_t)run->tiling.axes; k++) {
        if (run->faces[k]) pp_control_refund(run->control, run->faces[k]->bytes);
        free(run->faces[k]);
    }
    free(run->workers);
    free(run->faces);
    free(run->states);
    free(run->order);
    run->workers = NULL, run->faces = NULL, run->states = NULL, run->order = NULL;
}
