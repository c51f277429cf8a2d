#include "cluster/checkpoint.h"

#include "cluster/records.h"
#include "core/format.h"

#include <dirent.h>
#include <errno.h>
#include <libdeflate.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

/* A checkpoint holds the sweep's inner state, so only the release that wrote it can go on from it. */
static const char signature[48] = "paretoplan " PP_PROGRAM_VERSION " checkpoint";

typedef struct {
    char signature[sizeof signature];
    uint32_t run, sweep;
    uint64_t tile_bytes, face_bytes;
    uint64_t checksum; /* of the fields before */
} header;

/* Before each record. */
typedef struct {
    uint64_t size, checksum;
} frame;

static uint64_t checksum_of(const header *head) {
    return libdeflate_crc32(0, head, offsetof(header, checksum));
}

static bool damaged(const char *path, pp_fault *fault) {
    return pp_fail(fault, PP_FAULT_INPUT, "the checkpoint %s is damaged; run without --resume to begin again",
                   path);
}

static bool foreign(const char *path, pp_fault *fault) {
    return pp_fail(fault, PP_FAULT_INPUT,
                   "the checkpoint %s is of another scene, or of other options; give the same ones, or run "
                   "without --resume",
                   path);
}

static bool cannot(const char *verb, const char *path, pp_fault *fault) {
    return pp_fail(fault, PP_FAULT_SYSTEM, "cannot %s the checkpoint %s: %s", verb, path, strerror(errno));
}

static bool read_header(FILE *file, const char *path, uint32_t run, header *head, pp_fault *fault) {
    if (fread(head, sizeof *head, 1, file) != 1 || head->checksum != checksum_of(head))
        return damaged(path, fault);
    if (memcmp(head->signature, signature, sizeof signature) != 0)
        return pp_fail(fault, PP_FAULT_INPUT,
                       "the checkpoint %s is of another release; use that, or run without --resume", path);
    return head->run == run || foreign(path, fault);
}

/* Calls `visit` with the path of each file whose name is a number and that ending, until it gives false. */
static bool each_file(const char *folder, const char *ending,
                      bool (*visit)(const char *path, const void *user, pp_fault *fault), const void *user,
                      pp_fault *fault) {
    DIR *listing = opendir(folder);
    bool ok = true;
    for (const struct dirent *entry; ok && listing && (entry = readdir(listing));) {
        char path[PATH_MAX];
        size_t digits = strspn(entry->d_name, "0123456789");
        pp_format(path, sizeof path, "%s/%s", folder, entry->d_name);
        if (*ending == '.' ? digits > 0 && strcmp(entry->d_name + digits, ending) == 0
                           : pp_is_temporary(entry->d_name))
            ok = visit(path, user, fault);
    }
    if (listing) closedir(listing);
    return ok;
}

static bool matches(const char *path, const void *checkpoints, pp_fault *fault) {
    header head;
    FILE *file = fopen(path, "rbe");
    if (!file) return cannot("read", path, fault);
    bool ok = read_header(file, path, ((const pp_checkpoints *)checkpoints)->run, &head, fault);
    fclose(file);
    return ok;
}

bool pp_checkpoints_match(const pp_checkpoints *checkpoints, pp_fault *fault) {
    return each_file(checkpoints->folder, ".faces", matches, checkpoints, fault);
}

static bool is_absent(const char *path, const void *user, pp_fault *fault) {
    (void)path, (void)user, (void)fault;
    return false;
}

bool pp_checkpoints_exist(const char *folder) { return !each_file(folder, ".faces", is_absent, NULL, NULL); }

static bool remove_file(const char *path, const void *user, pp_fault *fault) {
    (void)user, (void)fault;
    unlink(path);
    return true;
}

void pp_checkpoints_remove(const char *folder) {
    static const char *const endings[] = {".faces", ".tiles", ""};
    for (size_t k = 0; k < PP_COUNT_OF(endings); k++) each_file(folder, endings[k], remove_file, NULL, NULL);
    rmdir(folder);
}

static void name_files(pp_journal *journal, char tiles_path[PATH_MAX]) {
    pp_format(journal->faces_path, sizeof journal->faces_path, "%s/%d.faces", journal->checkpoints->folder,
              journal->group);
    pp_format(tiles_path, PATH_MAX, "%s/%d.tiles", journal->checkpoints->folder, journal->group);
}

static bool replay_file(FILE *file, const char *path, uint64_t left, pp_record_sink *sink, void *user,
                        pp_fault *fault) {
    PP_LIST(char) record = {0};
    struct stat status;
    bool ok = (fstat(fileno(file), &status) == 0 && left <= (uint64_t)status.st_size) || damaged(path, fault);
    while (ok && left > 0) {
        frame next;
        ok = (left >= sizeof next && fread(&next, sizeof next, 1, file) == 1 && next.size > 0 &&
              next.size <= left - sizeof next) ||
             damaged(path, fault);
        ok = ok && PP_RESERVE(record, next.size, fault) &&
             ((fread(record.items, next.size, 1, file) == 1 &&
               libdeflate_crc32(0, record.items, next.size) == next.checksum) ||
              damaged(path, fault)) &&
             sink(user, record.items, next.size, fault);
        if (ok) left -= sizeof next + next.size;
    }
    free(record.items);
    return ok;
}

bool pp_journal_replay(pp_journal *journal, pp_record_sink *sink, void *user, pp_fault *fault) {
    char tiles_path[PATH_MAX];
    const char *path = journal->faces_path;
    header head;
    name_files(journal, tiles_path);
    FILE *faces = fopen(path, "rbe");
    if (!faces) return errno == ENOENT || cannot("read", path, fault);
    FILE *tiles = fopen(tiles_path, "rbe");
    bool ok = read_header(faces, path, journal->checkpoints->run, &head, fault) &&
              (head.sweep == journal->sweep || foreign(path, fault)) &&
              (tiles || damaged(tiles_path, fault)) &&
              replay_file(tiles, tiles_path, head.tile_bytes, sink, user, fault) &&
              replay_file(faces, path, head.face_bytes, sink, user, fault);
    if (ok) journal->tile_bytes = head.tile_bytes;
    if (tiles) fclose(tiles);
    fclose(faces);
    return ok;
}

bool pp_journal_begin(pp_journal *journal, pp_fault *fault) {
    const pp_checkpoints *checkpoints = journal->checkpoints;
    char tiles_path[PATH_MAX];
    pp_fault ignored;
    name_files(journal, tiles_path);
    if (journal->tile_bytes == 0 && !pp_checkpoints_match(checkpoints, &ignored))
        pp_checkpoints_remove(checkpoints->folder);
    if (mkdir(checkpoints->folder, 0777) != 0 && errno != EEXIST)
        return cannot("write", checkpoints->folder, fault);
    if (journal->tile_bytes == 0) unlink(journal->faces_path);
    if (!(journal->tiles = fopen(tiles_path, "abe"))) return cannot("write", tiles_path, fault);
    if ((ftruncate(fileno(journal->tiles), (off_t)journal->tile_bytes) == 0 ||
         cannot("write", tiles_path, fault)) &&
        pp_output_open(&journal->faces, journal->faces_path, fault)) {
        fwrite(&(header){0}, sizeof(header), 1, journal->faces.stream);
        return true;
    }
    fclose(journal->tiles);
    return false;
}

bool pp_journal_add(void *journal, const void *record, size_t size, pp_fault *fault) {
    const pp_journal *own = journal;
    FILE *file = pp_head_of(record, size).kind == PP_RECORD_TILE ? own->tiles : own->faces.stream;
    return (fwrite(&(frame){size, libdeflate_crc32(0, record, size)}, sizeof(frame), 1, file) == 1 &&
            fwrite(record, size, 1, file) == 1) ||
           cannot("write", own->checkpoints->folder, fault);
}

bool pp_journal_end(pp_journal *journal, bool complete, pp_fault *fault) {
    FILE *faces = journal->faces.stream;
    struct stat status = {0};
    complete = complete && ((fflush(journal->tiles) == 0 && fsync(fileno(journal->tiles)) == 0 &&
                             fstat(fileno(journal->tiles), &status) == 0) ||
                            cannot("write", journal->checkpoints->folder, fault));
    header head = {"",
                   journal->checkpoints->run,
                   journal->sweep,
                   (uint64_t)status.st_size,
                   (uint64_t)ftello(faces) - sizeof head,
                   0};
    memcpy(head.signature, signature, sizeof signature);
    head.checksum = checksum_of(&head);
    complete = complete && ((fseeko(faces, 0, SEEK_SET) == 0 && fwrite(&head, sizeof head, 1, faces) == 1) ||
                            cannot("write", journal->faces_path, fault));
    fclose(journal->tiles);
    journal->tile_bytes = head.tile_bytes;
    return pp_output_close(&journal->faces, complete, fault);
}
