/* URDF does not say where an arm ends and its gripper begins, so that is judged from the tree. */
#include "io/urdf_parts.h"

typedef struct {
    int body;         /* the first of the links that are fixed to it */
    int depth;        /* links before it */
    int above, below; /* free joints from the root to it, and on the longest way on from it */
    int branches;     /* of a body: joints on it that are free, or follow another on it */
    bool is_followed; /* by a mimic */
    bool is_on_finger;
} survey;

static void survey_links(const pp_urdf *urdf, survey *all) {
    const pp_link *links = urdf->arm->links;
    for (int k = 1; k < urdf->arm->link_count; k++) {
        const survey *parent = &all[links[k].parent];
        all[k].body = links[k].joint.kind == PP_JOINT_FIXED ? parent->body : k;
        all[k].depth = parent->depth + 1;
        all[k].above = parent->above + pp_joint_is_free(&links[k].joint);
    }
    for (int k = urdf->arm->link_count - 1; k > 0; k--) {
        survey *parent = &all[links[k].parent];
        int leader = urdf->roles[k].leader;
        parent->below = PP_MAX(parent->below, all[k].below + pp_joint_is_free(&links[k].joint));
        all[leader].is_followed |= leader != k;
        all[parent->body].branches += all[k].body == k && all[links[leader].parent].body == parent->body;
    }
}

/* Several short branches at the end of a longer chain. A torso with two arms has them the other way round. */
static bool is_hand(const survey *body) {
    return body->branches > 1 && body->above > 0 && (body->below == 1 || body->below < body->above);
}

void pp_urdf_find_tool(pp_urdf *urdf) {
    pp_arm *arm = urdf->arm;
    survey all[PP_MAX_LINKS] = {{0}};
    survey_links(urdf, all);
    for (int k = 1; k < arm->link_count; k++) {
        survey *own = &all[k];
        const survey *parent = &all[arm->links[k].parent], *tip = &all[arm->tip];
        own->is_on_finger = parent->is_on_finger || (own->body == k && is_hand(&all[parent->body]));
        urdf->roles[k].is_finger =
            own->is_on_finger || (own->is_followed && own->below == 0 && own->above > 1);
        if (!own->is_on_finger &&
            (own->above != tip->above ? own->above > tip->above : own->depth > tip->depth))
            arm->tip = k;
    }
    /* On a hand, the link that bears the fingers is a better guess than, say, a camera. */
    for (int k = 1; k < arm->link_count; k++) {
        int parent = arm->links[k].parent;
        if (all[k].is_on_finger && all[parent].body == all[arm->tip].body) arm->tip = parent;
    }
}
