/* XML, through Expat. Nothing is fetched, and no entities are expanded but XML's own. */
#pragma once

#include "io/yaml.h"

typedef struct {
    /* `pairs` holds the attributes' names and values in turn, and then NULL. False ends the scan. */
    bool (*open)(void *user, const char *name, const char **pairs, pp_place place);
    bool (*close)(void *user); /* may be NULL */
    void *user;
    bool (*text)(void *user, const char *text,
                 size_t length); /* a piece of what is between tags; may be NULL */
} pp_xml_visitor;

bool pp_xml_scan(const pp_source *source, const pp_xml_visitor *visitor, pp_fault *fault);

typedef struct pp_element {
    const char *name;
    pp_place place;
    pp_node *keys, *values; /* of its attributes; all scalars */
    int attribute_count;
    pp_node text; /* a scalar: what an element without children holds, trimmed */
    struct pp_element *parent, *first_child, *next_sibling;
    struct pp_element *following; /* the element that opens next, at any depth */
} pp_element;

/* The root element. */
const pp_element *pp_xml_parse(const pp_source *source, pp_arena *arena, pp_fault *fault);

/* These give NULL if there is none, or if the element is NULL. */
const pp_node *pp_xml_attribute(const pp_element *element, const char *key);
const pp_element *pp_xml_child(const pp_element *element, const char *name);
/* The next sibling of the same name. */
const pp_element *pp_xml_next(const pp_element *element);
