#include "base/resources.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/memory.h"
#include "base/ranks.h"

/* The number on the first line that starts with `key`. NaN if there is none, which fmin passes over. */
static double number_in(const char *folder, const char *name, const char *key) {
    SCOPED char *path = memory_format("%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    char line[256];
    double number = NAN;
    while (file && fgets(line, sizeof line, file))
        if (strncmp(line, key, strlen(key)) == 0) {
            char *end = NULL;
            const double value = strtod(line + strlen(key), &end);
            if (end > line + strlen(key)) number = value;
            break;
        }
    if (file) fclose(file);
    return number;
}

/* The least room in a control group and those above it. Cached files give way, and so are not counted. */
static double room_in_group(const char *root, const char *group, const char *limit_file,
                            const char *used_key) {
    SCOPED char *folder = memory_format("%s%s", root, group);
    double room = INFINITY;
    for (char *end = strchr(folder, '\0'); end >= folder + strlen(root); end = strrchr(folder, '/')) {
        *end = '\0';
        const double limit = number_in(folder, limit_file, "");
        if (limit < 1e18) room = fmin(room, limit - fmax(number_in(folder, "memory.stat", used_key), 0));
    }
    return room;
}

static double room_in_groups(void) {
    FILE *file = fopen("/proc/self/cgroup", "r");
    char line[4096];
    double room = INFINITY;
    while (file && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        const char *version_one = strstr(line, ":memory:");
        if (strncmp(line, "0::", 3) == 0)
            room = fmin(room, room_in_group("/sys/fs/cgroup", line + 3, "memory.max", "anon "));
        else if (version_one)
            room = fmin(room, room_in_group("/sys/fs/cgroup/memory", version_one + strlen(":memory:"),
                                            "memory.limit_in_bytes", "total_rss "));
    }
    if (file) fclose(file);
    return room;
}

static Status compare(double bytes, double room, const char *what) {
    if (!(bytes > room)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "this needs about %.3g GB of memory, and %s %.3g GB", bytes / 1e9, what,
                fmax(room, 0) / 1e9);
}

double resources_address_room(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
    return (double)limit.rlim_cur - 1024 * fmax(number_in("/proc/self", "status", "VmSize:"), 0);
}

Status resources_check_memory(double bytes) {
    const double total = bytes * (double)ranks_on_machine();
    TRY(compare(total, 1024 * number_in("/proc", "meminfo", "MemAvailable:"), "the machine has free"));
    TRY(compare(total, room_in_groups(), "the limit of the job or container leaves"));
    return compare(bytes, resources_address_room(), "ulimit -v leaves");
}
