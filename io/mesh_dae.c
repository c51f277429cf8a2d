#include "io/mesh_dae.h"

#include "core/format.h"

#include <string.h>

/* ---- Finding elements ---- */

static int by_element(const void *first, const void *second) {
    uintptr_t a = (uintptr_t)((const pp_dae_entry *)first)->element,
              b = (uintptr_t)((const pp_dae_entry *)second)->element;
    return (a > b) - (a < b);
}

/* Ids ought to be unique, but exporters do give a node the id of its geometry. */
static int by_id(const void *first, const void *second) {
    const pp_dae_entry *a = first, *b = second;
    int order = strcmp(a->id, b->id);
    return order ? order : strcmp(a->element->name, b->element->name);
}

bool pp_dae_parse(const pp_source *text, pp_dae *dae, pp_arena *arena, pp_fault *fault) {
    dae->fault = fault;
    dae->size = text->size;
    if (!(dae->root = pp_xml_parse(text, arena, fault))) return false;
    if (strcmp(dae->root->name, "COLLADA") != 0)
        return pp_fail_at(fault, dae->root->place, "the file begins with <%s>; expected <COLLADA>",
                          dae->root->name);
    for (const pp_element *element = dae->root; element; element = element->following) dae->element_count++;
    if (!PP_NEW(arena, dae->by_element, dae->element_count, fault) ||
        !PP_NEW(arena, dae->by_id, dae->element_count, fault))
        return false;
    pp_dae_entry *entry = dae->by_element;
    for (const pp_element *element = dae->root; element; element = element->following, entry++) {
        const pp_node *id = pp_xml_attribute(element, "id");
        *entry = (pp_dae_entry){.element = element, .id = id ? id->text : NULL};
        if (id) dae->by_id[dae->id_count++] = *entry;
    }
    qsort(dae->by_element, dae->element_count, sizeof *entry, by_element);
    qsort(dae->by_id, dae->id_count, sizeof *entry, by_id);
    return true;
}

const pp_dae_entry *pp_dae_entry_of(const pp_dae *dae, const pp_element *element) {
    const pp_dae_entry wanted = {.element = element};
    return bsearch(&wanted, dae->by_element, dae->element_count, sizeof wanted, by_element);
}

const pp_element *pp_dae_need(const pp_dae *dae, const pp_element *parent, const char *name) {
    const pp_element *child = pp_xml_child(parent, name);
    if (parent && !child) pp_fault_set_at(dae->fault, parent->place, "<%s> has no <%s>", parent->name, name);
    return child;
}

const pp_element *pp_dae_follow(const pp_dae *dae, const pp_element *from, const char *key,
                                const char *name) {
    if (!from) return NULL;
    const pp_node *address = pp_xml_attribute(from, key);
    if (!address || address->text[0] != '#') {
        pp_fault_set_at(dae->fault, from->place, "<%s> has %s=\"%s\"; expected \"#id\", within this file",
                        from->name, key, address ? address->text : "");
        return NULL;
    }
    const pp_dae_entry wanted = {.element = &(pp_element){.name = name}, .id = address->text + 1},
                       *found = bsearch(&wanted, dae->by_id, dae->id_count, sizeof wanted, by_id);
    if (!found) {
        pp_fault_set_at(dae->fault, from->place, "there is no <%s> with the id '%s'", name, wanted.id);
        return NULL;
    }
    if ((found > dae->by_id && by_id(found - 1, found) == 0) ||
        (found + 1 < dae->by_id + dae->id_count && by_id(found + 1, found) == 0)) {
        pp_fault_set_at(dae->fault, from->place, "more than one <%s> has the id '%s'", name, wanted.id);
        return NULL;
    }
    return found->element;
}

/* ---- Numbers ---- */

/* Some exporters write the decimal comma of their locale. Only blanks divide numbers, so it is no guess. */
bool pp_dae_number(const char *text, size_t length, double *value) {
    char word[128];
    if (length >= sizeof word) return false;
    for (size_t k = 0; k < length; k++) word[k] = (char)(text[k] == ',' ? '.' : text[k]);
    word[length] = '\0';
    return pp_parse_number(word, value) && fabs(*value) <= PP_MAX_MAGNITUDE;
}

bool pp_dae_whole(const pp_dae *dae, const pp_element *element, const char *key, size_t *value) {
    const pp_node *attribute = pp_xml_attribute(element, key);
    double number;
    if (!attribute) return true;
    if (!pp_dae_number(attribute->text, strlen(attribute->text), &number) || number < 0 ||
        number != floor(number))
        return pp_fail_at(dae->fault, element->place,
                          "<%s> has %s=\"%s\"; expected a whole number from 0 to %g", element->name, key,
                          attribute->text, PP_MAX_MAGNITUDE);
    *value = (size_t)number;
    return true;
}

bool pp_dae_numbers(const pp_dae *dae, const pp_element *element, pp_numbers *numbers) {
    const char *text = element->text.text;
    const size_t size = strlen(text);
    numbers->count = 0;
    for (size_t begin = 0, end; begin < size; begin = end + 1) {
        for (end = begin; end < size && (unsigned char)text[end] > ' ';) end++;
        double value;
        if (end == begin) continue;
        if (!pp_dae_number(text + begin, end - begin, &value))
            return pp_fail_at(dae->fault, element->place,
                              "<%s> holds '%.*s'; expected finite numbers of at most %g", element->name,
                              (int)PP_MIN(end - begin, 40), text + begin, PP_MAX_MAGNITUDE);
        if (!PP_PUSH(*numbers, value, dae->fault)) return false;
    }
    return true;
}
