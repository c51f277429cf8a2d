#include "io/yaml.h"

#include "core/limits.h"

#include <search.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    const char *name;
    const pp_node *node;
} anchor;

typedef const pp_node *node_ref;

typedef struct {
    const pp_source *source;
    yaml_parser_t parser;
    yaml_event_t event;
    void *anchors;          /* a tsearch tree */
    PP_LIST(node_ref) open; /* the children of the collections being read */
    pp_arena *arena;
    pp_fault *fault;
} reader;

static pp_place place_of(const reader *in, yaml_mark_t mark) {
    return (pp_place){in->source->name, (int)mark.line + 1};
}

static bool add_child(reader *in, const pp_node *child) {
    return PP_PUSH(in->open, child, in->fault); /* NOLINT(bugprone-sizeof-expression): a list of pointers */
}

static bool out_of_memory(const reader *in) {
    return pp_fail(in->fault, PP_FAULT_MEMORY, "out of memory reading %s", in->source->name);
}

static bool advance(reader *in) {
    const yaml_parser_t *parser = &in->parser;
    yaml_event_delete(&in->event);
    if (yaml_parser_parse(&in->parser, &in->event)) return true;
    if (parser->error == YAML_MEMORY_ERROR) return out_of_memory(in);
    pp_place place = place_of(in, parser->problem_mark);
    for (size_t k = 0; parser->error == YAML_READER_ERROR && k < parser->problem_offset; k++)
        place.line += in->source->text[k] == '\n';
    if (parser->error == YAML_SCANNER_ERROR && parser->buffer.pointer && *parser->buffer.pointer == '\t')
        return pp_fail_at(in->fault, place, "YAML allows no tabs here; indent with spaces");
    if (!parser->context) return pp_fail_at(in->fault, place, "not valid YAML or JSON: %s", parser->problem);
    return pp_fail_at(in->fault, place, "not valid YAML or JSON: %s %s that begins on line %d",
                      parser->problem, parser->context, place_of(in, parser->context_mark).line);
}

static bool read_scalar(reader *in, pp_node *node) {
    static const char *const nulls[] = {"", "~", "null", "Null", "NULL"};
    node->text = pp_arena_text(in->arena, (const char *)in->event.data.scalar.value,
                               in->event.data.scalar.length, in->fault);
    node->kind = PP_NODE_SCALAR;
    node->is_merge_key = node->text && in->event.data.scalar.plain_implicit && strcmp(node->text, "<<") == 0;
    for (size_t k = 0; node->text && in->event.data.scalar.plain_implicit && k < PP_COUNT_OF(nulls); k++)
        if (strcmp(node->text, nulls[k]) == 0) node->kind = PP_NODE_NULL;
    return node->text != NULL;
}

static int by_text_then_line(const void *a, const void *b) {
    const pp_node *x = *(const node_ref *)a, *y = *(const node_ref *)b;
    int order = strcmp(x->text, y->text);
    return order != 0 ? order : x->place.line - y->place.line;
}

static bool keys_differ(reader *in, const pp_node *map) {
    node_ref *sorted = pp_arena_copy(in->arena, map->keys, (size_t)map->count, sizeof(node_ref), in->fault);
    if (!sorted) return false;
    qsort(sorted, (size_t)map->count, sizeof(node_ref), by_text_then_line);
    for (int k = 1; k < map->count; k++)
        if (strcmp(sorted[k - 1]->text, sorted[k]->text) == 0)
            return pp_fail_at(in->fault, sorted[k]->place, "'%s' is already given on line %d; remove one",
                              sorted[k]->text, sorted[k - 1]->place.line);
    return true;
}

static int by_text(const void *a, const void *b) { return strcmp(((node_ref)a)->text, ((node_ref)b)->text); }

static void leave_to_arena(void *item) { (void)item; }

/* Sets `is_new` if the tree of keys lacked it. */
static bool note_key(const reader *in, void **known, const pp_node *key, bool *is_new) {
    *is_new = !tfind(key, known, by_text);
    return tsearch(key, known, by_text) || out_of_memory(in);
}

/* Appends the entries of `merged`, a map or a list of maps, whose keys are not yet known. */
static bool merge_into(reader *in, void **known, const pp_node *merged) {
    for (int k = 0; merged->kind == PP_NODE_LIST && k < merged->count; k++)
        if (merged->items[k]->kind == PP_NODE_MAP
                ? !merge_into(in, known, merged->items[k])
                : !pp_fail_at(in->fault, merged->items[k]->place, "'<<' takes maps, such as *name"))
            return false;
    for (int k = 0; merged->kind == PP_NODE_MAP && k < merged->count; k++) {
        bool is_new;
        if (!note_key(in, known, merged->keys[k], &is_new) ||
            (is_new && !(add_child(in, merged->keys[k]) && add_child(in, merged->items[k]))))
            return false;
    }
    return true;
}

static bool apply_merges(reader *in, size_t first) {
    const size_t own = in->open.count;
    void *known = NULL;
    bool ok = true, is_new;
    for (size_t k = first; ok && k < own; k += 2) ok = note_key(in, &known, in->open.items[k], &is_new);
    for (size_t k = first; ok && k < own; k += 2)
        ok = !in->open.items[k]->is_merge_key || merge_into(in, &known, in->open.items[k + 1]);
    tdestroy(known, leave_to_arena);
    return ok;
}

static bool close_map(reader *in, size_t first, pp_node *map) {
    bool merges = false;
    for (size_t k = first; k < in->open.count; k += 2) {
        const pp_node *key = in->open.items[k];
        if (key->kind > PP_NODE_SCALAR)
            return pp_fail_at(in->fault, key->place, "a key must be a plain word, not a list or a map");
        merges |= key->is_merge_key;
    }
    if (merges && !apply_merges(in, first)) return false;
    size_t entries = (in->open.count - first) / 2;
    if (!(map->keys = pp_arena_alloc(in->arena, 2 * entries, sizeof(node_ref), in->fault))) return false;
    map->items = map->keys + entries;
    for (size_t k = first; k < in->open.count; k += 2) {
        if (in->open.items[k]->is_merge_key && in->open.items[k + 1]->kind > PP_NODE_SCALAR) continue;
        map->keys[map->count] = in->open.items[k];
        map->items[map->count++] = in->open.items[k + 1];
    }
    return keys_differ(in, map);
}

static const pp_node *read_node(reader *in, int depth);

static bool read_collection(reader *in, int depth, pp_node *node) {
    if (depth == PP_MAX_NESTING)
        return pp_fail_at(in->fault, node->place, "lists and maps nest deeper than the limit of %d",
                          PP_MAX_NESTING);
    node->kind = in->event.type == YAML_SEQUENCE_START_EVENT ? PP_NODE_LIST : PP_NODE_MAP;
    size_t first = in->open.count;
    for (;;) {
        if (!advance(in)) return false;
        if (in->event.type == YAML_SEQUENCE_END_EVENT || in->event.type == YAML_MAPPING_END_EVENT) break;
        const pp_node *child = read_node(in, depth + 1);
        if (!child || !add_child(in, child)) return false;
        if ((node->weight += child->weight) > PP_MAX_YAML_NODES)
            return pp_fail_at(in->fault, node->place,
                              "with its aliases expanded this holds more than the limit of %d values",
                              PP_MAX_YAML_NODES);
    }
    bool ok;
    if (node->kind == PP_NODE_MAP) {
        ok = close_map(in, first, node);
    } else {
        node->count = (int)(in->open.count - first);
        ok = (node->items = pp_arena_copy(in->arena, in->open.items + first, (size_t)node->count,
                                          sizeof(node_ref), in->fault));
    }
    in->open.count = first;
    return ok;
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const anchor *)a)->name, ((const anchor *)b)->name);
}

/* It replaces an earlier one of that name. */
static bool set_anchor(reader *in, anchor wanted) {
    anchor *kept, **slot;
    if (!PP_COPY(in->arena, kept, &wanted, 1, in->fault)) return false;
    if (!(slot = tsearch(kept, &in->anchors, by_name))) return out_of_memory(in);
    (*slot)->node = wanted.node;
    return true;
}

static const pp_node *resolve_alias(const reader *in) {
    const char *name = (const char *)in->event.data.alias.anchor;
    const anchor *const *found = tfind(&(anchor){.name = name}, &in->anchors, by_name);
    if (found) return (*found)->node;
    pp_fault_set_at(in->fault, place_of(in, in->event.start_mark),
                    "the alias *%s has no finished anchor &%s before it", name, name);
    return NULL;
}

/* Reads the node that begins with the current event. */
static const pp_node *read_node(reader *in, int depth) {
    const yaml_event_t *event = &in->event;
    if (event->type == YAML_ALIAS_EVENT) return resolve_alias(in);
    const char *name =
        (const char *)(event->type == YAML_SCALAR_EVENT           ? event->data.scalar.anchor
                       : event->type == YAML_SEQUENCE_START_EVENT ? event->data.sequence_start.anchor
                                                                  : event->data.mapping_start.anchor);
    pp_node *node;
    if (!PP_NEW(in->arena, node, 1, in->fault) ||
        (name && !(name = pp_arena_text(in->arena, name, strlen(name), in->fault))))
        return NULL;
    *node = (pp_node){.place = place_of(in, event->start_mark), .text = "", .weight = 1};
    bool ok = event->type == YAML_SCALAR_EVENT ? read_scalar(in, node) : read_collection(in, depth, node);
    return ok && (!name || set_anchor(in, (anchor){name, node})) ? node : NULL;
}

static bool read_document(reader *in, const pp_node **root) {
    while (advance(in)) {
        if (in->event.type == YAML_STREAM_END_EVENT)
            return *root || pp_fail_at(in->fault, (pp_place){in->source->name, 1}, "the file is empty");
        if (in->event.type != YAML_DOCUMENT_START_EVENT) continue;
        const pp_node *node = advance(in) ? read_node(in, 0) : NULL;
        if (!node) return false;
        if (node->kind == PP_NODE_NULL) continue;
        if (*root)
            return pp_fail_at(in->fault, node->place, "a second document begins here; keep one to a file");
        *root = node;
    }
    return false;
}

static bool read_escape(const char *text, unsigned long first_allowed, unsigned long *unit) {
    char digits[5] = "", *end;
    if (text[0] != '\\' || text[1] != 'u' || strnlen(text, 6) < 6) return false;
    memcpy(digits, text + 2, 4);
    *unit = strtoul(digits, &end, 16) - first_allowed;
    return end == digits + 4 && *unit < 0x400;
}

/* Rewrites, in place, what libyaml rejects in JSON: tabs as indents, surrogate pairs and lines of
 * // comment. */
static size_t make_json_yaml(char *text) {
    char *out = text;
    bool in_indent = true;
    for (const char *at = text; *at;) {
        if (in_indent && at[0] == '/' && at[1] == '/') {
            at += strcspn(at, "\n");
            continue;
        }
        in_indent = *at == '\n' || (in_indent && (*at == ' ' || *at == '\t'));
        unsigned long high, low;
        if (read_escape(at, 0xD800, &high) && read_escape(at + 6, 0xDC00, &low)) {
            out += snprintf(out, 11, "\\U%08lX", 0x10000 + (high << 10 | low));
            at += 12;
            continue;
        }
        if (at[0] == '\\' && at[1]) *out++ = *at++;
        *out++ = (char)(*at == '\t' ? ' ' : *at);
        at++;
    }
    return (size_t)(out - text);
}

static bool is_json(const char *text) {
    text += strspn(text, " \t\n");
    return *text == '{' || strncmp(text, "//", 2) == 0;
}

const pp_node *pp_yaml_parse(const pp_source *source, pp_arena *arena, pp_fault *fault) {
    const char *text = source->text;
    size_t size = source->size;
    if (is_json(text)) {
        char *copy = pp_arena_text(arena, text, size, fault);
        if (!copy) return NULL;
        size = make_json_yaml(copy);
        text = copy;
    }
    reader in = {.source = source, .arena = arena, .fault = fault};
    if (!yaml_parser_initialize(&in.parser)) {
        pp_fault_set(fault, PP_FAULT_MEMORY, "out of memory reading %s", source->name);
        return NULL;
    }
    yaml_parser_set_input_string(&in.parser, (const unsigned char *)text, size);
    const pp_node *root = NULL;
    /* The first entry is spare, so that an empty list has somewhere to point. */
    bool ok = add_child(&in, NULL) && read_document(&in, &root);
    yaml_event_delete(&in.event);
    yaml_parser_delete(&in.parser);
    tdestroy(in.anchors, leave_to_arena);
    free(in.open.items);
    return ok ? root : NULL;
}
