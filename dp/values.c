#include "dp/values.h"

#include "dp/backup.h"

#include <sched.h>

/* A strip, and the least distance from its nodes to the goal. */
typedef struct {
    float distance;
    int32_t index;
} ranked_strip;

typedef struct {
    const pp_layer *layer;
    pp_backup *backup;
    int last;
    int32_t strips, ranked; /* over the last robot's nodes: all, and those that hold any */
    ranked_strip *order;
    atomic_uchar *stale; /* by the other robots' nodes, and strip */
    int pass;
    atomic_int *passes; /* by the first robot's node: the last one that it has finished */

    atomic_size_t updates;
} iteration;

static atomic_uchar *stale_flags(const iteration *run, const int32_t *nodes) {
    size_t plane = 0;
    for (int i = 0; i < run->last; i++)
        plane = plane * (size_t)run->layer->lattices[i]->count + (size_t)nodes[i];
    return run->stale + plane * (size_t)run->strips;
}

static void mark_plane(const iteration *run, const int32_t *nodes, uint32_t changed) {
    const pp_lattice *lattice = run->layer->lattices[run->last];
    atomic_uchar *stale = stale_flags(run, nodes);
    for (int column = -1; column <= 1; column++) {
        int32_t first = nodes[run->last] + column * lattice->sides[1],
                low = PP_MAX(first + __builtin_ctz(changed) - 1, 0),
                high = PP_MIN(first + 32 - __builtin_clz(changed), lattice->count - 1);
        for (int32_t k = low / PP_STRIP; high >= 0 && k <= high / PP_STRIP; k++)
            atomic_store_explicit(&stale[k], 1, memory_order_relaxed);
    }
}

/* Marks the strips that hold a neighbour of a changed state. */
static void mark_neighbours(const iteration *run, const pp_strip *strip, uint32_t changed) {
    for (int joint = 0; joint < pp_outer_moves(run->layer); joint++) {
        pp_strip near = *strip;
        bool is_linked = true;
        for (int i = 0, rest = joint; i < run->last; i++, rest /= PP_NEIGHBOURS) {
            const pp_lattice *lattice = run->layer->lattices[i];
            is_linked &= lattice->links[strip->nodes[i]] >> rest % PP_NEIGHBOURS & 1;
            near.nodes[i] += pp_neighbour_offset(lattice, rest % PP_NEIGHBOURS);
        }
        if (is_linked) mark_plane(run, near.nodes, changed);
    }
}

static size_t update_plane(const iteration *run, pp_strip strip) {
    atomic_uchar *stale = stale_flags(run, strip.nodes);
    size_t updates = 0;
    for (const ranked_strip *next = run->order; next < run->order + run->ranked; next++) {
        if (!atomic_load_explicit(&stale[next->index], memory_order_relaxed)) continue;
        atomic_store_explicit(&stale[next->index], 0, memory_order_relaxed);
        strip.nodes[run->last] = next->index * PP_STRIP;
        strip.count = PP_MIN(PP_STRIP, run->layer->lattices[run->last]->count - strip.nodes[run->last]);
        uint32_t changed = run->backup(run->layer, &strip);
        if (changed) mark_neighbours(run, &strip, changed);
        updates += (size_t)strip.count;
    }
    return updates;
}

/* Neighbours take their turns in the lattice's order, so the values are those that one thread would give. */
static bool await_turn(const iteration *run, int32_t node, const pp_task *task) {
    const pp_lattice *lattice = run->layer->lattices[0];
    for (int k = 0; k < PP_NEIGHBOURS; k++) {
        int32_t other = node + pp_neighbour_offset(lattice, k);
        while (lattice->links[node] >> k & 1 && lattice->wave[other] < lattice->wave[node] &&
               atomic_load_explicit(&run->passes[other], memory_order_acquire) < run->pass) {
            if (!pp_task_may_continue(task)) return false;
            sched_yield();
        }
    }
    return true;
}

static bool update_node(void *data, const pp_task *task) {
    iteration *run = data;
    pp_strip strip = {.nodes = {run->last > 0 ? run->layer->lattices[0]->order[task->index] : 0}};
    const pp_lattice *middle = run->last == 2 ? run->layer->lattices[1] : NULL;
    size_t updates = 0;
    if (run->last > 0 && !await_turn(run, strip.nodes[0], task)) return false;
    for (int32_t k = 0; k < (middle ? middle->reached : 1); k++) {
        if (middle) strip.nodes[1] = middle->order[k];
        updates += update_plane(run, strip);
    }
    atomic_store_explicit(&run->passes[strip.nodes[0]], run->pass, memory_order_release);
    atomic_fetch_add_explicit(&run->updates, updates, memory_order_relaxed);
    return true;
}

static int nearest_first(const void *a, const void *b) {
    const ranked_strip *x = a, *y = b;
    return x->distance != y->distance ? (x->distance < y->distance ? -1 : 1) : x->index - y->index;
}

static void rank_strips(iteration *run) {
    const pp_lattice *lattice = run->layer->lattices[run->last];
    for (int32_t k = 0; k < run->strips; k++) {
        ranked_strip strip = {INFINITY, k};
        for (int32_t node = k * PP_STRIP; node < PP_MIN((k + 1) * PP_STRIP, lattice->count); node++)
            strip.distance = fminf(strip.distance, lattice->distance[node]);
        if (strip.distance < INFINITY) run->order[run->ranked++] = strip;
    }
    qsort(run->order, (size_t)run->ranked, sizeof *run->order, nearest_first);
}

/* Threads would spend longer meeting than working on a short pass. */
static bool pass_over(iteration *run, size_t expected, pp_control *control, pp_fault *fault) {
    const size_t worth_sharing = 20000;
    const int threads = control->threads;
    run->pass++;
    if (expected < worth_sharing) control->threads = 1;
    bool ok =
        pp_parallel_for(control, "iterating", run->last > 0 ? (size_t)run->layer->lattices[0]->reached : 1,
                        update_node, run, fault);
    control->threads = threads;
    return ok;
}

static bool iterate(const pp_layer *layer, pp_backup *backup, pp_control *control, double *updates,
                    pp_fault *fault) {
    iteration run = {.layer = layer, .backup = backup, .last = layer->all->grid.robots - 1};
    int32_t nodes = layer->lattices[run.last]->count;
    run.strips = (nodes + PP_STRIP - 1) / PP_STRIP;
    size_t flags = layer->states / (size_t)nodes * (size_t)run.strips;
    bool ok = PP_ALLOC(run.order, run.strips, fault) && PP_ALLOC(run.stale, flags, fault) &&
              PP_ALLOC(run.passes, layer->lattices[0]->count, fault);
    for (size_t k = 0; ok && k < flags; k++) atomic_init(&run.stale[k], 1);
    if (ok) rank_strips(&run);
    for (size_t done = layer->states; ok && done > 0; *updates += (double)done) {
        ok = pass_over(&run, done, control, fault);
        done = atomic_exchange(&run.updates, 0);
        /* The work of a pass falls about geometrically. */
        control->known_fraction =
            layer->after[0] ? 1 - log1p((double)done) / log1p((double)layer->states) : 0;
    }
    control->known_fraction = 0;
    free(run.order);
    free(run.stale);
    free(run.passes);
    return ok;
}

/* Layer k is that of the robots whose bits are set in k having arrived. */
static bool open_layer(const pp_lattices *all, const double *weights, pp_layer *layers, int arrived,
                       pp_control *control, pp_fault *fault) {
    pp_layer *layer = &layers[arrived];
    *layer = (pp_layer){.all = all, .states = 1};
    for (int i = all->grid.robots; i-- > 0;) {
        bool is_parked = arrived >> i & 1;
        layer->lattices[i] = is_parked ? &all->goal[i] : &all->whole[i];
        layer->after[i] = is_parked ? NULL : &layers[arrived | 1 << i];
        layer->step_cost += is_parked ? 0 : (float)(weights[i] * all->grid.step);
        layer->cell_cost += is_parked ? 0 : (float)(1.6 * weights[i] * all->grid.step / all->strides[i]->x);
        layer->spans[i] = layer->states;
        layer->states *= (size_t)layer->lattices[i]->count;
    }
    layer->tolerance = layer->step_cost / 1000;
    size_t margin = (size_t)layer->lattices[all->grid.robots - 1]->sides[1] + 1 + PP_STRIP,
           count = layer->states + 2 * margin;
    if (!pp_control_charge(control, count * sizeof(float), fault)) return false;
    layer->costs.bytes = count * sizeof(float);
    float *values = layer->costs.pages = pp_alloc_pages(layer->costs.bytes, fault);
    if (!values) return false;
    for (size_t k = 0; k < count; k++) values[k] = INFINITY;
    layer->costs.values = values + margin;
    return true;
}

static pp_backup *backup_for(pp_vectors vectors) {
#if defined(__x86_64__)
    if (vectors == PP_VECTORS_AVX512) return pp_backup_avx512;
    if (vectors == PP_VECTORS_AVX2) return pp_backup_avx2;
#endif
    (void)vectors;
    return pp_backup_portable;
}

bool pp_iterate_values(const pp_lattices *lattices, const double *weights, pp_vectors vectors,
                       pp_control *control, pp_costs *costs, double *updates, pp_fault *fault) {
    pp_layer layers[1 << PP_MAX_FREE_ROBOTS] = {0};
    bool ok = true;
    for (int arrived = 1 << lattices->grid.robots; ok && arrived-- > 0;)
        ok = open_layer(lattices, weights, layers, arrived, control, fault) &&
             iterate(&layers[arrived], backup_for(vectors), control, updates, fault);
    if (ok) *costs = layers->costs;
    for (pp_layer *layer = layers + ok; layer < layers + PP_COUNT_OF(layers); layer++) {
        pp_control_refund(control, layer->costs.bytes);
        pp_costs_free(&layer->costs);
    }
    return ok;
}

double pp_iteration_bytes(const pp_scene *scene, const pp_joint_grid *grid) {
    const double node_bytes = 24, contact_bytes = 18;
    double states = 1, nodes = 0;
    for (int i = 0; i < grid->robots; i++) {
        const int32_t *sides = grid->sides + 2 * (size_t)i;
        double parked = floor(2 * scene->robots[i].goal_radius / grid->spacing) + 1;
        states *= (double)sides[0] * sides[1] + pp_least(parked, sides[0]) * pp_least(parked, sides[1]);
        nodes += (double)sides[0] * sides[1];
    }
    return states * (sizeof(float) + 1.0 / PP_STRIP) +
           nodes * (node_bytes + 4 * contact_bytes * (grid->robots > 1));
}
