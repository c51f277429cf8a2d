/* What the parts of the URDF reader share. */
#pragma once

#include "io/urdf.h"
#include "io/xml.h"

typedef struct {
    pp_scene_reader *scene;
    pp_source owner; /* the file, as the scene's sources hold it */
    pp_arena scratch;
    pp_fault *fault;
} pp_urdf_reader;

/* ---- Values. Those that fill in a result leave it alone if the element or the attribute is absent. ---- */

bool pp_urdf_reject_xacro(pp_urdf_reader *in, pp_place place, const char *evidence);

/* These two fail if it is absent. */
const pp_element *pp_urdf_child(pp_urdf_reader *in, const pp_element *element, const char *name);
const pp_node *pp_urdf_text(pp_urdf_reader *in, const pp_element *element, const char *key);

/* One number, or three. */
bool pp_urdf_numbers(pp_urdf_reader *in, const pp_element *element, const char *key, int count, pp_sign sign,
                     double *out);
bool pp_urdf_vector(pp_urdf_reader *in, const pp_element *element, const char *key, pp_sign sign,
                    pp_vec3 *out);

/* A number that may also be huge or infinite, both of which give an infinity. */
bool pp_urdf_limit(pp_urdf_reader *in, const pp_element *element, const char *key, pp_sign sign, double *out);

/* The frame that the element's <origin> gives; the same frame without one. */
bool pp_urdf_origin(pp_urdf_reader *in, const pp_element *element, pp_frame *frame);

/* ---- Elements ---- */

/* A link's mass and shapes. */
bool pp_urdf_read_link(pp_urdf_reader *in, const pp_element *element, pp_link *link);

/* All of a joint but its name and the names that it refers to. */
bool pp_urdf_read_joint(pp_urdf_reader *in, const pp_element *element, pp_joint *joint);

/* Marks the fingers and chooses the tip. Needs the leaders. */
void pp_urdf_find_tool(pp_urdf *urdf);
