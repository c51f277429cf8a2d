/* COLLADA. Assimp 5.2 crashes or hangs on many a damaged file, and drops what it cannot resolve. So it never
 * sees the user's file, only a checked copy of what has a shape: positions, faces, nodes and the unit. The
 * copy names no other file, and no up axis, which ROS ignores too. */
#include "io/mesh_assimp.h"

#include "core/format.h"
#include "core/module.h"
#include "io/mesh_dae.h"

#include <string.h>

enum { MOST_SCENE_ELEMENTS = 200000, SPARE_CHARACTERS = 32 << 20 };

typedef struct {
    pp_dae dae;
    PP_LIST(char) text;
    bool is_out_of_memory;
    PP_LIST(pp_dae_entry) geometries; /* those that the scene shows; the copy numbers them from 1 */
    size_t *geometry_ids;             /* by entry; 0 for other elements */
    size_t scene_elements, characters_read, faces;
    pp_numbers numbers;
    pp_fault *fault;
} copier;

PP_PRINTF(2, 3) static void put(copier *out, const char *format, ...) {
    const size_t longest = 512;
    if ((out->is_out_of_memory = out->is_out_of_memory || !PP_RESERVE(out->text, longest, out->fault)))
        return;
    va_list values;
    va_start(values, format);
    pp_vformat(out->text.items + out->text.count, longest, format, values);
    va_end(values);
    out->text.count += strlen(out->text.items + out->text.count);
}

static bool is(const pp_element *element, const char *name) { return strcmp(element->name, name) == 0; }

/* Instances and shared arrays make a small file long to read. */
static bool read_numbers(copier *out, const pp_element *element) {
    if ((out->characters_read += strlen(element->text.text)) > 4 * out->dae.size + SPARE_CHARACTERS)
        return pp_fail_at(out->fault, element->place,
                          "this <%s> is used too many times over; export the mesh as one geometry",
                          element->name);
    return pp_dae_numbers(&out->dae, element, &out->numbers);
}

static bool check_count(const copier *out, const pp_element *element, size_t found, size_t expected) {
    return found == expected || pp_fail_at(out->fault, element->place, "<%s> holds %zu values; expected %zu",
                                           element->name, found, expected);
}

/* ---- Geometry ---- */

static const pp_element *find_input(const copier *out, const pp_element *parent, const char *semantic) {
    for (const pp_element *input = pp_xml_child(parent, "input"); input; input = pp_xml_next(input)) {
        const pp_node *own = pp_xml_attribute(input, "semantic");
        if (own && strcmp(own->text, semantic) == 0) return input;
    }
    if (parent) pp_fault_set_at(out->fault, parent->place, "<%s> has no %s input", parent->name, semantic);
    return NULL;
}

/* Where x, y and z lie within a stride: a parameter without a name is a gap. */
static bool find_columns(const copier *out, const pp_element *accessor, size_t stride, size_t columns[3]) {
    int found = 0;
    const pp_element *param = pp_xml_child(accessor, "param");
    for (size_t column = 0; param && column < stride && found < 3; param = pp_xml_next(param), column++)
        if (pp_xml_attribute(param, "name")) columns[found++] = column;
    return found == 3 || pp_fail_at(out->fault, accessor->place,
                                    "the <accessor> gives a position %d of its 3 coordinates", found);
}

static bool copy_positions(copier *out, const pp_element *mesh, size_t id, size_t *count) {
    const pp_dae *dae = &out->dae;
    const pp_element *input = find_input(out, pp_dae_need(dae, mesh, "vertices"), "POSITION"),
                     *source = pp_dae_follow(dae, input, "source", "source"),
                     *accessor = pp_dae_need(dae, pp_dae_need(dae, source, "technique_common"), "accessor"),
                     *array = pp_dae_follow(dae, accessor, "source", "float_array");
    if (!array || !read_numbers(out, array)) return false;
    size_t size = out->numbers.count, offset = 0, stride = 1, columns[3];
    if (!pp_dae_whole(dae, array, "count", &size) || !check_count(out, array, out->numbers.count, size) ||
        !pp_dae_whole(dae, accessor, "count", count) || !pp_dae_whole(dae, accessor, "offset", &offset) ||
        !pp_dae_whole(dae, accessor, "stride", &stride) || !find_columns(out, accessor, stride, columns))
        return false;
    if (*count > 0 && offset + (*count - 1) * stride + columns[2] >= size)
        return pp_fail_at(out->fault, accessor->place,
                          "the <accessor> counts %zu positions, but its array holds only %zu values", *count,
                          size);
    put(out, "<source id='s%zu'><float_array id='a%zu' count='%zu'>", id, id, 3 * *count);
    for (size_t k = 0; k < 3 * *count; k++)
        put(out, "%.9g ", (float)out->numbers.items[offset + k / 3 * stride + columns[k % 3]]);
    put(out,
        "</float_array><technique_common><accessor source='#a%zu' count='%zu' stride='3'>"
        "<param name='X' type='float'/><param name='Y' type='float'/><param name='Z' type='float'/>"
        "</accessor></technique_common></source>"
        "<vertices id='v%zu'><input semantic='POSITION' source='#s%zu'/></vertices>",
        id, *count, id, id);
    return true;
}

/* A <triangles> element or the like. Each corner has `stride` indices, and its position's is at `offset`. */
typedef struct {
    const pp_element *element;
    size_t geometry, position_count;
    size_t offset, stride;
} face_list;

/* Leaves the indices of the corners' positions in the copier's numbers. */
static bool read_corners(copier *out, const face_list *list, const pp_element *p) {
    if (!p || !read_numbers(out, p)) return false;
    pp_numbers *numbers = &out->numbers;
    if (numbers->count % list->stride != 0)
        return pp_fail_at(out->fault, p->place, "<p> holds %zu values; expected %zu for each corner",
                          numbers->count, list->stride);
    numbers->count /= list->stride;
    for (size_t k = 0; k < numbers->count; k++) {
        double index = numbers->items[k] = numbers->items[k * list->stride + list->offset];
        if (index < 0 || index >= (double)list->position_count || index != floor(index))
            return pp_fail_at(out->fault, p->place,
                              "vertex %.10g is out of range: there are %zu, counted from 0", index,
                              list->position_count);
    }
    return true;
}

static void open_list(copier *out, const face_list *list, const char *name, size_t count) {
    put(out, "<%s count='%zu'><input semantic='VERTEX' source='#v%zu' offset='0'/>", name, count,
        list->geometry);
    out->faces += count;
}

static void put_integers(copier *out, const char *name) {
    put(out, "<%s>", name);
    for (size_t k = 0; k < out->numbers.count; k++) put(out, "%d ", (int)out->numbers.items[k]);
    put(out, "</%s>", name);
}

static bool reject_face(const copier *out, const pp_element *element, double corners) {
    return pp_fail_at(out->fault, element->place, "a face has %.10g corners; expected 3 or more", corners);
}

/* <triangles> and <polylist> have all their faces in one <p>. */
static bool copy_packed(copier *out, const face_list *list, size_t count) {
    const char *name = list->element->name;
    size_t corners = 3 * count;
    open_list(out, list, name, count);
    if (is(list->element, "polylist")) {
        const pp_element *sizes = pp_dae_need(&out->dae, list->element, "vcount");
        if (!sizes || !read_numbers(out, sizes) || !check_count(out, sizes, out->numbers.count, count))
            return false;
        for (size_t k = 0; k < count; k++) {
            double size = out->numbers.items[k];
            if (size < 3 || size != floor(size)) return reject_face(out, sizes, size);
            corners += (size_t)size - 3;
        }
        put_integers(out, "vcount");
    }
    const pp_element *p = pp_dae_need(&out->dae, list->element, "p");
    if (!read_corners(out, list, p)) return false;
    if (out->numbers.count != corners || pp_xml_next(p))
        return pp_fail_at(out->fault, p->place, "<%s> counts %zu corners, but %s %zu", name, corners,
                          pp_xml_next(p) ? "has more than one <p>; the first holds" : "its <p> holds",
                          out->numbers.count);
    put_integers(out, "p");
    put(out, "</%s>", name);
    return true;
}

/* The other kinds have a <p> for each polygon, strip or fan. A polygon's holes are left out. */
static bool copy_separate(copier *out, const face_list *list) {
    bool is_fan = is(list->element, "trifans"); /* which Assimp would take for one flat polygon */
    const char *name = is_fan ? "tristrips" : list->element->name;
    size_t count = 0;
    for (const pp_element *child = list->element->first_child; child; child = child->next_sibling)
        count += is(child, "p") || is(child, "ph");
    open_list(out, list, name, count);
    for (const pp_element *child = list->element->first_child; child; child = child->next_sibling) {
        if (!is(child, "p") && !is(child, "ph")) continue;
        if (!read_corners(out, list, is(child, "p") ? child : pp_dae_need(&out->dae, child, "p")))
            return false;
        if (out->numbers.count < 3) return reject_face(out, child, (double)out->numbers.count);
        const double *corners = out->numbers.items;
        for (size_t k = 2; is_fan && k < out->numbers.count; k++)
            put(out, "<p>%d %d %d</p>", (int)corners[0], (int)corners[k - 1], (int)corners[k]);
        if (!is_fan) put_integers(out, "p");
    }
    put(out, "</%s>", name);
    return true;
}

static bool copy_faces(copier *out, face_list list) {
    const pp_element *element = list.element;
    bool is_packed = is(element, "triangles") || is(element, "polylist");
    if (!is_packed && !is(element, "polygons") && !is(element, "tristrips") && !is(element, "trifans"))
        return true;
    const pp_element *vertex = find_input(out, element, "VERTEX"), *p = pp_xml_child(element, "p");
    size_t count = 0;
    if (!vertex || !pp_dae_whole(&out->dae, element, "count", &count)) return false;
    for (const pp_element *input = pp_xml_child(element, "input"); input; input = pp_xml_next(input)) {
        size_t offset = 0;
        if (!pp_dae_whole(&out->dae, input, "offset", &offset)) return false;
        if (input == vertex) list.offset = offset;
        list.stride = PP_MAX(list.stride, offset + 1);
    }
    if (count == 0) return !p || (read_numbers(out, p) && check_count(out, p, out->numbers.count, 0));
    return is_packed ? copy_packed(out, &list, count) : copy_separate(out, &list);
}

static bool copy_geometry(copier *out, size_t id) {
    const pp_element *geometry = out->geometries.items[id - 1].element;
    if (pp_xml_child(geometry, "spline")) return true;
    const pp_element *mesh = pp_dae_need(&out->dae, geometry, "mesh");
    face_list list = {.geometry = id, .stride = 1};
    put(out, "<geometry id='g%zu'><mesh>", id);
    if (!mesh || !copy_positions(out, mesh, id, &list.position_count)) return false;
    for (list.element = mesh->first_child; list.element; list.element = list.element->next_sibling)
        if (!copy_faces(out, list)) return false;
    put(out, "</mesh></geometry>");
    return true;
}

/* ---- The scene ---- */

static bool copy_transform(copier *out, const pp_element *element, size_t count) {
    if (!read_numbers(out, element) || !check_count(out, element, out->numbers.count, count)) return false;
    double *values = out->numbers.items;
    if (is(element, "rotate")) { /* Assimp takes its axis to be of length 1 */
        double length = pp_norm3((pp_vec3){values[0], values[1], values[2]});
        if (length == 0) return true;
        for (int k = 0; k < 3; k++) values[k] /= length;
    }
    put(out, "<%s>", element->name);
    for (size_t k = 0; k < count; k++) put(out, "%.9g ", (float)values[k]);
    put(out, "</%s>", element->name);
    return true;
}

/* In a node of its own, which makes it an object. */
static bool copy_instance(copier *out, const pp_element *instance) {
    const pp_element *geometry = pp_dae_follow(&out->dae, instance, "url", "geometry");
    if (!geometry) return false;
    const pp_dae_entry *entry = pp_dae_entry_of(&out->dae, geometry);
    size_t *id = &out->geometry_ids[entry - out->dae.by_element];
    if (*id == 0) {
        if (!PP_PUSH(out->geometries, *entry, out->fault)) return false;
        *id = out->geometries.count;
    }
    put(out, "<node><instance_geometry url='#g%zu'/></node>", *id);
    return true;
}

static bool copy_node(copier *out, const pp_element *node, int depth);

static bool copy_member(copier *out, const pp_element *element, int depth) {
    static const struct {
        const char *name;
        size_t count;
    } transforms[] = {{"matrix", 16}, {"translate", 3}, {"rotate", 4}, {"scale", 3}, {"lookat", 9}};
    for (size_t k = 0; k < PP_COUNT_OF(transforms); k++)
        if (is(element, transforms[k].name)) return copy_transform(out, element, transforms[k].count);
    if (is(element, "node")) return copy_node(out, element, depth + 1);
    if (is(element, "instance_node"))
        return copy_node(out, pp_dae_follow(&out->dae, element, "url", "node"), depth + 1);
    if (is(element, "instance_geometry")) return copy_instance(out, element);
    return (!is(element, "skew") && !is(element, "instance_controller")) ||
           pp_fail_at(out->fault, element->place,
                      "<%s> is not read; export the mesh with its transforms and modifiers applied",
                      element->name);
}

static bool copy_node(copier *out, const pp_element *node, int depth) {
    if (!node) return false;
    if (depth > PP_MAX_NESTING)
        return pp_fail_at(out->fault, node->place, "nodes are nested more than %d deep, or one holds itself",
                          PP_MAX_NESTING);
    put(out, "<node>");
    for (const pp_element *child = node->first_child; child; child = child->next_sibling) {
        if (++out->scene_elements > MOST_SCENE_ELEMENTS)
            return pp_fail_at(
                out->fault, child->place,
                "with its instances the scene has more than the limit of %d elements; simplify it",
                MOST_SCENE_ELEMENTS);
        if (!copy_member(out, child, depth)) return false;
    }
    put(out, "</node>");
    return true;
}

static bool copy_unit(copier *out) {
    const pp_node *unit =
        pp_xml_attribute(pp_xml_child(pp_xml_child(out->dae.root, "asset"), "unit"), "meter");
    double metres = 1;
    if (unit && (!pp_dae_number(unit->text, strlen(unit->text), &metres) || metres <= 0))
        return pp_fail_at(out->fault, unit->place, "<unit> has meter=\"%s\"; expected a number above 0",
                          unit->text);
    put(out, "<asset><unit meter='%.9g'/></asset>", (float)metres);
    return true;
}

static bool copy_document(copier *out) {
    const pp_dae *dae = &out->dae;
    const pp_element *shown = pp_dae_need(dae, pp_dae_need(dae, dae->root, "scene"), "instance_visual_scene"),
                     *scene = pp_dae_follow(dae, shown, "url", "visual_scene");
    put(out, "<COLLADA version='1.4.1'>");
    if (!scene || !copy_unit(out)) return false;
    put(out, "<library_visual_scenes><visual_scene id='all'>");
    if (!copy_node(out, scene, 0)) return false;
    put(out, "</visual_scene></library_visual_scenes><library_geometries>");
    for (size_t id = 1; id <= out->geometries.count; id++)
        if (!copy_geometry(out, id)) return false;
    put(out, "</library_geometries><scene><instance_visual_scene url='#all'/></scene></COLLADA>");
    return !out->is_out_of_memory;
}

bool pp_read_collada(const pp_source *file, pp_soup *soup, pp_arena *scratch) {
    copier out = {.fault = soup->fault};
    pp_source text;
    bool ok = pp_text_decode(file->name, file->text, file->size, scratch, &text, soup->fault) &&
              pp_dae_parse(&text, &out.dae, scratch, soup->fault) &&
              PP_NEW(scratch, out.geometry_ids, out.dae.element_count, soup->fault) && copy_document(&out);
    free(out.geometries.items);
    free(out.numbers.items);
    if (ok && out.faces > 0) {
        const pp_assimp_functions *assimp = pp_module_load("assimp", soup->fault);
        ok = assimp && assimp->read_collada(out.text.items, out.text.count, soup);
    }
    free(out.text.items);
    return ok;
}
