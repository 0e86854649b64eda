#include "shim/loader.h"

#include <dlfcn.h>
#include <limits.h>
#include <llvm/Config/llvm-config.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "emit/emit.h"

static const char BACKEND_FILE[] = "libpolyinv-pass.so";

static const pass_backend *backend;
static char failure[2 * PATH_MAX];

void require_own_llvm(void) {
    unsigned major = 0, minor = 0, patch = 0;
    LLVMGetVersion(&major, &minor, &patch);
    if (major == LLVM_VERSION_MAJOR)
        return;
    (void)fprintf(stderr,
                  "error: this PolyInv.so was built for LLVM %d, but LLVM %u has loaded it; "
                  "build polyinv with -DLLVM_VERSION=%u\n",
                  LLVM_VERSION_MAJOR, major, major);
    _exit(EXIT_FAILURE);
}

static bool has_check(LLVMValueRef function) {
    EACH_INSTRUCTION(instruction, function) {
        if (is_failure_call(instruction))
            return true;
    }
    return false;
}

bool may_have_work(const pass_request *request) {
    if (request->function)
        return has_check(request->function);
    if (request->stage == STAGE_NAMED || *request->options ||
        (request->stage == STAGE_START && module_has_annotations(request->module)))
        return true;
    if (!request->optimising)
        return false;
    EACH_FUNCTION(function, request->module) {
        if (LLVMGetFirstUse(function) && is_failure_function(function))
            return true;
    }
    return false;
}

/* The backend lies beside the file that the plugin's path leads to, links followed. */
static void open_backend(void) {
    Dl_info self = {0};
    char folder[PATH_MAX] = "", path[PATH_MAX + sizeof BACKEND_FILE];
    if (dladdr(BACKEND_FILE, &self) && realpath(self.dli_fname, folder))
        strrchr(folder, '/')[1] = '\0';
    else
        folder[0] = '\0';
    (void)snprintf(path, sizeof path, "%s%s", folder, BACKEND_FILE);
    void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    backend = library ? dlsym(library, "polyinv_pass_backend") : NULL;
    if (!backend)
        (void)snprintf(failure, sizeof failure,
                       "cannot load %s, which belongs beside PolyInv.so: %s", BACKEND_FILE,
                       dlerror());
}

const pass_backend *load_backend(const char **fault) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, open_backend);
    *fault = failure;
    return backend;
}
