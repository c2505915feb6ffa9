/* Independent tasks on the job's threads. */
#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <string.h>

typedef struct {
    TwJob *job;
    TwTask task;
    void *data;
    int32_t count;
    pthread_mutex_t lock; /* guards the two below, and the job's status */
    int32_t next, first_failed;
} Queue;

static int32_t take(Queue *queue) {
    pthread_mutex_lock(&queue->lock);
    int32_t index = queue->next < queue->first_failed ? queue->next++ : -1;
    pthread_mutex_unlock(&queue->lock);
    return index;
}

static void *work(void *argument) {
    Queue *queue = argument;
    for (int32_t index = take(queue); index >= 0; index = take(queue)) {
        TwJob own = tw_job(queue->job->control, 1);
        own.share = queue->job->share / queue->count;
        if (tw_poll(&own) == TW_OK && queue->task(&own, index, queue->data) == TW_OK)
            tw_report(&own, 1);
        tw_job_free(&own);
        pthread_mutex_lock(&queue->lock);
        if (own.status != TW_OK && index < queue->first_failed) {
            queue->first_failed = index;
            queue->job->status = own.status;
            memcpy(queue->job->message, own.message, sizeof own.message);
        }
        pthread_mutex_unlock(&queue->lock);
    }
    return NULL;
}

TwStatus tw_parallel(TwJob *job, int32_t count, TwTask task, void *data) {
    TW_TRY(job->status);
    Queue queue = {job, task, data, count, PTHREAD_MUTEX_INITIALIZER, 0, count};
    pthread_t helpers[TW_MAX_THREADS];
    int started = 0;
    /* A thread that cannot start only leaves more work to the others. */
    while (started + 1 < job->threads && started + 1 < count && started < TW_MAX_THREADS &&
           pthread_create(&helpers[started], NULL, work, &queue) == 0)
        started++;
    work(&queue);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    job->reported = 1;
    return job->status;
}

int tw_processors(void) {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
}
