/* From loose triangles to parts. A piece is what hangs together within one object. A closed piece is a part.
 * Open pieces that nearly touch are taken for patches of one surface, and make one part together: their own
 * hulls would leave its inside uncovered. */
#include "io/mesh_soup.h"

#include "core/integers.h"
#include "io/mesh.h"

#include <string.h>

/* The widest crack between patches, as a share of the diagonal of the mesh's bounding box. */
#define CRACK 1e-3

typedef struct {
    pp_mesh_box box;
    /* The hashes of its edges and of its triangles, combined so that whatever comes twice drops out. */
    uint64_t odd_edges, odd_triangles;
} piece;

/* The finalizer of SplitMix64. */
static uint64_t mix(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9u;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBu;
    return x ^ (x >> 31);
}

static void toggle_triangle(piece *p, const int32_t corners[3]) {
    uint64_t all = 0;
    for (int k = 0; k < 3; k++) {
        int32_t a = corners[k], b = corners[(k + 1) % 3];
        if (a != b) p->odd_edges ^= mix((uint64_t)PP_MAX(a, b) << 32 | (uint64_t)PP_MIN(a, b));
        all += mix((uint64_t)a + 1);
    }
    p->odd_triangles ^= mix(all);
}

/* Two-sided materials are exported with every triangle twice. That pairs all edges, but encloses nothing. */
static bool is_closed(const piece *p) { return p->odd_edges == 0 && p->odd_triangles != 0; }

typedef struct {
    uint64_t bits[3], object;
} vertex_key;

/* Gives each object vertices of its own, one for each position that it uses. */
static bool weld(pp_soup *soup) {
    size_t slot_count = 4, most = 3 * soup->facets.count;
    while (slot_count < most + most / 2) slot_count *= 2;
    int32_t *slots = NULL; /* 1 + the index of a key; 0 if empty */
    PP_LIST(vertex_key) keys = {0};
    bool ok = PP_ALLOC(slots, slot_count, soup->fault) && PP_RESERVE(keys, 1, soup->fault);
    for (size_t k = 0; ok && k < most; k++) {
        pp_facet *facet = &soup->facets.items[k / 3];
        vertex_key key = {.object = (uint64_t)facet->object};
        memcpy(key.bits, &soup->vertices.items[facet->corners[k % 3]], sizeof key.bits);
        size_t at = mix(key.bits[0] ^ mix(key.bits[1] ^ mix(key.bits[2] ^ mix(key.object))));
        while (slots[at &= slot_count - 1] && memcmp(&keys.items[slots[at] - 1], &key, sizeof key) != 0) at++;
        if (!slots[at] && (ok = PP_PUSH(keys, key, soup->fault))) slots[at] = (int32_t)keys.count;
        facet->corners[k % 3] = slots[at] - 1;
    }
    soup->vertices.count = 0;
    ok = ok && PP_RESERVE(soup->vertices, keys.count, soup->fault);
    for (size_t k = 0; ok && k < keys.count; k++)
        memcpy(&soup->vertices.items[soup->vertices.count++], keys.items[k].bits, sizeof(pp_vec3));
    free(slots);
    free(keys.items);
    return ok;
}

static int *new_sets(int count, pp_arena *scratch, pp_fault *fault) {
    int *parent;
    if (!PP_NEW(scratch, parent, count, fault)) return NULL;
    for (int k = 0; k < count; k++) parent[k] = k;
    return parent;
}

/* Replaces each item's parent by the number of its set. Returns how many sets there are. */
static int number_sets(int *parent, int count) {
    int sets = 0;
    for (int k = 0; k < count; k++) parent[k] = parent[k] == k ? sets++ : parent[parent[k]];
    return sets;
}

/* Makes each piece an object. */
static piece *find_pieces(pp_soup *soup, int *count, pp_arena *scratch) {
    pp_facet *facets = soup->facets.items, *end = facets + soup->facets.count;
    int *sets = new_sets((int)soup->vertices.count, scratch, soup->fault);
    if (!sets) return NULL;
    for (const pp_facet *facet = facets; facet < end; facet++)
        for (int k = 1; k < 3; k++) pp_unite(sets, facet->corners[0], facet->corners[k]);
    *count = number_sets(sets, (int)soup->vertices.count);
    piece *pieces;
    if (!PP_NEW(scratch, pieces, *count, soup->fault)) return NULL;
    for (int k = 0; k < *count; k++) pieces[k].box = PP_EMPTY_MESH_BOX;
    for (size_t k = 0; k < soup->vertices.count; k++)
        pp_mesh_box_add(&pieces[sets[k]].box, soup->vertices.items[k]);
    for (pp_facet *facet = facets; facet < end; facet++) {
        facet->object = sets[facet->corners[0]];
        toggle_triangle(&pieces[facet->object], facet->corners);
    }
    return pieces;
}

typedef struct {
    pp_mesh_box box;
    int piece;
} patch;

static int by_low_x(const void *first, const void *second) {
    const patch *a = first, *b = second;
    return a->box.low.x != b->box.low.x ? (a->box.low.x < b->box.low.x ? -1 : 1) : a->piece - b->piece;
}

static void grow_box(pp_mesh_box *box, const pp_mesh_box *other) {
    pp_mesh_box_add(box, other->low);
    pp_mesh_box_add(box, other->high);
}

static bool reject_part_count(const pp_soup *soup) {
    return pp_fail_at(soup->fault, (pp_place){soup->file, 0},
                      "the mesh has more than the limit of %d separate parts; simplify it",
                      PP_MAX_MESH_PARTS);
}

/* Sweeps along x. Patches that are joined go on as one box, so that few are in view at any time. */
static bool join_patches(const pp_soup *soup, const piece *pieces, int count, int *sets, pp_arena *scratch) {
    patch *patches;
    if (!PP_NEW(scratch, patches, count, soup->fault)) return false;
    pp_mesh_box all = PP_EMPTY_MESH_BOX;
    int patch_count = 0, in_view = 0;
    for (int k = 0; k < count; k++) {
        grow_box(&all, &pieces[k].box);
        if (!is_closed(&pieces[k])) patches[patch_count++] = (patch){pieces[k].box, k};
    }
    double crack = CRACK * pp_norm3(pp_sub3(all.high, all.low));
    qsort(patches, (size_t)patch_count, sizeof *patches, by_low_x);
    for (int next = 0; next < patch_count; next++) {
        patch joined = patches[next];
        const pp_mesh_box own = joined.box;
        int kept = 0;
        for (const patch *other = patches; other < patches + in_view; other++) {
            pp_vec3 ahead = pp_sub3(own.low, other->box.high), behind = pp_sub3(other->box.low, own.high);
            if (ahead.x > crack) continue;
            if (pp_most(pp_most(ahead.y, behind.y), pp_most(ahead.z, behind.z)) > crack) {
                patches[kept++] = *other;
            } else {
                pp_unite(sets, joined.piece, other->piece);
                grow_box(&joined.box, &other->box);
            }
        }
        patches[kept] = joined;
        if ((in_view = kept + 1) > PP_MAX_MESH_PARTS) return reject_part_count(soup);
    }
    return true;
}

static void sort_corners(const int32_t corners[3], int32_t sorted[3]) {
    sorted[0] = PP_MIN(PP_MIN(corners[0], corners[1]), corners[2]);
    sorted[2] = PP_MAX(PP_MAX(corners[0], corners[1]), corners[2]);
    sorted[1] = corners[0] + corners[1] + corners[2] - sorted[0] - sorted[2];
}

static int by_corners(const void *first, const void *second) {
    int32_t a[3], b[3];
    sort_corners(first, a);
    sort_corners(second, b);
    return a[0] != b[0] ? a[0] - b[0] : a[1] != b[1] ? a[1] - b[1] : a[2] - b[2];
}

static piece survey(const pp_surface *surface) {
    piece whole = {0};
    for (int k = 0; k < surface->triangle_count; k++) toggle_triangle(&whole, surface->triangles[k]);
    return whole;
}

static void drop_second_sides(pp_surface *surface) {
    qsort(surface->triangles, (size_t)surface->triangle_count, sizeof *surface->triangles, by_corners);
    surface->triangle_count /= 2;
    for (int k = 1; k < surface->triangle_count; k++)
        memcpy(surface->triangles[k], surface->triangles[2 * k], sizeof *surface->triangles);
}

/* Makes each object a part. */
static bool gather(const pp_soup *soup, pp_mesh *mesh, pp_arena *arena, pp_arena *scratch) {
    const pp_facet *facets = soup->facets.items, *end = facets + soup->facets.count;
    int32_t *numbers; /* by vertex: 1 + its index in its part */
    if (!PP_NEW(arena, mesh->parts, mesh->part_count, soup->fault) ||
        !PP_NEW(scratch, numbers, soup->vertices.count, soup->fault))
        return false;
    for (const pp_facet *facet = facets; facet < end; facet++) {
        pp_surface *surface = &mesh->parts[facet->object].surface;
        surface->triangle_count++;
        for (int k = 0; k < 3; k++)
            if (!numbers[facet->corners[k]]) numbers[facet->corners[k]] = ++surface->vertex_count;
    }
    for (pp_mesh_part *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        if (!PP_NEW(arena, part->surface.vertices, part->surface.vertex_count, soup->fault) ||
            !PP_NEW(arena, part->surface.triangles, part->surface.triangle_count, soup->fault))
            return false;
        part->surface.triangle_count = 0;
    }
    for (const pp_facet *facet = facets; facet < end; facet++) {
        pp_surface *surface = &mesh->parts[facet->object].surface;
        int32_t *triangle = surface->triangles[surface->triangle_count++];
        for (int k = 0; k < 3; k++) {
            triangle[k] = numbers[facet->corners[k]] - 1;
            surface->vertices[triangle[k]] = soup->vertices.items[facet->corners[k]];
        }
    }
    for (pp_mesh_part *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        if (survey(&part->surface).odd_triangles == 0) drop_second_sides(&part->surface);
        part->is_closed = survey(&part->surface).odd_edges == 0;
    }
    return true;
}

bool pp_soup_divide(pp_soup *soup, pp_mesh *mesh, pp_arena *arena, pp_arena *scratch) {
    int piece_count, *sets;
    const piece *pieces = weld(soup) ? find_pieces(soup, &piece_count, scratch) : NULL;
    if (!pieces || !(sets = new_sets(piece_count, scratch, soup->fault)) ||
        !join_patches(soup, pieces, piece_count, sets, scratch))
        return false;
    if ((mesh->part_count = number_sets(sets, piece_count)) > PP_MAX_MESH_PARTS)
        return reject_part_count(soup);
    for (size_t k = 0; k < soup->facets.count; k++)
        soup->facets.items[k].object = sets[soup->facets.items[k].object];
    return (mesh->part_count == piece_count || weld(soup)) && gather(soup, mesh, arena, scratch);
}
