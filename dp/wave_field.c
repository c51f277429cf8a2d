/* "Parked" is no position, so in the field a parked robot is just at its goal. That state has the same label
 * too, as a rule: no loss means that the robot stays. But for a robot that can leave its goal at no cost it
 * may not. Then the sets with it parked are stored behind the state's own, where only `next` reaches them. */
#include "dp/wave_field.h"

#include "dp/tiling.h"
#include "dp/wave_policy.h"

#include <string.h>

typedef struct {
    const pp_wave *wave;
    pp_field *field;
    pp_field_draft *drafts; /* by worker, made on first use */
} transcription;

/* The members, a bit each, that stand at their goal and can leave it for free. */
static uint32_t loose_members(const pp_wave *wave, const int32_t *places) {
    uint32_t loose = 0;
    for (int m = 0; m < wave->members; m++)
        loose |= (uint32_t)(wave->graphs[m].leaves_for_free && places[m] == 1) << m;
    return loose;
}

static size_t with_parked(const pp_wave *wave, size_t state, uint32_t parked) {
    for (; parked; parked &= parked - 1) state -= wave->stride[__builtin_ctz(parked)];
    return state;
}

/* The subset of `set` after `subset`; 0 after the last. */
static uint32_t next_subset(uint32_t subset, uint32_t set) { return (subset - set) & set; }

/* Which entry of the next state the step continues with. */
static uint32_t find_continuation(const pp_wave *wave, const pp_wave_step *step) {
    int32_t places[PP_MAX_AXES];
    size_t shown = step->state, next = 0;
    uint32_t parked = 0;
    for (int m = 0; m < wave->members; m++) {
        bool is_parked = wave->graphs[m].parks && step->arcs[m]->to == 0;
        places[m] = step->arcs[m]->to + is_parked;
        shown += is_parked ? wave->stride[m] : 0;
        parked |= (uint32_t)is_parked << m;
    }
    uint32_t loose = loose_members(wave, places);
    for (uint32_t subset = 0; subset != (parked & loose); subset = next_subset(subset, loose))
        next += pp_wave_labels(wave, with_parked(wave, shown, subset)).count;
    return (uint32_t)(next + (size_t)pp_wave_find_label(wave, with_parked(wave, shown, parked & loose),
                                                        step->label));
}

static bool append_entries(const pp_wave *wave, size_t state, pp_field_draft *draft, uint64_t *hash,
                           pp_fault *fault) {
    pp_labels set = pp_wave_labels(wave, state);
    if (!pp_field_reserve(draft, set.count, fault)) return false;
    for (const uint64_t *label = set.labels; set.count > 0; set.count--, label += wave->layout.words) {
        pp_wave_step step;
        if (!pp_wave_find_step(wave, state, label, &step, fault)) return false;
        uint32_t next = find_continuation(wave, &step);
        for (int m = 0; m < wave->members; m++) {
            const pp_track *track = wave->graphs[m].track;
            uint32_t move =
                (uint32_t)(step.arcs[m]->move - track->first_move[track->moves[step.arcs[m]->move].from]);
            uint64_t excess = pp_wave_lane(&wave->layout, label, m);
            draft->excess.items[draft->excess.count++] = excess;
            draft->move.items[draft->move.count++] = move;
            *hash = (*hash + (excess << 20) + ((uint64_t)next << 10) + move + 1) * 0x9E3779B97F4A7C15ULL;
        }
        draft->next.items[draft->next.count++] = next;
    }
    return true;
}

static bool transcribe_state(const pp_wave *wave, const int32_t *positions, size_t index,
                             pp_field_draft *draft, pp_fault *fault) {
    int32_t values[PP_MAX_AXES];
    size_t state, first = draft->next.count;
    if (!pp_wave_state(wave, positions, &state)) {
        for (int m = 0; m < wave->members; m++) values[m] = wave->graphs[m].track->first_move[positions[m]];
        draft->collision[index] = pp_wave_collides(wave, values, wave->members);
        return true;
    }
    if ((draft->collision[index] = wave->kind[state] == PP_STATE_OVERLAP)) return true;
    for (int m = 0; m < wave->members; m++) values[m] = wave->graphs[m].place_of[positions[m]];
    uint64_t hash = 0;
    if (!append_entries(wave, state, draft, &hash, fault)) return false;
    draft->count[index] = (uint32_t)(draft->next.count - first);
    for (uint32_t loose = loose_members(wave, values), subset = next_subset(0, loose); subset;
         subset = next_subset(subset, loose))
        if (!append_entries(wave, with_parked(wave, state, subset), draft, &hash, fault)) return false;
    if (draft->count[index] > 0) draft->offset[index] = pp_field_share(draft, first, hash);
    return true;
}

static bool transcribe_block(void *data, const pp_task *task) {
    const transcription *job = data;
    pp_field *field = job->field;
    pp_field_draft *draft = &job->drafts[task->worker];
    if (!draft->compressor && !pp_field_draft_init(draft, field, task->fault)) return false;
    int32_t origin[PP_MAX_AXES], positions[PP_MAX_AXES];
    pp_field_block_origin(field, task->index, origin);
    memcpy(positions, origin, (size_t)field->axes * sizeof *origin);
    for (size_t index = 0; index < field->block_states; index++) {
        bool inside = true;
        for (int a = 0; a < field->axes; a++) inside &= positions[a] < field->size[a];
        if (inside && !transcribe_state(job->wave, positions, index, draft, task->fault)) return false;
        for (int a = field->axes - 1; a >= 0 && ++positions[a] == origin[a] + field->side[a]; a--)
            positions[a] = origin[a];
    }
    return pp_field_store(field, task->index, draft, task->control, task->fault);
}

bool pp_wave_to_field(const pp_wave *wave, pp_control *control, pp_field *field, pp_fault *fault) {
    int32_t sizes[PP_MAX_AXES], sides[PP_MAX_AXES];
    for (int m = 0; m < wave->members; m++) sizes[m] = wave->graphs[m].track->position_count;
    pp_tiling tiling;
    pp_tiling_init(&tiling, wave->members, sizes, 0);
    for (int m = 0; m < wave->members; m++) sides[m] = tiling.side[tiling.member[m]];
    transcription job = {.wave = wave, .field = field};
    bool ok =
        pp_field_init(field, wave->members, sizes, sides, fault) &&
        PP_ALLOC(job.drafts, control->threads, fault) &&
        pp_parallel_for(control, "packing the field", field->block_count, transcribe_block, &job, fault);
    for (int k = 0; job.drafts && k < control->threads; k++) pp_field_draft_free(&job.drafts[k]);
    free(job.drafts);
    return ok && pp_field_finish(field, control, fault);
}
