/* Solvers are loaded when a goal first needs them, since linking them slows every start of the
 * compiler. Neither is safe under threads, so one lock covers all use of them. */
#ifndef POLYINV_SOLVER_LIBRARY_H
#define POLYINV_SOLVER_LIBRARY_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *const *files;   /* the names to try, ending with NULL */
    const char *const *symbols; /* ending with NULL */
    void *functions;            /* a struct with one function pointer for each symbol */
    bool tried, loaded;
} solver_library;

/* For lists of functions: the member of the struct, and the name of the symbol. */
#define LIBRARY_MEMBER(name) __typeof__(name) *name; /* NOLINT(bugprone-macro-parentheses) */
#define LIBRARY_SYMBOL(name) #name,

/* Takes the lock and loads the library. Returns false, without the lock, if it is not installed. */
bool library_enter(solver_library *library);

void library_leave(void);

#endif
