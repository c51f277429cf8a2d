#include "io/node.h"

#include "core/format.h"
#include "core/limits.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

const pp_node *pp_node_get(const pp_node *map, const char *key) {
    for (int k = 0; map->kind == PP_NODE_MAP && k < map->count; k++)
        if (strcmp(map->keys[k]->text, key) == 0)
            return map->items[k]->kind == PP_NODE_NULL ? NULL : map->items[k];
    return NULL;
}

const pp_node *pp_node_need(const pp_node *map, const char *key, const char *what, pp_fault *fault) {
    const pp_node *value = pp_node_get(map, key);
    if (!value) pp_fault_set_at(fault, map->place, "%s has no '%s'; add it", what, key);
    return value;
}

static void describe(const pp_node *node, char *text, size_t size) {
    bool is_map = node->kind == PP_NODE_MAP;
    if (node->kind <= PP_NODE_SCALAR) {
        pp_append(text, size, "%s", node->kind == PP_NODE_NULL ? "null" : node->text);
        return;
    }
    pp_append(text, size, is_map ? "{" : "[");
    for (int k = 0; k < node->count; k++) {
        if (k > 0) pp_append(text, size, ", ");
        if (strlen(text) > 60) {
            pp_append(text, size, "...");
            break;
        }
        if (is_map) pp_append(text, size, "%s: ", node->keys[k]->text);
        describe(node->items[k], text, size);
    }
    pp_append(text, size, is_map ? "}" : "]");
}

void pp_node_complain(const pp_node *node, const char *what, const char *expected, pp_fault *fault) {
    char value[160] = "";
    describe(node, value, sizeof value);
    pp_fault_set_at(fault, node->place, "%s is '%s'; expected %s", what, value, expected);
}

int pp_edit_distance(const char *a, const char *b) {
    enum { LONGEST = 63 };
    int length = (int)strnlen(b, LONGEST), rows[3][LONGEST + 1] = {{0}}, i = 0;
    for (int j = 0; j <= length; j++) rows[0][j] = j;
    while (i < LONGEST && a[i]) {
        const int *above = rows[i % 3], *two_above = rows[(i + 2) % 3];
        int *row = rows[++i % 3];
        row[0] = i;
        for (int j = 1; j <= length; j++) {
            int replaced =
                above[j - 1] + (tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]));
            row[j] = PP_MIN(replaced, PP_MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = PP_MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[i % 3][length];
}

static int index_of(const char *word, const char *const *words) {
    for (int k = 0; words[k]; k++)
        if (strcmp(word, words[k]) == 0) return k;
    return -1;
}

static void list_words(const char *const *words, const char *before_last, char *text, size_t size) {
    for (int k = 0; words[k]; k++)
        pp_append(text, size, "%s%s", k == 0 ? "" : words[k + 1] ? ", " : before_last, words[k]);
}

bool pp_node_is_map_of(const pp_node *node, const char *what, const char *const *keys, pp_fault *fault) {
    if (node->kind != PP_NODE_MAP) {
        char expected[512] = "a map with keys such as ";
        list_words(keys, " or ", expected, sizeof expected);
        return pp_node_reject(node, what, expected, fault);
    }
    for (int k = 0; k < node->count; k++) {
        const char *key = node->keys[k]->text, *nearest = keys[0];
        if (index_of(key, keys) >= 0) continue;
        for (int other = 1; keys[other]; other++)
            if (pp_edit_distance(key, keys[other]) < pp_edit_distance(key, nearest)) nearest = keys[other];
        char known[512] = "";
        list_words(keys, " and ", known, sizeof known);
        return pp_fail_at(fault, node->keys[k]->place,
                          "unknown key '%.100s' in %s; did you mean '%s'? The keys are %s", key, what,
                          nearest, known);
    }
    return true;
}

bool pp_node_number(const pp_node *node, const char *what, pp_sign sign, double *out, pp_fault *fault) {
    static const char *const expected[] = {"a finite number", "a finite number, 0 or more",
                                           "a finite number above 0"};
    double value;
    if (!node) return true;
    if (!pp_parse_number(node->text, &value))
        return pp_node_reject(
            node, what,
            strchr(node->text, ',') ? "a number with a decimal point, not a comma" : expected[sign], fault);
    if ((sign != PP_ANY_SIGN && value < 0) || (sign == PP_POSITIVE && value == 0))
        return pp_node_reject(node, what, expected[sign], fault);
    if (fabs(value) > PP_MAX_MAGNITUDE || (sign == PP_POSITIVE && value < 1 / PP_MAX_MAGNITUDE))
        return pp_node_reject(node, what,
                              fabs(value) > 1 ? "at most 1e9, in metres, seconds or radians"
                                              : "at least 1e-9, in metres, seconds or radians",
                              fault);
    *out = value;
    return true;
}

bool pp_node_whole(const pp_node *node, const char *what, pp_sign sign, int *out, pp_fault *fault) {
    double value = *out;
    if (!pp_node_number(node, what, sign, &value, fault)) return false;
    *out = (int)value;
    return !node || *out == value || pp_node_reject(node, what, "a whole number", fault);
}

bool pp_node_rate(const pp_node *node, const char *what, int64_t *out, pp_fault *fault) {
    double rate = 0;
    if (!node) return true;
    if (!pp_node_number(node, what, PP_NOT_NEGATIVE, &rate, fault)) return false;
    if (rate > PP_MAX_RATE)
        return pp_node_reject(node, what, "at most 1e6, so that no loss overflows", fault);
    *out = llround(rate * PP_RATE_SCALE);
    return fabs(rate * PP_RATE_SCALE - (double)*out) < 1e-6 ||
           pp_node_reject(node, what, "at most three decimals, so that losses compare exactly", fault);
}

bool pp_node_choice(const pp_node *node, const char *what, const char *const *words, int *out,
                    pp_fault *fault) {
    if (!node || (*out = index_of(node->text, words)) >= 0) return true;
    char expected[256] = "";
    list_words(words, " or ", expected, sizeof expected);
    return pp_node_reject(node, what, expected, fault);
}

bool pp_node_numbers(const pp_node *node, const char *what, const char *form, int count, pp_sign sign,
                     double *out, pp_fault *fault) {
    if (node->kind != PP_NODE_LIST || node->count != count) return pp_node_reject(node, what, form, fault);
    char item[160];
    pp_format(item, sizeof item, "a value of %s", what);
    for (int k = 0; k < count; k++)
        if (!pp_node_number(node->items[k], item, sign, &out[k], fault)) return false;
    return true;
}

bool pp_node_flag(const pp_node *node, const char *what, bool *out, pp_fault *fault) {
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    for (size_t k = 0; node && k < PP_COUNT_OF(words); k++) {
        if (strcasecmp(node->text, words[k]) != 0) continue;
        *out = k % 2;
        return true;
    }
    return !node || pp_node_reject(node, what, "true or false", fault);
}

bool pp_node_cell(const pp_node *node, const char *what, int cell[2], pp_fault *fault) {
    double values[2] = {0};
    if (!pp_node_numbers(node, what, "[column, row]", 2, PP_NOT_NEGATIVE, values, fault)) return false;
    cell[0] = (int)values[0], cell[1] = (int)values[1];
    return (cell[0] == values[0] && cell[1] == values[1]) ||
           pp_node_reject(node, what, "[column, row] in whole numbers", fault);
}
