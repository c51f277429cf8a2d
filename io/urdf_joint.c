#include "io/urdf_parts.h"

#include <string.h>

static bool read_axis(pp_urdf_reader *in, const pp_element *axis, pp_joint *joint) {
    if (!pp_urdf_vector(in, axis, "xyz", PP_ANY_SIGN, &joint->axis)) return false;
    double length = pp_norm3(joint->axis);
    if (length < 1 / PP_MAX_MAGNITUDE)
        return pp_fail_at(in->fault, axis->place,
                          "the axis of joint '%s' has no length; give a direction, such as xyz=\"0 0 1\"",
                          joint->name);
    joint->axis = pp_scale3(joint->axis, 1 / length);
    return true;
}

static bool read_bounds(pp_urdf_reader *in, const pp_element *limit, pp_joint *joint) {
    if (!pp_xml_attribute(limit, "lower") && !pp_xml_attribute(limit, "upper")) return true;
    joint->lower = joint->upper = 0;
    if (!pp_urdf_limit(in, limit, "lower", PP_ANY_SIGN, &joint->lower) ||
        !pp_urdf_limit(in, limit, "upper", PP_ANY_SIGN, &joint->upper))
        return false;
    return (joint->lower <= joint->upper && joint->lower < INFINITY && joint->upper > -INFINITY) ||
           pp_fail_at(in->fault, limit->place,
                      "joint '%s' has the lower limit %g and the upper limit %g, with no value between; "
                      "correct them",
                      joint->name, joint->lower, joint->upper);
}

/* Exporters write 0 for a limit that nobody filled in. */
static bool read_greatest(pp_urdf_reader *in, const pp_element *limit, const char *key, double *greatest) {
    bool ok = pp_urdf_limit(in, limit, key, PP_NOT_NEGATIVE, greatest);
    if (*greatest == 0) *greatest = INFINITY;
    return ok;
}

bool pp_urdf_read_joint(pp_urdf_reader *in, const pp_element *element, pp_joint *joint) {
    enum { REVOLUTE, CONTINUOUS, PRISMATIC, FIXED };
    static const char *const types[] = {"revolute", "continuous", "prismatic", "fixed", NULL};
    const pp_node *word = pp_urdf_text(in, element, "type");
    int type = FIXED;
    if (!word) return false;
    if (strcmp(word->text, "floating") == 0 || strcmp(word->text, "planar") == 0)
        return pp_fail_at(
            in->fault, element->place,
            "joint '%s' is %s, and a joint must have one value at most; make it fixed and place the "
            "arm with 'base', or write it as a chain of prismatic and revolute joints",
            joint->name, word->text);
    if (!pp_node_choice(word, "the type of <joint>", types, &type, in->fault) ||
        !pp_urdf_origin(in, element, &joint->origin))
        return false;
    joint->place = element->place;
    if (type == FIXED) return true;

    const pp_element *limit = pp_xml_child(element, "limit"), *mimic = pp_xml_child(element, "mimic");
    joint->kind = type == PRISMATIC ? PP_JOINT_PRISMATIC : PP_JOINT_REVOLUTE;
    joint->is_mimic = mimic != NULL;
    return read_axis(in, pp_xml_child(element, "axis"), joint) &&
           (type == CONTINUOUS || read_bounds(in, limit, joint)) &&
           read_greatest(in, limit, "effort", &joint->effort) &&
           read_greatest(in, limit, "velocity", &joint->velocity) &&
           pp_urdf_numbers(in, mimic, "multiplier", 1, PP_ANY_SIGN, &joint->multiplier) &&
           pp_urdf_numbers(in, mimic, "offset", 1, PP_ANY_SIGN, &joint->offset);
}
