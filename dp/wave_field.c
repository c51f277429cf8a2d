/* "Parked" is no position, so in the field a parked robot is just at its goal. That state has the same label
 * too, as a rule: no loss means that the robot stays. But for a robot that can leave its goal at no cost it
 * may not. Then the sets with it parked are stored behind the state's own, where only `next` reaches them. */
#include "dp/wave_field.h"

#include "dp/tiling.h"
#include "dp/wave_policy.h"

#include <string.h>

typedef struct {
    pp_field_draft draft;
    pp_labels labels, later;
} scribe;

typedef struct {
    const pp_wave *wave;
    pp_field *field;
    scribe *scribes; /* by worker, made on first use */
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
static bool find_continuation(const pp_wave *wave, const pp_wave_step *step, pp_labels *later, uint32_t *next,
                              pp_fault *fault) {
    int32_t places[PP_MAX_AXES];
    size_t shown = step->state, words = (size_t)wave->layout.words;
    uint32_t parked = 0;
    for (int m = 0; m < wave->members; m++) {
        bool is_parked = wave->graphs[m].parks && step->arcs[m]->to == 0;
        places[m] = step->arcs[m]->to + is_parked;
        shown += is_parked ? wave->stride[m] : 0;
        parked |= (uint32_t)is_parked << m;
    }
    uint32_t loose = loose_members(wave, places);
    *next = 0;
    if (!loose && wave->kind[shown] == PP_STATE_UNHINDERED) return true;
    for (uint32_t subset = 0;; subset = next_subset(subset, loose)) {
        if (!pp_wave_labels(wave, with_parked(wave, shown, subset), later, fault)) return false;
        for (size_t at = 0; at < later->count; at += words, ++*next)
            if (subset == (parked & loose) &&
                memcmp(later->items + at, step->label, words * sizeof(uint64_t)) == 0)
                return true;
        if (subset == loose)
            return pp_fail(fault, PP_FAULT_SYSTEM, "internal error: a label has no continuation");
    }
}

static bool append_entries(const pp_wave *wave, size_t state, scribe *own, uint64_t *hash, pp_fault *fault) {
    pp_field_draft *draft = &own->draft;
    size_t words = (size_t)wave->layout.words;
    if (!pp_wave_labels(wave, state, &own->labels, fault) ||
        !pp_field_reserve(draft, own->labels.count / words, fault))
        return false;
    for (const uint64_t *label = own->labels.items; label && label < own->labels.items + own->labels.count;
         label += words) {
        pp_wave_step step;
        uint32_t next;
        if (!pp_wave_find_step(wave, state, label, &step, fault) ||
            !find_continuation(wave, &step, &own->later, &next, fault))
            return false;
        for (int m = 0; m < wave->members; m++) {
            const pp_track *track = wave->graphs[m].track;
            uint32_t move =
                (uint32_t)(step.arcs[m]->move - track->first_move[track->moves[step.arcs[m]->move].from]);
            uint32_t excess = (uint32_t)pp_wave_lane(&wave->layout, label, m);
            draft->excess.items[draft->excess.count++] = excess;
            draft->move.items[draft->move.count++] = move;
            *hash = (*hash + ((uint64_t)excess << 20) + ((uint64_t)next << 10) + move + 1) *
                    0x9E3779B97F4A7C15ULL;
        }
        draft->next.items[draft->next.count++] = next;
    }
    return true;
}

static bool transcribe_state(const pp_wave *wave, const int32_t *positions, size_t index, scribe *own,
                             pp_fault *fault) {
    pp_field_draft *draft = &own->draft;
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
    if (!append_entries(wave, state, own, &hash, fault)) return false;
    draft->count[index] = (uint32_t)(draft->next.count - first);
    for (uint32_t loose = loose_members(wave, values), subset = next_subset(0, loose); subset;
         subset = next_subset(subset, loose))
        if (!append_entries(wave, with_parked(wave, state, subset), own, &hash, fault)) return false;
    if (draft->count[index] > 0) draft->offset[index] = pp_field_share(draft, first, hash);
    return true;
}

static bool transcribe_block(void *data, const pp_task *task) {
    const transcription *job = data;
    pp_field *field = job->field;
    scribe *own = &job->scribes[task->worker];
    if (!own->draft.compressor && !pp_field_draft_init(&own->draft, field, task->fault)) return false;
    int32_t origin[PP_MAX_AXES], positions[PP_MAX_AXES];
    pp_field_block_origin(field, task->index, origin);
    memcpy(positions, origin, (size_t)field->axes * sizeof *origin);
    for (size_t index = 0; index < field->block_states; index++) {
        bool inside = true;
        for (int a = 0; a < field->axes; a++) inside &= positions[a] < field->size[a];
        if (inside && !transcribe_state(job->wave, positions, index, own, task->fault)) return false;
        for (int a = field->axes - 1; a >= 0 && ++positions[a] == origin[a] + field->side[a]; a--)
            positions[a] = origin[a];
    }
    return pp_field_store(field, task->index, &own->draft, task->control, task->fault);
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
        PP_ALLOC(job.scribes, control->threads, fault) &&
        pp_parallel_for(control, "packing the field", field->block_count, transcribe_block, &job, fault);
    for (int k = 0; job.scribes && k < control->threads; k++) {
        pp_field_draft_free(&job.scribes[k].draft);
        free(job.scribes[k].labels.items);
        free(job.scribes[k].later.items);
    }
    free(job.scribes);
    return ok && pp_field_finish(field, control, fault);
}
