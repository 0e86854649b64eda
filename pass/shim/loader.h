/* Decides whether a request has work in it, and loads the code that does the work. */
#ifndef POLYINV_SHIM_LOADER_H
#define POLYINV_SHIM_LOADER_H

#include "emit/backend.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Ends the process with a message, unless it runs the LLVM that this plugin was built for. To go on
 * would be to call C++ whose layout has changed. */
void require_own_llvm(void);

/* False only if the backend would do nothing. It takes one pass over the IR, and loads nothing. */
bool may_have_work(const pass_request *request);

/* Loads the backend, once for all threads. If that fails, returns NULL and sets `*fault`. */
const pass_backend *load_backend(const char **fault);

#ifdef __cplusplus
}
#endif
#endif
