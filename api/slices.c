/* Samples of the sweep's field. It is read piece by piece, so memory follows the samples and not
 * the field. */
#include "api/slices.h"

enum { SPARSE_STRIDE = 32 };
enum { TILE_SIDE = 2048 }; /* of the square of states that is read from a file at once */

/* A box of the field, and the slice's samples in it. */
typedef struct {
    int axes;
    int32_t first[PP_MAX_AXES], count[PP_MAX_AXES];
    int32_t begin[2], end[2];
} piece;

/* Row-major over the piece. */
static const uint32_t *read_contents(const pp_result *result, int group, const piece *part,
                                     pp_field_array array, pp_arena *arena, pp_fault *fault) {
    return result->store
               ? result->hdf5->read_block(result->store, group,
                                          array == PP_FIELD_COUNT ? "count" : "collision", part->axes,
                                          part->first, part->count, arena, fault)
               : pp_field_read_block(&result->solution.fields[group], part->first, array, arena, fault);
}

static size_t index_in(const piece *part, const pp_size_slice *slice, const int *robots, int32_t column,
                       int32_t row) {
    size_t index = 0;
    for (int a = 0; a < part->axes; a++) {
        int32_t position = robots[a] == slice->sides[0].robot ? pp_sampled_position(&slice->sides[0], column)
                           : robots[a] == slice->sides[1].robot ? pp_sampled_position(&slice->sides[1], row)
                                                                : slice->state[robots[a]];
        index = index * (size_t)part->count[a] + (size_t)(position - part->first[a]);
    }
    return index;
}

/* Only a state without a plan can be a collision, so most pieces need just the first pass. */
static bool read_piece(const pp_result *result, const pp_size_slice *slice, int group, const piece *part,
                       pp_fault *fault) {
    const int *robots = result->solution.front.factors[group].robots;
    bool ok = true, has_empty_sets = false;
    for (pp_field_array array = PP_FIELD_COUNT; ok && array <= (has_empty_sets ? PP_FIELD_COLLISION : 0);
         array++) {
        pp_arena arena = {0};
        const uint32_t *found = read_contents(result, group, part, array, &arena, fault);
        ok = found != NULL;
        for (int32_t column = part->begin[0]; ok && column < part->end[0]; column++)
            for (int32_t row = part->begin[1]; row < part->end[1]; row++) {
                uint32_t number = found[index_in(part, slice, robots, column, row)];
                float *value = &slice->values[(size_t)column * slice->sides[1].samples + row];
                if (array == PP_FIELD_COUNT) *value = number > 0 ? (float)number : PP_STRANDED;
                if (array == PP_FIELD_COLLISION && number > 0) *value = PP_COLLIDES;
                has_empty_sets |= *value == PP_STRANDED;
            }
        pp_arena_free(&arena);
    }
    return ok;
}

/* In memory a piece is one of the field's blocks. From a file it is just the box around its samples. */
static void place_axis(const pp_field *field, int axis, int32_t low, int32_t high, piece *part) {
    part->first[axis] = field ? low - low % field->side[axis] : low;
    part->count[axis] = field ? field->side[axis] : high - low + 1;
}

/* How many positions of a side to read at once. Lines that lie far apart cost less one by one. */
static int32_t file_tile(const pp_size_slice *slice, int side) {
    const pp_slice_side *first = &slice->sides[0], *second = &slice->sides[1];
    if (second->samples > 1 && first->positions / first->samples >= SPARSE_STRIDE)
        return side == 0 ? 1 : TILE_SIDE * TILE_SIDE;
    return TILE_SIDE * TILE_SIDE / PP_MIN(slice->sides[1 - side].positions, TILE_SIDE);
}

/* Moves the piece along one side of the slice, to the samples that follow it. False after the last. */
static bool advance(const pp_front *front, const pp_field *field, const pp_size_slice *slice, int side,
                    piece *part) {
    const pp_slice_side *own = &slice->sides[side];
    int32_t begin = part->begin[side] = part->end[side], end = begin + 1;
    if (begin == own->samples) return false;
    if (own->robot != PP_NO_ROBOT) {
        int axis = front->member_of[own->robot];
        int32_t tile = field ? field->side[axis] : file_tile(slice, side),
                low = pp_sampled_position(own, begin);
        while (end < own->samples && pp_sampled_position(own, end) / tile == low / tile) end++;
        place_axis(field, axis, low, pp_sampled_position(own, end - 1), part);
    }
    part->end[side] = end;
    return true;
}

bool pp_read_sizes(const pp_result *result, const pp_size_slice *slice, pp_fault *fault) {
    const pp_front *front = &result->solution.front;
    const int group = front->factor_of[slice->sides[0].robot];
    const pp_factor *factor = &front->factors[group];
    const pp_field *field = result->store ? NULL : &result->solution.fields[group];
    piece part = {.axes = factor->robot_count};
    for (int a = 0; a < part.axes; a++)
        place_axis(field, a, slice->state[factor->robots[a]], slice->state[factor->robots[a]], &part);
    while (advance(front, field, slice, 0, &part))
        for (part.end[1] = 0; advance(front, field, slice, 1, &part);)
            if (!read_piece(result, slice, group, &part, fault)) return false;
    return true;
}
