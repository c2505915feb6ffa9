/* Memory, errors and progress of one call into the core. */
#include "base/job.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct TwBlock {
    alignas(max_align_t) TwBlock *older;
    TwBlock *newer;
    uint64_t serial;
};

TwJob tw_job(TwControl *control, int threads) {
    return (TwJob){.control = control, .threads = threads > 1 ? threads : 1, .share = 1};
}

void tw_job_free(TwJob *job) {
    tw_release(job, 0);
}

static TwStatus stop(TwJob *job, TwStatus status, const char *message) {
    if (job->status == TW_OK) {
        job->status = status;
        snprintf(job->message, sizeof job->message, "%s", message);
    }
    return job->status;
}

TwStatus tw_fail(TwJob *job, const char *format, ...) {
    char message[TW_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return stop(job, TW_FAILED, message);
}

TwStatus tw_out_of_memory(TwJob *job) {
    return stop(job, TW_NO_MEMORY, "not enough memory");
}

TwStatus tw_poll(TwJob *job) {
    if (job->control && atomic_load_explicit(&job->control->cancel, memory_order_relaxed))
        return stop(job, TW_CANCELLED, "interrupted");
    return job->status;
}

TwStatus tw_report(TwJob *job, double done) {
    if (job->control && done > job->reported && done <= 1) {
        double gain = (done - job->reported) * job->share * TW_PROGRESS_DONE;
        atomic_fetch_add_explicit(&job->control->progress, (int)gain, memory_order_relaxed);
        job->reported = done;
    }
    return tw_poll(job);
}

void *tw_alloc(TwJob *job, size_t count, size_t size) {
    bool fits = size == 0 || count <= (PTRDIFF_MAX - sizeof(TwBlock)) / size;
    TwBlock *block = fits ? calloc(1, sizeof(TwBlock) + count * size) : NULL;
    if (!block) {
        tw_out_of_memory(job);
        return NULL;
    }
    block->serial = ++job->allocations;
    block->older = job->newest;
    if (job->newest)
        job->newest->newer = block;
    job->newest = block;
    return block + 1;
}

void *tw_alloc_aligned(TwJob *job, size_t count, size_t size) {
    enum { CACHE_LINE = 64 };
    char *room = tw_alloc(job, count + CACHE_LINE / size + 1, size);
    return room ? room + -(uintptr_t)room % CACHE_LINE : NULL;
}

char *tw_copy_text(TwJob *job, const char *text, size_t length) {
    char *copy = TW_NEW(job, char, length + 1);
    if (copy && length)
        memcpy(copy, text, length);
    return copy;
}

TwMark tw_mark(const TwJob *job) {
    return job->allocations;
}

void tw_release(TwJob *job, TwMark mark) {
    while (job->newest && job->newest->serial > mark) {
        TwBlock *block = job->newest;
        job->newest = block->older;
        free(block);
    }
    if (job->newest)
        job->newest->newer = NULL;
}

/* The block keeps its place in the chain, so that marks stay true. */
static void *resize(TwJob *job, void *items, size_t bytes) {
    TwBlock *block = realloc((TwBlock *)items - 1, sizeof(TwBlock) + bytes);
    if (!block) {
        tw_out_of_memory(job);
        return NULL;
    }
    if (block->older)
        block->older->newer = block;
    if (block->newer)
        block->newer->older = block;
    else
        job->newest = block;
    return block + 1;
}

TwStatus tw_append(TwJob *job, TwList *list, const void *items, size_t count, size_t size) {
    size_t needed = (size_t)list->count + count;
    if (count > INT32_MAX || needed > INT32_MAX)
        return tw_out_of_memory(job);
    if (needed > (size_t)list->capacity || !list->items) {
        size_t capacity = needed < INT32_MAX / 2 ? needed + needed / 2 + 16 : INT32_MAX;
        void *grown =
            list->items ? resize(job, list->items, capacity * size) : tw_alloc(job, capacity, size);
        if (!grown)
            return job->status;
        list->items = grown;
        list->capacity = (int32_t)capacity;
    }
    if (count)
        memcpy((char *)list->items + (size_t)list->count * size, items, count * size);
    list->count = (int32_t)needed;
    return job->status;
}
