/* polyinv-check: verifies certificate files with the kernel alone. See docs/certificates.md. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "describe.h"

enum { HOLDS = 0, REJECTED = 1, UNREADABLE = 2 };

/* Each unit may take KERNEL_MAX_WORK, but a short file of many units may not take that for each. */
enum { FORMAT_VERSION = 1, MAX_FILE_BYTES = 1 << 26, WORK_PER_BYTE = 1 << 14 };

static const char usage[] =
    "usage: polyinv-check [--facts] [--quiet] FILE...\n"
    "Verifies certificates that polyinv --write-certificate wrote. FILE may be - for standard "
    "input.\n"
    "  --facts    also list the facts that are proved\n"
    "  --quiet    print nothing for a certificate that holds\n"
    "Exit status: 0 if every certificate holds, 1 if one does not, 2 if one cannot be read.\n";

typedef struct {
    bool facts, quiet;
} settings;

/* What is known of a file so far. */
typedef struct {
    const char *path;
    uint64_t work_left;
    size_t facts, goals, proved;
    FILE *report; /* held back until every unit holds */
} file_check;

typedef struct {
    const json_t *json;
    kernel_unit unit;
} unit_check;

/* Parsed JSON can be fifty times the size of its text. Jansson's allocator takes no context. */
static size_t json_bytes;

static void *allocate_json(size_t size) {
    enum { OVERHEAD = 16 };
    json_bytes += size + OVERHEAD;
    return json_bytes > KERNEL_MAX_BYTES ? NULL : malloc(size);
}

static int unreadable(const char *path, const char *cause) {
    (void)fprintf(stderr, "%s: error: %s\n", path, cause);
    return UNREADABLE;
}

/* Returns NULL, or else why the file cannot be read. The caller frees `*bytes` either way. */
static const char *slurp(const char *path, char **bytes, size_t *length) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!file)
        return strerror(errno);
    *bytes = malloc(MAX_FILE_BYTES + 1);
    *length = *bytes ? fread(*bytes, 1, MAX_FILE_BYTES + 1, file) : 0;
    const char *cause = !*bytes || ferror(file) ? strerror(errno) : NULL;
    if (file != stdin)
        (void)fclose(file);
    return *length > MAX_FILE_BYTES ? "the file is larger than 64 MiB" : cause;
}

static bool take_units(const char *path, json_t *units, const json_t *document) {
    const json_t *version = json_object_get(document, "polyinv-certificate");
    if (!json_is_integer(version))
        unreadable(path, "not a certificate: it has no \"polyinv-certificate\" version");
    else if (json_integer_value(version) != FORMAT_VERSION)
        (void)fprintf(stderr,
                      "%s: error: the certificate has version %" JSON_INTEGER_FORMAT
                      ", and this checker reads version %d\n",
                      path, json_integer_value(version), FORMAT_VERSION);
    else if (json_array_extend(units, json_object_get(document, "units")) != 0)
        unreadable(path, "\"units\" must be a list");
    else
        return true;
    return false;
}

/* Collects the units of one certificate, or of several in a row. Says why if it returns false. */
static bool parse(const char *path, const char *bytes, size_t length, json_t *units) {
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    size_t start = length >= 3 && memcmp(bytes, byte_order_mark, 3) == 0 ? 3 : 0;
    do {
        json_error_t error;
        json_t *document = json_loadb(bytes + start, length - start,
                                      JSON_REJECT_DUPLICATES | JSON_DISABLE_EOF_CHECK, &error);
        if (!document && json_bytes > KERNEL_MAX_BYTES) {
            unreadable(path, "the parsed file is larger than 1 GiB");
            return false;
        }
        if (!document) {
            for (size_t i = 0; i < start; i++)
                error.line += bytes[i] == '\n';
            (void)fprintf(stderr, "%s:%d:%d: error: not a certificate: %s\n", path, error.line,
                          error.column, error.text);
            return false;
        }
        bool taken = take_units(path, units, document);
        json_decref(document);
        if (!taken)
            return false;
        start += (size_t)error.position;
        while (start < length && isspace((unsigned char)bytes[start]))
            start++;
    } while (start < length);
    return true;
}

static void read_task(kernel *k, void *data) {
    unit_check *check = data;
    check->unit = read_unit(k, check->json);
}

static void verify_task(kernel *k, void *data) {
    kernel_verify(k, &((unit_check *)data)->unit);
}

static void count_results(file_check *file, const kernel_unit *unit) {
    for (size_t i = 0; i < unit->location_count; i++)
        file->facts += unit->locations[i].facts.count;
    for (size_t i = 0; i < unit->goal_count; i++) {
        file->goals += !unit->goals[i].side;
        file->proved += !unit->goals[i].side && unit->goals[i].claimed;
    }
}

static int check_unit(file_check *file, const json_t *units, size_t number, settings wanted) {
    unit_check check = {.json = json_array_get(units, number)};
    uint64_t work = file->work_left < KERNEL_MAX_WORK ? file->work_left : KERNEL_MAX_WORK;
    kernel k;
    kernel_init(&k, work);
    int status = UNREADABLE;
    if (kernel_run(&k, read_task, &check))
        status = kernel_run(&k, verify_task, &check) ? HOLDS : REJECTED;
    if (status == HOLDS) {
        count_results(file, &check.unit);
        describe_unit(file->report, &check.unit, check.json, wanted.facts);
    } else {
        (void)fprintf(stderr, "%s: %s: unit %zu: %s\n", file->path,
                      status == REJECTED ? "rejected" : "error", number, k.fault);
    }
    file->work_left -= work - k.work_left;
    kernel_clear(&k);
    return status;
}

static int check_units(file_check *file, const json_t *units, settings wanted) {
    char *report = NULL;
    size_t length = 0;
    file->report = open_memstream(&report, &length);
    if (!file->report)
        return unreadable(file->path, strerror(errno));
    int status = HOLDS;
    for (size_t i = 0; status == HOLDS && i < json_array_size(units); i++)
        status = check_unit(file, units, i, wanted);
    if (fclose(file->report) != 0)
        status = unreadable(file->path, strerror(errno));
    if (status == HOLDS && !wanted.quiet)
        (void)printf("%s%s: the certificate holds: %zu fact%s, %zu of %zu goal%s proved\n", report,
                     file->path, file->facts, file->facts == 1 ? "" : "s", file->proved,
                     file->goals, file->goals == 1 ? "" : "s");
    free(report);
    return status;
}

static int check_file(const char *path, settings wanted) {
    char *bytes = NULL;
    size_t length = 0;
    const char *cause = slurp(path, &bytes, &length);
    json_bytes = 0;
    json_t *units = json_array();
    file_check file = {.path = path, .work_left = KERNEL_MAX_WORK + WORK_PER_BYTE * length};
    int status = UNREADABLE;
    if (cause)
        unreadable(path, cause);
    else if (parse(path, bytes, length, units))
        status = check_units(&file, units, wanted);
    json_decref(units);
    free(bytes);
    return status;
}

static bool is_option(const char *argument) {
    return argument[0] == '-' && argument[1] != '\0';
}

int main(int argc, char **argv) {
    settings wanted = {0};
    int files = 0;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return fputs(usage, stdout) < 0 ? UNREADABLE : HOLDS;
        if (strcmp(argv[i], "--version") == 0)
            return puts("polyinv-check " POLYINV_VERSION) < 0 ? UNREADABLE : HOLDS;
        if (strcmp(argv[i], "--facts") == 0) {
            wanted.facts = true;
        } else if (strcmp(argv[i], "--quiet") == 0) {
            wanted.quiet = true;
        } else if (is_option(argv[i])) {
            (void)fprintf(stderr, "polyinv-check: error: unknown option '%s'\n%s", argv[i], usage);
            return UNREADABLE;
        } else {
            files++;
        }
    }
    if (files == 0) {
        (void)fprintf(stderr, "polyinv-check: error: no file is given\n%s", usage);
        return UNREADABLE;
    }
    json_set_alloc_funcs(allocate_json, free);
    int worst = HOLDS;
    for (int i = 1; i < argc; i++) {
        int status = is_option(argv[i]) ? HOLDS : check_file(argv[i], wanted);
        worst = status > worst ? status : worst;
    }
    return worst;
}
