#include "base/interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <time.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/ranks.h"

/* Atomic, since a handler may run on any thread. No tool has more than two outputs open. */
static _Atomic(const char *) guarded[4];
static atomic_bool deferred;
static atomic_int noted;
static atomic_llong noted_at;

static void replace_guard(const char *from, const char *to) {
    for (size_t i = 0; i < COUNT_OF(guarded); i++)
        if (guarded[i] == from) {
            guarded[i] = to;
            return;
        }
}

void interrupt_guard(const char *path) {
    replace_guard(NULL, path);
}

void interrupt_forget(const char *path) {
    replace_guard(path, NULL);
}

void interrupt_remove_files(void) {
    for (size_t i = 0; i < COUNT_OF(guarded); i++) {
        const char *path = guarded[i];
        if (path) unlink(path);
    }
}

static _Noreturn void die_of(int number) {
    interrupt_remove_files();
    signal(number, SIG_DFL);
    raise(number);
    _exit(128 + number);
}

static void handle(int number) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const long long milliseconds = 1000LL * now.tv_sec + now.tv_nsec / 1000000;
    /* make, timeout and mpirun pass on a signal that the whole process group has already had. */
    if (!deferred || (noted && milliseconds - noted_at >= 1000)) die_of(number);
    if (noted) return;
    noted_at = milliseconds;
    noted = number;
}

static void install(int number, bool even_if_ignored) {
    struct sigaction before;
    const struct sigaction action = {.sa_handler = handle, .sa_flags = SA_RESTART | SA_NODEFER};
    sigaction(number, NULL, &before);
    if (even_if_ignored || before.sa_handler != SIG_IGN) sigaction(number, &action, NULL);
}

void interrupt_start(void) {
    install(SIGINT, false);
    install(SIGTERM, false);
    install(SIGHUP, false);
    signal(SIGXFSZ, SIG_IGN);
}

void interrupt_defer(void) {
    deferred = true;
    /* A script's background jobs start with SIGINT ignored, and `kill -INT` should still stop a run. */
    install(SIGINT, true);
}

bool interrupt_pending(void) {
    double signals = noted != 0;
    ranks_sum(&signals, 1);
    return signals > 0;
}

void interrupt_die(void) {
    die_of(noted ? noted : SIGTERM);
}
