/* Independent tasks on the job's threads. */
#ifndef TW_BASE_PARALLEL_H
#define TW_BASE_PARALLEL_H

#include "base/job.h"

enum { TW_MAX_THREADS = 256 };

/* A task's job is its own and ends with it: write results to memory that `data` already holds. */
typedef TwStatus (*TwTask)(TwJob *job, int32_t index, void *data);

/* Runs the task for each index below `count`. Of several failures the lowest index is reported,
 * whatever the number of threads. */
TwStatus tw_parallel(TwJob *job, int32_t count, TwTask task, void *data);

/* The processors that this process may use. */
int tw_processors(void);

#endif
