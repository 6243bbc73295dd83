#include "store/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/memory.h"

bool stream_is_standard(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return stream_is_standard(path) ? "standard input" : path;
}

static const char *spool_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static Status spool_failure(const char *name, int error) {
    return FAIL(STATUS_BAD_INPUT,
                "%s: cannot hold the data in %s: %s; set TMPDIR to a folder with room, or use named files",
                name, spool_folder(), strerror(error));
}

static Status open_spool(const char *name, int *descriptor) {
    *descriptor = open(spool_folder(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    if (*descriptor >= 0) return STATUS_OK;
    SCOPED char *path = memory_format("%s/dropwise-XXXXXX", spool_folder());
    *descriptor = mkostemp(path, O_CLOEXEC);
    if (*descriptor < 0) return spool_failure(name, errno);
    unlink(path);
    return STATUS_OK;
}

/* Whether a call that failed should be made again. A parent may have left the pipe non-blocking. */
static bool wait_for(int descriptor, short event) {
    struct pollfd request = {descriptor, event, 0};
    return errno == EINTR || (errno == EAGAIN && (poll(&request, 1, -1) >= 0 || errno == EINTR));
}

/* Copies to the end. Returns the descriptor that failed, with errno set, or -1. */
static int copy_all(int from, int to) {
    char block[1 << 16];
    for (;;) {
        const ssize_t count = read(from, block, sizeof block);
        if (count == 0) return -1;
        if (count < 0 && !wait_for(from, POLLIN)) return from;
        for (ssize_t done = 0; done < count;) {
            const ssize_t written = write(to, block + done, (size_t)(count - done));
            if (written < 0 && !wait_for(to, POLLOUT)) return to;
            if (written > 0) done += written;
        }
    }
}

static Status read_failure(const char *name) {
    return FAIL(STATUS_BAD_INPUT, "%s: cannot read: %s", name, strerror(errno));
}

static Status spool_input(const char *name, int source, int *descriptor) {
    if (isatty(source))
        return FAIL(STATUS_BAD_INPUT,
                    "no input: name a file, or pipe in the tool before this one; see --help");
    TRY(open_spool(name, descriptor));
    const int failed = copy_all(source, *descriptor);
    if (failed < 0) return STATUS_OK;
    const Status status = failed == source ? read_failure(name) : spool_failure(name, errno);
    close(*descriptor);
    *descriptor = -1;
    return status;
}

Status input_open(const char *path, int *descriptor) {
    *descriptor = -1;
    const int source = stream_is_standard(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (source < 0) return read_failure(input_name(path));
    struct stat about;
    if (fstat(source, &about) == 0 && S_ISREG(about.st_mode) && lseek(source, 0, SEEK_CUR) == 0) {
        *descriptor = source;
        return STATUS_OK;
    }
    const Status status = spool_input(input_name(path), source, descriptor);
    close(source);
    return status;
}

static Status write_failure(const Output *output, int error) {
    if (error == EPIPE)
        return FAIL(STATUS_BAD_INPUT, "%s: the pipe was closed by the command that reads it", output->name);
    const char *advice = error == ENOSPC || error == EDQUOT ? "; make room and run this again"
                         : error == EFBIG                   ? "; raise the limit (ulimit -f)"
                         : error == ENOENT                  ? "; create its folder first"
                                                            : "";
    return FAIL(STATUS_BAD_INPUT, "%s: cannot write: %s%s", output->name, strerror(error), advice);
}

Status output_failure(const Output *output, int error) {
    return output->target ? write_failure(output, error) : spool_failure(output->name, error);
}

/* The length of the folder part, with its slash. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* A new string: where the links at `path` lead, even if nothing is there yet. NULL if they lead to an
 * open descriptor, as /dev/stdout does, since replacing the file behind it would not reach its holder. */
static char *follow_links(const char *path) {
    char *current = memory_format("%s", path), link[PATH_MAX];
    for (int depth = 0; depth < 40; depth++) {
        if (starts_with(current, "/dev/fd/") || starts_with(current, "/proc/self/fd/")) {
            free(current);
            return NULL;
        }
        const ssize_t length = readlink(current, link, sizeof link);
        if (length <= 0) break;
        SCOPED char *from = current;
        current = memory_format("%.*s%.*s", *link == '/' ? 0 : folder_length(from), from, (int)length, link);
    }
    return current;
}

char *output_target(const char *path) {
    struct stat about;
    if (stream_is_standard(path) || (stat(path, &about) == 0 && !S_ISREG(about.st_mode))) return NULL;
    return follow_links(path);
}

static void drop_temporary_name(Output *output) {
    if (output->temporary) interrupt_forget(output->temporary);
    free(output->temporary);
    output->temporary = NULL;
}

/* Gives the file a hidden name beside the target, and creates it if it is not open yet. */
static Status name_temporary(Output *output) {
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", output->descriptor);
    const bool exists = output->descriptor >= 0;
    for (int attempt = 0;; attempt++) {
        output->temporary = memory_format("%.*s.dropwise-%ld-%d.tmp", folder_length(output->target),
                                          output->target, (long)getpid(), attempt);
        if (!exists)
            output->descriptor = open(output->temporary, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (exists ? linkat(AT_FDCWD, self, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0
                   : output->descriptor >= 0) {
            interrupt_guard(output->temporary);
            return STATUS_OK;
        }
        const int error = errno;
        drop_temporary_name(output);
        if (error != EEXIST) return write_failure(output, error);
    }
}

/* Where the system allows, the file has no name until it is complete, so not even SIGKILL leaves litter. */
static Status open_beside(Output *output) {
    if (access(output->target, W_OK) != 0 && errno != ENOENT) return write_failure(output, errno);
    SCOPED char *folder = memory_format("%.*s.", folder_length(output->target), output->target);
    if (access("/proc/self/fd", X_OK) == 0)
        output->descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    return output->descriptor >= 0 ? STATUS_OK : name_temporary(output);
}

Status output_open(const char *path, bool binary, Output *output) {
    const bool standard = stream_is_standard(path);
    *output = (Output){
        .descriptor = -1, .name = memory_format("%s", standard ? "standard output" : path), .sink = -1};
    output->target = output_target(path);
    if (output->target) return open_beside(output);

    output->sink = standard ? dup(STDOUT_FILENO) : open(path, O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY);
    if (output->sink < 0) return write_failure(output, errno);
    if ((fcntl(output->sink, F_GETFL) & O_ACCMODE) == O_RDONLY) return write_failure(output, EBADF);
    if (binary && isatty(output->sink))
        return FAIL(STATUS_BAD_INPUT,
                    "will not write HDF5 to a terminal: give -o FILE, or pipe it to the next "
                    "tool or to drop-info");
    /* Text may end quietly when its reader has seen enough; a lost stage deserves a message. */
    if (binary) signal(SIGPIPE, SIG_IGN);
    return open_spool(output->name, &output->descriptor);
}

Status output_commit(Output *output) {
    if (!output->target) {
        lseek(output->descriptor, 0, SEEK_SET);
        return copy_all(output->descriptor, output->sink) < 0 ? STATUS_OK : write_failure(output, errno);
    }
    struct stat old;
    if (stat(output->target, &old) == 0) fchmod(output->descriptor, old.st_mode & 0777);
    if (fsync(output->descriptor) != 0 && errno != EINVAL) return write_failure(output, errno);
    if (!output->temporary) TRY(name_temporary(output));
    if (rename(output->temporary, output->target) != 0) return write_failure(output, errno);
    drop_temporary_name(output);
    return STATUS_OK;
}

void output_release(Output *output) {
    if (!output->name) return;
    if (output->descriptor >= 0) close(output->descriptor);
    if (output->sink >= 0) close(output->sink);
    if (output->temporary) unlink(output->temporary);
    drop_temporary_name(output);
    FREE(output->name, output->target);
    *output = (Output){0};
}

void output_divert(Output *output, const char *path) {
    FREE(output->target, output->name);
    output->target = memory_format("%s", path);
    output->name = memory_format("%s", path);
}

Status output_check_spares(const char *path, const char *input) {
    struct stat out, in;
    if (stream_is_standard(path) || stream_is_standard(input) || stat(path, &out) != 0 ||
        stat(input, &in) != 0 || !S_ISREG(out.st_mode) || out.st_dev != in.st_dev || out.st_ino != in.st_ino)
        return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT, "-o %s would replace the input %s; choose another name", path, input);
}

Status output_check_reader(const Output *output) {
    struct pollfd request = {output->sink, 0, 0};
    if (output->sink < 0 || poll(&request, 1, 0) <= 0 || !(request.revents & POLLERR)) return STATUS_OK;
    return write_failure(output, EPIPE);
}

Status output_check_room(const Output *output, double bytes) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
        bytes > (double)limit.rlim_cur)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: needs %.3g MB, and the file-size limit is %.3g MB; raise it (ulimit -f)",
                    output->name, bytes / 1e6, (double)limit.rlim_cur / 1e6);
    struct statvfs disk;
    /* Some file systems state no size at all. */
    if (fstatvfs(output->descriptor, &disk) != 0 || disk.f_blocks == 0) return STATUS_OK;
    const double room = (double)disk.f_bavail * (double)disk.f_frsize;
    if (bytes <= room) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: needs %.3g MB of space, and %s has %.3g MB free; make room, or write to "
                "another disk with -o",
                output->name, bytes / 1e6, output->target ? "its disk" : spool_folder(), room / 1e6);
}

Status output_print(const char *path, Printer *print, const void *context) {
    SCOPED_BY(output_release) Output output = {0};
    TRY(output_open(path, false, &output));
    FILE *stream = fdopen(dup(output.descriptor), "w");
    if (!stream) return output_failure(&output, errno);
    const Status status = print(stream, context);
    const bool failed = ferror(stream);
    if (fclose(stream) != 0 || failed) return output_failure(&output, errno);
    return status == STATUS_OK ? output_commit(&output) : status;
}
