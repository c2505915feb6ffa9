/* Libraries that are slow to load, and so are opened when first needed.
 *
 * A file lists the functions that it uses as `#define FUNCTIONS(X) X(one) X(two)`. It declares a
 * struct of just FUNCTIONS(TW_POINTER), and fills it by TW_LOAD. */
#ifndef TW_BASE_LIBRARY_H
#define TW_BASE_LIBRARY_H

#include "base/job.h"

#define TW_POINTER(name) __typeof__(name) *(name);
#define TW_NAME(name) #name,
#define TW_LOAD(job, library, FUNCTIONS, table) \
    tw_load((job), (library), (const char *const[]){FUNCTIONS(TW_NAME) NULL}, (table))

/* Writes the address of each named function to the table. The library is never closed. */
TwStatus tw_load(TwJob *job, const char *library, const char *const *names, void *table);

#endif
