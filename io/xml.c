#include "io/xml.h"

#include <expat.h>
#include <string.h>

/* ---- Scanning ---- */

typedef struct {
    const pp_source *source;
    const pp_xml_visitor *visitor;
    XML_Parser parser;
    bool stopped; /* by us, so the fault is set */
    pp_fault *fault;
} scanner;

static pp_place here(const scanner *in) {
    return (pp_place){in->source->name, (int)XML_GetCurrentLineNumber(in->parser)};
}

static void stop(scanner *in) {
    in->stopped = true;
    XML_StopParser(in->parser, XML_FALSE);
}

static void on_open(void *user, const char *name, const char **pairs) {
    scanner *in = user;
    if (!in->stopped && !in->visitor->open(in->visitor->user, name, pairs, here(in))) stop(in);
}

static void on_close(void *user, const char *name) {
    scanner *in = user;
    (void)name;
    if (!in->stopped && in->visitor->close && !in->visitor->close(in->visitor->user)) stop(in);
}

static void on_text(void *user, const char *text, int length) {
    scanner *in = user;
    if (!in->stopped && in->visitor->text && !in->visitor->text(in->visitor->user, text, (size_t)length))
        stop(in);
}

/* Entities can be declared only in these two places. */
static void on_doctype(void *user, const char *name, const char *other_file, const char *public_name,
                       int has_declarations) {
    scanner *in = user;
    (void)name, (void)public_name;
    if (!other_file && !has_declarations) return;
    pp_fault_set_at(in->fault, here(in),
                    "the DOCTYPE %s, but an entity is never fetched or expanded; remove it, and write any "
                    "entities out in full",
                    has_declarations ? "has declarations" : "refers to another file");
    stop(in);
}

/* ROS's parser is laxer than Expat: it takes "--" inside a comment, and anything before <?xml ...?>. Files in
 * daily use rely on that, so both kinds of markup become spaces. */
static void blank_asides(char *text, size_t size) {
    static const struct {
        const char *begin, *end;
        bool is_kept;
    } asides[] = {{"<!--", "-->", false}, {"<?", "?>", false}, {"<![CDATA[", "]]>", true}};
    for (char *at = text; (at = strchr(at, '<')); at++) {
        for (size_t k = 0; k < PP_COUNT_OF(asides); k++) {
            size_t length = strlen(asides[k].begin);
            if (strncmp(at, asides[k].begin, length) != 0) continue;
            char *end = memmem(at + length, size - (size_t)(at - text) - length, asides[k].end,
                               strlen(asides[k].end));
            if (!end) return;
            for (end += strlen(asides[k].end); at < end; at++)
                if (!asides[k].is_kept && *at != '\n') *at = ' ';
            at--;
            break;
        }
    }
}

static bool explain(const scanner *in, const char *text) {
    enum XML_Error error = XML_GetErrorCode(in->parser);
    if (error == XML_ERROR_NO_MEMORY)
        return pp_fail(in->fault, PP_FAULT_MEMORY, "out of memory reading %s", in->source->name);
    if (!strchr(text, '<'))
        return pp_fail_at(in->fault, (pp_place){in->source->name, 1}, "not valid XML: the file has no tags");
    bool is_cut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
    return pp_fail_at(in->fault, here(in), "not valid XML: %s",
                      is_cut ? "the file ends before its tags are closed; it may be truncated"
                             : XML_ErrorString(error));
}

bool pp_xml_scan(const pp_source *source, const pp_xml_visitor *visitor, pp_fault *fault) {
    scanner in = {source, visitor, XML_ParserCreate("UTF-8"), false, fault};
    char *text = in.parser ? strdup(source->text) : NULL;
    bool ok = text || pp_fail(fault, PP_FAULT_MEMORY, "out of memory reading %s", source->name);
    if (ok) {
        blank_asides(text, source->size);
        XML_SetUserData(in.parser, &in);
        XML_SetElementHandler(in.parser, on_open, on_close);
        XML_SetCharacterDataHandler(in.parser, on_text);
        XML_SetStartDoctypeDeclHandler(in.parser, on_doctype);
        ok = XML_Parse(in.parser, text, (int)source->size, XML_TRUE) == XML_STATUS_OK ||
             (!in.stopped && explain(&in, text));
    }
    XML_ParserFree(in.parser);
    free(text);
    return ok;
}

/* ---- The tree ---- */

typedef struct {
    pp_element *root, *open, *newest;
    pp_element *closed; /* the last child of `open` so far */
    PP_LIST(char) text; /* since the last tag */
    pp_arena *arena;
    pp_fault *fault;
} builder;

static bool make_scalar(builder *tree, const char *text, pp_place place, pp_node *node) {
    *node = (pp_node){.kind = PP_NODE_SCALAR, .place = place};
    return (node->text = pp_arena_text(tree->arena, text, strlen(text), tree->fault)) != NULL;
}

static bool open_element(void *user, const char *name, const char **pairs, pp_place place) {
    builder *tree = user;
    pp_element *element;
    int count = 0;
    while (pairs[2 * count]) count++;
    if (!PP_NEW(tree->arena, element, 1, tree->fault)) return false;
    *element = (pp_element){.place = place, .attribute_count = count, .parent = tree->open};
    element->text = (pp_node){.kind = PP_NODE_SCALAR, .place = place, .text = ""};
    tree->text.count = 0;
    if (!(element->name = pp_arena_text(tree->arena, name, strlen(name), tree->fault)) ||
        !PP_NEW(tree->arena, element->keys, count, tree->fault) ||
        !PP_NEW(tree->arena, element->values, count, tree->fault))
        return false;
    for (int k = 0; k < count; k++)
        if (!make_scalar(tree, pairs[2 * k], place, &element->keys[k]) ||
            !make_scalar(tree, pairs[2 * k + 1], place, &element->values[k]))
            return false;
    if (tree->open) *(tree->closed ? &tree->closed->next_sibling : &tree->open->first_child) = element;
    *(tree->newest ? &tree->newest->following : &tree->root) = element;
    tree->open = tree->newest = element;
    tree->closed = NULL;
    return true;
}

static bool add_text(void *user, const char *text, size_t length) {
    builder *tree = user;
    return PP_APPEND(tree->text, text, length, tree->fault);
}

static bool close_element(void *user) {
    builder *tree = user;
    pp_element *element = tree->closed = tree->open;
    size_t first = 0, end = element->first_child ? 0 : tree->text.count;
    tree->open = element->parent;
    while (first < end && strchr(" \t\n", tree->text.items[first])) first++;
    while (first < end && strchr(" \t\n", tree->text.items[end - 1])) end--;
    return first == end || (element->text.text = pp_arena_text(tree->arena, tree->text.items + first,
                                                               end - first, tree->fault));
}

const pp_element *pp_xml_parse(const pp_source *source, pp_arena *arena, pp_fault *fault) {
    builder tree = {.arena = arena, .fault = fault};
    bool ok = pp_xml_scan(source, &(pp_xml_visitor){open_element, close_element, &tree, add_text}, fault);
    free(tree.text.items);
    return ok ? tree.root : NULL;
}

const pp_node *pp_xml_attribute(const pp_element *element, const char *key) {
    for (int k = 0; element && k < element->attribute_count; k++)
        if (strcmp(element->keys[k].text, key) == 0) return &element->values[k];
    return NULL;
}

static const pp_element *first_named(const pp_element *element, const char *name) {
    while (element && strcmp(element->name, name) != 0) element = element->next_sibling;
    return element;
}

const pp_element *pp_xml_child(const pp_element *element, const char *name) {
    return element ? first_named(element->first_child, name) : NULL;
}

const pp_element *pp_xml_next(const pp_element *element) {
    return element ? first_named(element->next_sibling, element->name) : NULL;
}
