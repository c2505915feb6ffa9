/* Opens a shared library. */
#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

TwStatus tw_load(TwJob *job, const char *library, const char *const *names, void *table) {
    void *handle = dlopen(library, RTLD_LAZY);
    for (char *slot = table; *names; names++, slot += sizeof handle) {
        void *address = handle ? dlsym(handle, *names) : NULL;
        if (!address)
            return tw_fail(job, "cannot load %s (%s): install it", library, dlerror());
        memcpy(slot, &address, sizeof address);
    }
    return TW_OK;
}
