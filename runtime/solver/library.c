#include "solver/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* OpenBLAS, which a solver may bring along, starts a thread for each processor that the loading
 * thread may run on. Shown only one, it starts none, and its sums have a fixed order. */
static void *open_without_threads(const char *file) {
    cpu_set_t allowed;
    cpu_set_t current;
    int processor = sched_getcpu();
    bool narrowed = processor >= 0 && processor < CPU_SETSIZE &&
                    sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    if (narrowed) {
        CPU_ZERO(&current);
        CPU_SET(processor, &current);
        narrowed = sched_setaffinity(0, sizeof current, &current) == 0;
    }
    void *handle = dlopen(file, RTLD_LAZY | RTLD_LOCAL);
    if (narrowed)
        (void)sched_setaffinity(0, sizeof allowed, &allowed);
    return handle;
}

static bool load(const solver_library *library) {
    void *handle = NULL;
    for (const char *const *file = library->files; *file && !handle; file++)
        handle = open_without_threads(*file);
    for (size_t i = 0; handle && library->symbols[i]; i++) {
        void *function = dlsym(handle, library->symbols[i]);
        if (!function)
            return false;
        memcpy((char *)library->functions + i * sizeof function, (void *)&function,
               sizeof function);
    }
    return handle != NULL;
}

bool library_enter(solver_library *library) {
    pthread_mutex_lock(&lock);
    if (!library->tried)
        library->loaded = load(library);
    library->tried = true;
    bool loaded = library->loaded;
    if (!loaded)
        library_leave();
    return loaded;
}

void library_leave(void) {
    pthread_mutex_unlock(&lock);
}
