/* The sections of a result file. Each file here both writes and reads its own, so the two stay in step. */
#pragma once

#include "core/format.h"
#include "io/hdf5_read.h"
#include "io/hdf5_write.h"
#include "io/store.h"

/* Numbered groups are named by their number. */
static inline pp_short_text pp_group_name(size_t index) { return pp_number_text((double)index); }

/* /robots */
void pp_write_model(pp_h5 *h5, hid_t file, const pp_model *model);

/* /scene */
void pp_write_sources(pp_h5 *h5, hid_t file, const pp_scene *scene);
void pp_read_sources(pp_h5 *h5, hid_t file, pp_arena *arena, pp_stored_scene *scene);

/* /conflicts */
void pp_write_tables(pp_h5 *h5, hid_t file, const pp_model *model);
void pp_read_tables(pp_h5 *h5, hid_t file, pp_model *model);

/* The root's attributes and /groups */
void pp_write_solution(pp_h5 *h5, hid_t file, const pp_model *model, const pp_solution *solution);
void pp_read_solution(pp_h5 *h5, hid_t file, pp_model *model, pp_solution *solution);

/* /schedule */
void pp_write_schedule(pp_h5 *h5, hid_t file, const pp_solution *solution);
void pp_read_schedule(pp_h5 *h5, hid_t file, const pp_model *model, pp_solution *solution);

/* /boxes */
void pp_write_boxes(pp_h5 *h5, hid_t file, const pp_solution *solution);
void pp_read_boxes(pp_h5 *h5, hid_t file, const pp_model *model, pp_solution *solution);

/* /ways */
void pp_write_ways(pp_h5 *h5, hid_t file, const pp_scene *scene);
pp_scene *pp_read_ways(pp_h5 *h5, hid_t file, const pp_scene *scene);

/* /free */
void pp_write_free(pp_h5 *h5, hid_t file, const pp_solution *solution);
void pp_read_free(pp_h5 *h5, hid_t file, const pp_model *model, pp_solution *solution);
void pp_read_cost_window(pp_h5 *h5, hid_t file, int row, int axes, pp_cost_window *window, pp_arena *arena);

/* The zones in /schedule and /boxes */
void pp_write_zones(pp_h5 *h5, hid_t group, const pp_zones *zones);
void pp_read_zones(pp_h5 *h5, hid_t group, pp_solution *solution);
void pp_read_zone_links(pp_h5 *h5, hid_t group, const pp_scene *scene, pp_solution *solution);

/* A file on disk, and how much of the disk is set aside for it. */
typedef struct {
    hid_t file;
    int descriptor, error;
    hsize_t reserved;
} pp_h5_room;

/* /groups/<g>/field: first all but its blocks, and then those. */
void pp_write_field(pp_h5 *h5, hid_t group, const pp_factor *factor, const pp_field *field);
void pp_write_field_blocks(pp_h5 *h5, hid_t group, const pp_field *field, pp_h5_room *room);
void pp_read_field_set(pp_h5 *h5, hid_t group, int members, const int32_t *state, pp_arena *arena,
                       pp_field_set *set);
const uint32_t *pp_read_field_block(pp_h5 *h5, hid_t group, const char *name, int members,
                                    const int32_t *first, const int32_t *count, pp_arena *arena);

void pp_write_outline(pp_h5 *h5, hid_t robot, const pp_shape *shape);
void pp_write_workspace(pp_h5 *h5, hid_t group, const pp_site *site);
