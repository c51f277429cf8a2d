#include "io/urdf_parts.h"

#include "core/format.h"

#include <string.h>
#include <strings.h>

#define SPACES " \t\n\r"

bool pp_urdf_reject_xacro(pp_urdf_reader *in, pp_place place, const char *evidence) {
    return pp_fail_at(
        in->fault, place,
        "'%.100s' is xacro, not plain URDF; expand the file with 'xacro %s > robot.urdf' (in ROS 2, "
        "'ros2 run xacro xacro ...'), and name the result in the scene",
        evidence, place.file);
}

static bool is_expanded(pp_urdf_reader *in, const pp_node *value) {
    return (!strstr(value->text, "${") && !strstr(value->text, "$(")) ||
           pp_urdf_reject_xacro(in, value->place, value->text);
}

const pp_element *pp_urdf_child(pp_urdf_reader *in, const pp_element *element, const char *name) {
    const pp_element *child = pp_xml_child(element, name);
    if (!child) pp_fault_set_at(in->fault, element->place, "<%s> has no <%s>; add it", element->name, name);
    return child;
}

const pp_node *pp_urdf_text(pp_urdf_reader *in, const pp_element *element, const char *key) {
    const pp_node *value = pp_xml_attribute(element, key);
    if (value && *value->text) return is_expanded(in, value) ? value : NULL;
    pp_fault_set_at(in->fault, element->place, "<%s> has no '%s'; add it", element->name, key);
    return NULL;
}

static bool reject(pp_urdf_reader *in, const pp_element *element, const char *key, const char *expected) {
    const pp_node *value = pp_xml_attribute(element, key);
    char what[64];
    pp_format(what, sizeof what, "the %s of <%s>", key, element->name);
    return is_expanded(in, value) && pp_node_reject(value, what, expected, in->fault);
}

/* True if the text is exactly `count` numbers with spaces between them. */
static bool parse_numbers(const char *text, int count, double *out) {
    for (int k = 0; k < count; k++) {
        char word[128];
        text += strspn(text, SPACES);
        size_t length = strcspn(text, SPACES);
        if (length >= sizeof word) return false;
        pp_format(word, sizeof word, "%.*s", (int)length, text);
        if (!pp_parse_number(word, &out[k])) return false;
        text += length;
    }
    return text[strspn(text, SPACES)] == '\0';
}

bool pp_urdf_numbers(pp_urdf_reader *in, const pp_element *element, const char *key, int count, pp_sign sign,
                     double *out) {
    const pp_node *value = pp_xml_attribute(element, key);
    if (!value) return true;
    if (!parse_numbers(value->text, count, out))
        return reject(in, element, key,
                      count > 1 ? "three numbers with decimal points, and spaces between them"
                                : "a finite number with a decimal point");
    for (int k = 0; k < count; k++) {
        if (sign == PP_NOT_NEGATIVE && out[k] < 0) return reject(in, element, key, "0 or more");
        if (fabs(out[k]) > PP_MAX_MAGNITUDE)
            return reject(in, element, key, "at most 1e9, in metres, kilograms or radians");
    }
    return true;
}

bool pp_urdf_vector(pp_urdf_reader *in, const pp_element *element, const char *key, pp_sign sign,
                    pp_vec3 *out) {
    double values[] = {out->x, out->y, out->z};
    if (!pp_urdf_numbers(in, element, key, 3, sign, values)) return false;
    *out = (pp_vec3){values[0], values[1], values[2]};
    return true;
}

bool pp_urdf_limit(pp_urdf_reader *in, const pp_element *element, const char *key, pp_sign sign,
                   double *out) {
    const pp_node *value = pp_xml_attribute(element, key);
    if (!value) return true;
    bool is_negative = value->text[0] == '-';
    double number;
    bool is_endless = strcasecmp(value->text + is_negative, "inf") == 0 ||
                      (parse_numbers(value->text, 1, &number) && fabs(number) > PP_MAX_MAGNITUDE);
    if (!is_endless) return pp_urdf_numbers(in, element, key, 1, sign, out);
    *out = strchr(value->text, '-') ? -INFINITY : INFINITY;
    return sign == PP_ANY_SIGN || *out > 0 || reject(in, element, key, "0 or more");
}

bool pp_urdf_origin(pp_urdf_reader *in, const pp_element *element, pp_frame *frame) {
    const pp_element *origin = pp_xml_child(element, "origin");
    pp_vec3 at = {0}, angles = {0};
    if (pp_xml_attribute(origin, "quat_xyzw"))
        return reject(in, origin, "quat_xyzw", "the rotation as 'rpy'");
    if (!pp_urdf_vector(in, origin, "xyz", PP_ANY_SIGN, &at) ||
        !pp_urdf_vector(in, origin, "rpy", PP_ANY_SIGN, &angles))
        return false;
    *frame = pp_frame_of_angles(at, angles);
    return true;
}
