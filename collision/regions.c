#include "collision/regions.h"

#include "core/integers.h"

/* Blocked moves that border one triangle of the diagram lie on the same side of every plan. In the table
 * those are the neighbours along a row, a column or the main diagonal. */
static void join_runs(const pp_table *table, int *parent) {
    for (int64_t k = 0; k < table->first_run[table->rows]; k++) parent[k] = (int)k;
    for (int32_t row = 1; row < table->rows; row++) {
        int64_t above = table->first_run[row - 1], below = table->first_run[row];
        while (above < table->first_run[row] && below < table->first_run[row + 1]) {
            pp_run a = table->runs[above], b = table->runs[below];
            if (b.begin <= a.end && a.begin < b.end) pp_unite(parent, (int)above, (int)below);
            if (a.end < b.end)
                above++;
            else
                below++;
        }
    }
}

/* One robot's move `own` collides with the other's move `other`. To go second, it may leave the position
 * before only once the other is making a later move. */
static void add_corner(pp_side *side, int32_t own, int32_t other, int32_t other_moves) {
    pp_corner corner = {(own + 1) / 2 - 1, other / 2, own % 2 && other % 2};
    side->barred |= corner.step < 0 || other == other_moves - 1;
    side->corners[side->count++] = corner;
}

static int32_t demand(const pp_corner *corner) { return 2 * corner->other_step + corner->lag; }

static int by_step_then_demand(const void *a, const void *b) {
    const pp_corner *x = a, *y = b;
    return x->step != y->step ? x->step - y->step : demand(y) - demand(x);
}

/* A corner is implied by any that comes no later and demands as much. */
static bool keep_staircase(pp_side *side, pp_arena *arena, pp_fault *fault) {
    int kept = 0;
    qsort(side->corners, (size_t)side->count, sizeof(pp_corner), by_step_then_demand);
    for (int k = 0; k < side->count && !side->barred; k++)
        if (kept == 0 || demand(&side->corners[k]) > demand(&side->corners[kept - 1]))
            side->corners[kept++] = side->corners[k];
    side->count = kept;
    const pp_corner *corners = side->corners;
    return PP_COPY(arena, side->corners, corners, kept, fault);
}

static void add_run(const pp_table *table, int32_t row, pp_run run, pp_region *region) {
    region->moves += (size_t)(run.end - run.begin);
    add_corner(&region->sides[0], row, run.end - 1, table->columns);
    add_corner(&region->sides[1], run.begin, row, table->rows);
    if (run.begin + 1 < run.end) add_corner(&region->sides[1], run.begin + 1, row, table->rows);
}

bool pp_find_regions(const pp_table *table, pp_arena *arena, pp_region **regions, int *count,
                     pp_fault *fault) {
    size_t runs = (size_t)table->first_run[table->rows];
    int *parent = NULL, *region_of = NULL, *sizes = NULL;
    pp_corner *corners = NULL;
    bool ok = PP_ALLOC(parent, runs, fault) && PP_ALLOC(region_of, runs, fault) &&
              PP_ALLOC(sizes, runs, fault) && PP_ALLOC(corners, 3 * runs, fault);
    if (ok) join_runs(table, parent);
    *count = 0;
    for (int k = 0; ok && (size_t)k < runs; k++)
        sizes[region_of[k] =
                  pp_find_root(parent, k) == k ? (*count)++ : region_of[pp_find_root(parent, k)]]++;
    ok = ok && PP_NEW(arena, *regions, *count, fault);
    for (size_t r = 0, used = 0; ok && r < (size_t)*count; used += 3 * (size_t)sizes[r++]) {
        (*regions)[r].sides[0].corners = corners + used;
        (*regions)[r].sides[1].corners = corners + used + sizes[r];
    }
    for (int32_t row = 0; ok && row < table->rows; row++)
        for (int64_t k = table->first_run[row]; k < table->first_run[row + 1]; k++)
            add_run(table, row, table->runs[k], &(*regions)[region_of[k]]);
    for (int k = 0; ok && k < 2 * *count; k++)
        ok = keep_staircase(&(*regions)[k / 2].sides[k % 2], arena, fault);
    void *owned[] = {parent, region_of, sizes, corners};
    for (size_t k = 0; k < PP_COUNT_OF(owned); k++) free(owned[k]);
    return ok;
}
