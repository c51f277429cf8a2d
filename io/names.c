#include "io/names.h"

#include "core/format.h"
#include "io/node.h"

#include <string.h>

static bool is_name(const pp_node *node, const char *kind, pp_fault *fault) {
    char what[64];
    if (node->kind == PP_NODE_SCALAR) return true;
    pp_format(what, sizeof what, "the %s", kind);
    return pp_node_reject(node, what, node->kind == PP_NODE_NULL ? "a name; put it in quotes" : "a name",
                          fault);
}

static int by_text_then_index(const void *a, const void *b, void *nodes) {
    const pp_node *const *all = nodes;
    int x = *(const int *)a, y = *(const int *)b, order = strcmp(all[x]->text, all[y]->text);
    return order != 0 ? order : x - y;
}

bool pp_names_build(const pp_node *const *nodes, int count, const char *kind, pp_arena *arena,
                    pp_names *names, pp_fault *fault) {
    *names = (pp_names){.nodes = nodes, .count = count};
    if (!PP_NEW(arena, names->order, count, fault)) return false;
    for (int k = 0; k < count; k++) {
        if (!is_name(nodes[k], kind, fault)) return false;
        names->order[k] = k;
    }
    qsort_r(names->order, (size_t)count, sizeof(int), by_text_then_index, (void *)nodes);
    for (int k = 1; k < count; k++) {
        const pp_node *earlier = nodes[names->order[k - 1]], *later = nodes[names->order[k]];
        if (strcmp(earlier->text, later->text) == 0)
            return pp_fail_at(fault, later->place,
                              "the %s on line %d is already named '%s'; give each its own name", kind,
                              earlier->place.line, later->text);
    }
    return true;
}

bool pp_names_has(const pp_names *names, const char *text, int *index) {
    for (int low = 0, high = names->count; low < high;) {
        int middle = low + (high - low) / 2;
        *index = names->order[middle];
        int order = strcmp(names->nodes[*index]->text, text);
        if (order == 0) return true;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return false;
}

bool pp_names_find(const pp_names *names, const pp_node *name, const char *kind, const char *owner,
                   int *index, pp_fault *fault) {
    if (!is_name(name, kind, fault)) return false;
    if (pp_names_has(names, name->text, index)) return true;
    if (names->count == 0)
        return pp_fail_at(fault, name->place, "%s has no %s '%s', nor any other; add it", owner, kind,
                          name->text);
    const char *nearest = names->nodes[0]->text;
    for (int k = 1; k < names->count; k++)
        if (pp_edit_distance(name->text, names->nodes[k]->text) < pp_edit_distance(name->text, nearest))
            nearest = names->nodes[k]->text;
    return pp_fail_at(fault, name->place, "%s has no %s '%s'; did you mean '%s'?", owner, kind, name->text,
                      nearest);
}
