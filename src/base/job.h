/* A job is one call into the core: its memory, its error, its threads and its progress.
 *
 * Every function that takes a job allocates its results and its scratch space from it, so no
 * caller frees anything but the job. The first failure sticks in `status`. */
#ifndef TW_BASE_JOB_H
#define TW_BASE_JOB_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef enum { TW_OK, TW_FAILED, TW_NO_MEMORY, TW_CANCELLED } TwStatus;

enum { TW_PROGRESS_DONE = 1 << 30, TW_MESSAGE_SIZE = 512 };

/* What a running job shares with other threads and with signal handlers. */
typedef struct {
    atomic_int cancel;   /* not 0: stop soon */
    atomic_int progress; /* from 0 to TW_PROGRESS_DONE */
} TwControl;

typedef struct TwBlock TwBlock;

typedef struct {
    TwStatus status;
    char message[TW_MESSAGE_SIZE];
    int threads;
    bool portable;      /* uses no optional instructions, so that tests can compare */
    TwControl *control; /* may be NULL */
    double share;       /* of the control's progress that this job accounts for */
    double reported;
    TwBlock *newest;
    uint64_t allocations;
} TwJob;

/* Returns from the calling function unless the call gives TW_OK. */
#define TW_TRY(call)                  \
    do {                              \
        TwStatus tw_status_ = (call); \
        if (tw_status_ != TW_OK)      \
            return tw_status_;        \
    } while (0)

TwJob tw_job(TwControl *control, int threads);

/* Frees all that the job allocated. Harmless when repeated. */
void tw_job_free(TwJob *job);

/* Records why the job failed, unless it has failed already. Returns the job's status. */
TwStatus tw_fail(TwJob *job, const char *format, ...) __attribute__((format(printf, 2, 3)));
TwStatus tw_out_of_memory(TwJob *job);

/* Returns the job's status, which is TW_CANCELLED once the user has asked to stop. */
TwStatus tw_poll(TwJob *job);

/* As tw_poll, and publishes how much of the job is done, from 0 to 1. */
TwStatus tw_report(TwJob *job, double done);

/* Zeroed memory. On failure returns NULL and fails the job, so that one check of `status`
 * covers several allocations. */
void *tw_alloc(TwJob *job, size_t count, size_t size);
#define TW_NEW(job, type, count) ((type *)tw_alloc((job), (size_t)(count), sizeof(type)))

/* The same, from the start of a cache line. */
void *tw_alloc_aligned(TwJob *job, size_t count, size_t size);

/* A terminated copy of `length` bytes, or NULL. */
char *tw_copy_text(TwJob *job, const char *text, size_t length);

/* Scratch space in a loop: tw_release frees what was first allocated after the mark. */
typedef uint64_t TwMark;
TwMark tw_mark(const TwJob *job);
void tw_release(TwJob *job, TwMark mark);

/* A growing array in the job's memory. All zeros is an empty one. */
typedef struct {
    void *items;
    int32_t count, capacity;
} TwList;

/* Appends `count` items of `size` bytes; `items` may move. Fails beyond 2^31 items. */
TwStatus tw_append(TwJob *job, TwList *list, const void *items, size_t count, size_t size);

/* The same for one item, without a call while there is room. */
static inline TwStatus tw_push(TwJob *job, TwList *list, const void *item, size_t size) {
    if (!list->items || list->count >= list->capacity)
        return tw_append(job, list, item, 1, size);
    memcpy((char *)list->items + (size_t)list->count++ * size, item, size);
    return job->status;
}
#define TW_PUSH(job, list, type, ...) tw_push((job), (list), (type[]){__VA_ARGS__}, sizeof(type))

#endif
