#include "io/text.h"

#include "core/format.h"
#include "core/limits.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* The length of the UTF-8 character that begins here, or 0 if none does. */
static size_t character_at(const unsigned char *bytes, size_t left) {
    unsigned first = bytes[0];
    if (first < 0x80) return 1;
    size_t length = first >= 0xF0 ? 4 : first >= 0xE0 ? 3 : 2;
    if (first < 0xC2 || first > 0xF4 || left < length) return 0;
    for (size_t k = 1; k < length; k++)
        if ((bytes[k] & 0xC0) != 0x80) return 0;
    /* Overlong forms, surrogates and what lies beyond Unicode. */
    bool barred = (first == 0xE0 && bytes[1] < 0xA0) || (first == 0xED && bytes[1] > 0x9F) ||
                  (first == 0xF0 && bytes[1] < 0x90) || (first == 0xF4 && bytes[1] > 0x8F);
    return barred ? 0 : length;
}

/* Our formats begin with ASCII, so zero bytes give a wide encoding away even without a mark. */
static const char *wide_encoding_of(const unsigned char *bytes, size_t size) {
    if (size >= 4 && !bytes[2] && !bytes[3] && bytes[0]) return "UTF-32LE";
    if (size >= 4 && !bytes[0] && !bytes[1] && bytes[3]) return "UTF-32BE";
    if (size >= 2 && ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1]))) return "UTF-16LE";
    if (size >= 2 && ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1]))) return "UTF-16BE";
    return NULL;
}

/* Gives NULL for UTF-8. Western text has its accents among plain letters. A longer run of high bytes is some
 * other code page, and UTF-8 beside them is damage; to guess at either would garble names. */
static bool find_encoding(const char *name, const unsigned char *bytes, size_t size, const char **encoding,
                          pp_fault *fault) {
    if ((*encoding = wide_encoding_of(bytes, size))) return true;
    bool western = true;
    int line = 1, run = 0, odd_line = 0, odd_byte = 0;
    for (size_t k = 0, length; k < size; k += PP_MAX(length, 1)) {
        length = character_at(bytes + k, size - k);
        run = length == 0 ? run + 1 : 0;
        western &= length <= 1 && run < 3;
        if (length == 0 && odd_line == 0) odd_line = line, odd_byte = bytes[k];
        line += bytes[k] == '\n';
    }
    if (odd_line == 0) return true;
    *encoding = "WINDOWS-1252";
    return western ||
           pp_fail_at(fault, (pp_place){name, odd_line},
                      "byte 0x%02X is not UTF-8, and the code page is unknown; save the file as UTF-8 text",
                      odd_byte);
}

/* Text pasted from a page brings no-break spaces and minus signs, which look like the ASCII ones. */
static char plain_character(const char *text, size_t *length) {
    *length = strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : strncmp(text, "\xE2\x88\x92", 3) == 0 ? 3 : 1;
    return (char)(*length == 2 ? ' ' : *length == 3 ? '-' : *text == '\r' ? '\n' : *text);
}

static bool convert(const char *name, const char *encoding, const void *bytes, size_t size, char *text,
                    size_t *length, pp_fault *fault) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return pp_fail(fault, PP_FAULT_SYSTEM, "%s: this system cannot convert %s; save the file as UTF-8",
                       name, encoding);
    char *in = (char *)bytes, *out = text;
    size_t left = size, room = *length;
    bool ok = iconv(converter, &in, &left, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *length = (size_t)(out - text);
    return ok || pp_fail_at(fault, (pp_place){name, 0},
                            "byte %zu is not valid UTF-8 or %s; save the file as UTF-8 text", size - left + 1,
                            encoding);
}

bool pp_text_decode(const char *name, const void *bytes, size_t size, pp_arena *arena, pp_source *source,
                    pp_fault *fault) {
    const char *encoding;
    *source = (pp_source){0};
    if (!find_encoding(name, bytes, size, &encoding, fault)) return false;
    size_t length = encoding ? 3 * size : size, kept = 0;
    char *text;
    if (!PP_NEW(arena, text, length + 1, fault) ||
        !(source->name = pp_arena_text(arena, name, strlen(name), fault)))
        return false;
    if (encoding && !convert(name, encoding, bytes, size, text, &length, fault)) return false;
    if (!encoding && size > 0) memcpy(text, bytes, size);

    int line = 1;
    for (size_t k = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0, taken; k < length; k += taken) {
        char plain = plain_character(text + k, &taken);
        if (text[k] == '\0')
            return pp_fail_at(fault, (pp_place){name, line}, "this is not a text file: it holds a zero byte");
        if (text[k] == '\r' && (text[k + 1] == '\n' || (text[k + 1] == '\r' && text[k + 2] == '\n')))
            continue;
        text[kept++] = plain;
        line += plain == '\n';
    }
    if (kept > 0 && text[kept - 1] == '\x1A') kept--; /* DOS's end-of-file mark */
    text[kept] = '\0';
    source->text = text;
    source->size = kept;
    return true;
}

static bool cannot_read(const char *path, const pp_place *wanted_at, const char *why, pp_fault *fault) {
    if (wanted_at)
        return pp_fail_at(fault, *wanted_at,
                          "cannot read '%s': %s; file names are relative to the scene file", path, why);
    return pp_fail(fault, PP_FAULT_INPUT, "cannot read '%s': %s", path, why);
}

bool pp_bytes_keep(const char *name, const void *bytes, size_t size, pp_arena *arena, pp_source *source,
                   pp_fault *fault) {
    *source =
        (pp_source){.name = pp_arena_text(arena, name, strlen(name), fault), .size = size, .is_binary = true};
    return source->name && (source->text = pp_arena_text(arena, bytes, size, fault));
}

static bool check_size(const char *path, size_t size, pp_fault *fault) {
    return size <= PP_MAX_FILE_BYTES ||
           pp_fail_at(fault, (pp_place){path, 0}, "the file is larger than the limit of %s",
                      pp_bytes_text(PP_MAX_FILE_BYTES).text);
}

static bool load(const char *path, const pp_place *wanted_at, bool is_binary, pp_arena *arena,
                 pp_source *source, pp_fault *fault) {
    const bool is_piped = !wanted_at && strcmp(path, "-") == 0;
    FILE *file = is_piped ? stdin : fopen(path, "rbe");
    if (is_piped) path = "<stdin>";
    if (!file) return cannot_read(path, wanted_at, strerror(errno), fault);
    PP_LIST(char) bytes = {0};
    struct stat status;
    const size_t known =
        fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    bool ok = check_size(path, known, fault) && PP_RESERVE(bytes, known + 16384, fault);
    while (ok && !feof(file)) {
        if (!(ok = PP_RESERVE(bytes, 16384, fault))) break;
        bytes.count += fread(bytes.items + bytes.count, 1, 16384, file);
        if (ferror(file)) ok = cannot_read(path, wanted_at, strerror(errno), fault);
        ok = ok && check_size(path, bytes.count, fault);
    }
    if (!is_piped) fclose(file);
    ok = ok &&
         (is_binary ? pp_bytes_keep : pp_text_decode)(path, bytes.items, bytes.count, arena, source, fault);
    free(bytes.items);
    return ok;
}

bool pp_text_load(const char *path, const pp_place *wanted_at, pp_arena *arena, pp_source *source,
                  pp_fault *fault) {
    return load(path, wanted_at, false, arena, source, fault);
}

bool pp_bytes_load(const char *path, const pp_place *wanted_at, pp_arena *arena, pp_source *source,
                   pp_fault *fault) {
    return load(path, wanted_at, true, arena, source, fault);
}

bool pp_next_line(pp_line *line) {
    const char *end = line->source->text + line->source->size;
    const char *text = line->number == 0 ? line->source->text : line->text + line->length + 1;
    if (text >= end) return false;
    line->text = text;
    line->length = strcspn(text, "\n");
    line->number++;
    return true;
}
