/* Arrays of text and numbers, packed without a pointer or a header for each item. */
#ifndef TW_BASE_ARRAY_H
#define TW_BASE_ARRAY_H

#include "base/job.h"

/* A whole number is TW_INT32 if it fits, so that equal items have equal bytes. */
typedef enum { TW_FALSE, TW_TEXT, TW_INT32, TW_INT64, TW_DOUBLE } TwItemKind;

/* Its bytes belong to someone else, and may not be aligned. */
typedef struct {
    TwItemKind kind;
    const void *at;
    size_t size;
} TwItem;

/* Each item is a byte for its kind and then its own bytes, up to its entry in `ends`. Without
 * `ends`, the bytes are `count` of int32_t. */
typedef struct {
    int32_t count;
    const int32_t *ends;
    const char *bytes;
} TwArray;

static inline TwItem tw_item(TwArray array, int32_t index) {
    if (!array.ends)
        return (TwItem){TW_INT32, array.bytes + sizeof(int32_t) * (size_t)index, sizeof(int32_t)};
    int32_t start = index > 0 ? array.ends[index - 1] : 0;
    return (TwItem){(TwItemKind)array.bytes[start], array.bytes + start + 1,
                    (size_t)(array.ends[index] - start - 1)};
}

static inline TwArray tw_int32_array(const int32_t *numbers, int32_t count) {
    return (TwArray){count, NULL, (const char *)numbers};
}

/* All zeros is empty. */
typedef struct {
    TwList ends, bytes;
    bool mixed; /* not all are TW_INT32 */
} TwArrayBuilder;

/* Fails beyond 2 GB in all. */
TwStatus tw_add_item(TwJob *job, TwArrayBuilder *builder, TwItem item);

/* The array lies in the builder's memory, to which nothing more may be added. */
TwArray tw_built_array(TwArrayBuilder *builder);

/* Numbers the different items from 1, in the order in which they first appear. Writes each item's
 * number to `group_of`, and lists in `firsts` the position, from 1, of each group's first item. */
TwStatus tw_group_items(TwJob *job, TwArray array, int32_t *group_of, TwList *firsts);

/* Writes for each wanted item the position, from 1, of the first that equals it in `among`, or 0.
 * Its scratch space grows with `wanted` alone. */
TwStatus tw_find_items(TwJob *job, TwArray wanted, TwArray among, int32_t *positions);

#endif
