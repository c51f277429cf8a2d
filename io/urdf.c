/* From a URDF's two flat lists, of links and of joints, to a tree. */
#include "io/urdf_parts.h"

#include "core/format.h"

#include <string.h>

enum { NONE = -1, MOST_SHOWN = 12 };

typedef const pp_element *element_ref;
typedef const pp_node *node_ref;

/* The links, or the joints, in the file's order. */
typedef struct {
    element_ref *elements;
    pp_names names;
} listing;

/* Links and joints go by their places in the listings. */
typedef struct {
    listing links, joints;
    int child[PP_MAX_LINKS];                                   /* by joint */
    int joint[PP_MAX_LINKS], parent[PP_MAX_LINKS];             /* by link */
    int first_child[PP_MAX_LINKS], next_sibling[PP_MAX_LINKS]; /* by link */
    int rank[PP_MAX_LINKS];                                    /* by link: its place in the arm */
} outline;

static const char *name_of(const listing *list, int index) { return list->names.nodes[index]->text; }

static bool check_document(pp_urdf_reader *in, const pp_element *root) {
    for (const pp_element *element = root; element; element = element->following)
        if (strncmp(element->name, "xacro:", 6) == 0)
            return pp_urdf_reject_xacro(in, element->place, element->name);
    if (strcmp(root->name, "robot") != 0)
        return pp_fail_at(in->fault, root->place,
                          "the file begins with <%.100s>, and a URDF with <robot>; convert it to URDF",
                          root->name);
    return pp_urdf_child(in, root, "link") != NULL;
}

static bool list_all(pp_urdf_reader *in, const pp_element *root, const char *kind, listing *list) {
    node_ref *names = pp_arena_alloc(&in->scratch, PP_MAX_LINKS, sizeof(node_ref), in->fault);
    if (!names ||
        !(list->elements = pp_arena_alloc(&in->scratch, PP_MAX_LINKS, sizeof(element_ref), in->fault)))
        return false;
    int count = 0;
    for (const pp_element *element = pp_xml_child(root, kind); element; element = pp_xml_next(element)) {
        if (count == PP_MAX_LINKS)
            return pp_fail_at(
                in->fault, element->place,
                "there are more %ss than the limit of %d; merge the links that are fixed together", kind,
                PP_MAX_LINKS);
        list->elements[count] = element;
        if (!(names[count++] = pp_urdf_text(in, element, "name"))) return false;
    }
    return pp_names_build(names, count, kind, &in->scratch, &list->names, in->fault);
}

/* As in <parent link="..."/>. */
static bool follow(pp_urdf_reader *in, const pp_element *joint, const char *role, const char *kind,
                   const listing *list, int *index) {
    const pp_element *reference = pp_urdf_child(in, joint, role);
    const pp_node *name = reference ? pp_urdf_text(in, reference, kind) : NULL;
    return name && pp_names_find(&list->names, name, kind, "the URDF", index, in->fault);
}

/* Follows `next` from `start` until it is in a cycle, and lists that. Returns the member listed first. */
static int describe_cycle(const listing *list, const int *next, int start, char *text, size_t size) {
    for (int k = 0; k < list->names.count; k++) start = next[start];
    int at = start, shown = 0;
    do pp_append(text, size, "'%.60s', ", name_of(list, at));
    while ((at = next[at]) != start && ++shown < MOST_SHOWN);
    pp_append(text, size, "%s'%.60s'", at == start ? "" : "..., ", name_of(list, start));
    return start;
}

static bool reject_cycle(pp_urdf_reader *in, const outline *tree, int start) {
    char cycle[900] = "";
    int link = describe_cycle(&tree->links, tree->parent, start, cycle, sizeof cycle);
    return pp_fail_at(
        in->fault, tree->joints.elements[tree->joint[link]]->place,
        "the links form a cycle, each the child of the next: %s; a URDF must be a tree, so remove "
        "one of their joints",
        cycle);
}

static bool connect_links(pp_urdf_reader *in, outline *tree) {
    for (int k = 0; k < tree->links.names.count; k++)
        tree->joint[k] = tree->parent[k] = tree->first_child[k] = tree->next_sibling[k] = tree->rank[k] =
            NONE;
    for (int j = 0; j < tree->joints.names.count; j++) {
        const pp_element *element = tree->joints.elements[j];
        int parent, child;
        if (!follow(in, element, "parent", "link", &tree->links, &parent) ||
            !follow(in, element, "child", "link", &tree->links, &child))
            return false;
        if (tree->joint[child] != NONE)
            return pp_fail_at(
                in->fault, element->place,
                "link '%s' has two parents, '%s' by joint '%s' and '%s' by joint '%s', which makes a "
                "cycle; a URDF must be a tree, so remove one",
                name_of(&tree->links, child), name_of(&tree->links, tree->parent[child]),
                name_of(&tree->joints, tree->joint[child]), name_of(&tree->links, parent),
                name_of(&tree->joints, j));
        tree->child[j] = child, tree->joint[child] = j, tree->parent[child] = parent;
    }
    for (int j = tree->joints.names.count - 1; j >= 0; j--) {
        int child = tree->child[j], *first = &tree->first_child[tree->parent[child]];
        tree->next_sibling[child] = *first;
        *first = child;
    }
    return true;
}

/* Depth first, with each link's children in the order of their joints. */
static bool rank_links(pp_urdf_reader *in, outline *tree) {
    int count = tree->links.names.count, root = NONE, ranked = 0;
    for (int k = 0; k < count; k++) {
        if (tree->parent[k] == NONE && root != NONE)
            return pp_fail_at(
                in->fault, tree->links.elements[k]->place,
                "links '%s' and '%s' are both roots: neither is the child of a joint; join them, "
                "or remove one",
                name_of(&tree->links, root), name_of(&tree->links, k));
        if (tree->parent[k] == NONE) root = k;
    }
    for (int link = root; link != NONE;) {
        tree->rank[link] = ranked++;
        int next = tree->first_child[link];
        for (; next == NONE && link != NONE; link = tree->parent[link]) next = tree->next_sibling[link];
        link = next;
    }
    for (int k = 0; k < count; k++)
        if (tree->rank[k] == NONE) return reject_cycle(in, tree, k);
    return true;
}

static bool keep_name(pp_urdf_reader *in, const listing *list, int index, const char **kept) {
    const char *name = name_of(list, index);
    return (*kept = pp_arena_text(&in->scene->scene->arena, name, strlen(name), in->fault)) != NULL;
}

static bool read_link(pp_urdf_reader *in, const outline *tree, int index, pp_link *link) {
    const pp_element *element = tree->links.elements[index];
    int joint = tree->joint[index];
    *link = (pp_link){.parent = joint == NONE ? NONE : tree->rank[tree->parent[index]],
                      .joint = {.name = "",
                                .place = element->place,
                                .origin = PP_SAME_FRAME,
                                .axis = {1, 0, 0},
                                .lower = -INFINITY,
                                .upper = INFINITY,
                                .effort = INFINITY,
                                .velocity = INFINITY,
                                .coordinate = PP_NO_COORDINATE,
                                .multiplier = 1}};
    return keep_name(in, &tree->links, index, &link->name) && pp_urdf_read_link(in, element, link) &&
           (joint == NONE || (keep_name(in, &tree->joints, joint, &link->joint.name) &&
                              pp_urdf_read_joint(in, tree->joints.elements[joint], &link->joint)));
}

/* Makes every mimic follow the head of its chain directly. */
static bool resolve_mimics(pp_urdf_reader *in, const outline *tree, pp_urdf *urdf) {
    int count = tree->joints.names.count, followed[PP_MAX_LINKS];
    pp_vec2 laws[PP_MAX_LINKS]; /* as written: the multiplier and the offset */
    for (int j = 0; j < count; j++) {
        const pp_joint *joint = &urdf->arm->links[tree->rank[tree->child[j]]].joint;
        followed[j] = NONE;
        laws[j] = (pp_vec2){joint->multiplier, joint->offset};
        if (joint->is_mimic &&
            !follow(in, tree->joints.elements[j], "mimic", "joint", &tree->joints, &followed[j]))
            return false;
    }
    for (int j = 0; j < count; j++) {
        int link = tree->rank[tree->child[j]], leader = j;
        pp_joint *joint = &urdf->arm->links[link].joint;
        for (int steps = 0; followed[leader] != NONE && steps < count; steps++) {
            leader = followed[leader];
            joint->offset += joint->multiplier * laws[leader].y;
            joint->multiplier *= laws[leader].x;
        }
        if (followed[leader] != NONE) {
            char loop[900] = "";
            leader = describe_cycle(&tree->joints, followed, leader, loop, sizeof loop);
            return pp_fail_at(in->fault, tree->joints.elements[leader]->place,
                              "the joints form a loop, each a mimic of the next: %s; remove one <mimic>",
                              loop);
        }
        if (!(fabs(joint->multiplier) <= PP_MAX_MAGNITUDE && fabs(joint->offset) <= PP_MAX_MAGNITUDE))
            return pp_fail_at(
                in->fault, joint->place,
                "the mimics that lead to joint '%s' multiply to over 1e9; correct their multipliers",
                joint->name);
        urdf->roles[link].leader = tree->rank[tree->child[leader]];
    }
    return true;
}

static bool read_robot(pp_urdf_reader *in, const pp_element *root, pp_urdf *urdf) {
    pp_arena *arena = &in->scene->scene->arena;
    outline *tree;
    if (!check_document(in, root) || !PP_NEW(&in->scratch, tree, 1, in->fault) ||
        !list_all(in, root, "link", &tree->links) || !list_all(in, root, "joint", &tree->joints) ||
        !connect_links(in, tree) || !rank_links(in, tree))
        return false;
    int count = tree->links.names.count;
    if (!PP_NEW(arena, urdf->arm, 1, in->fault) || !PP_NEW(arena, urdf->arm->links, count, in->fault) ||
        !PP_NEW(&in->scene->scratch, urdf->roles, count, in->fault))
        return false;
    urdf->arm->link_count = count;
    for (int k = 0; k < count; k++)
        if (!read_link(in, tree, k, &urdf->arm->links[tree->rank[k]])) return false;
    if (!resolve_mimics(in, tree, urdf)) return false;
    pp_urdf_find_tool(urdf);
    return true;
}

bool pp_read_urdf(pp_scene_reader *in, const pp_node *name, pp_urdf *urdf) {
    pp_urdf_reader reader = {.scene = in, .fault = in->fault};
    pp_source source;
    if (!pp_read_named_file(in, name, &source)) return false;
    for (size_t k = 1; k < in->sources.count; k++)
        if (in->sources.items[k].text == source.text) reader.owner = in->sources.items[k];
    urdf->file = source.name;
    const pp_element *root = pp_xml_parse(&source, &reader.scratch, in->fault);
    bool ok = root && read_robot(&reader, root, urdf);
    pp_arena_free(&reader.scratch);
    return ok;
}

int pp_urdf_find_joint(const pp_urdf *urdf, const char *name) {
    for (int k = 1; k < urdf->arm->link_count; k++)
        if (strcmp(urdf->arm->links[k].joint.name, name) == 0) return k;
    return NONE;
}
