/* Builds packed arrays, and finds their equal items through a hash table with linear probing. */
#include "base/array.h"

TwStatus tw_add_item(TwJob *job, TwArrayBuilder *builder, TwItem item) {
    builder->mixed = builder->mixed || item.kind != TW_INT32;
    TW_TRY(TW_PUSH(job, &builder->bytes, char, (char)item.kind));
    TW_TRY(tw_append(job, &builder->bytes, item.at, item.size, 1));
    return TW_PUSH(job, &builder->ends, int32_t, builder->bytes.count);
}

TwArray tw_built_array(TwArrayBuilder *builder) {
    TwArray array = {builder->ends.count, builder->ends.items, builder->bytes.items};
    if (builder->mixed)
        return array;
    int32_t *numbers = builder->ends.items;
    for (int32_t i = array.count - 1; i >= 0; i--) /* an item needs its end and the one before */
        memcpy(&numbers[i], tw_item(array, i).at, sizeof *numbers);
    return tw_int32_array(numbers, array.count);
}

/* A slot holds a position in the array, from 1, or 0 if it is free. */
typedef struct {
    TwArray array;
    int32_t *slots;
    size_t mask;
} Index;

static Index new_index(TwJob *job, TwArray array) {
    size_t size = 4;
    while (size < (size_t)array.count + (size_t)array.count / 2 + 1)
        size *= 2;
    return (Index){array, TW_NEW(job, int32_t, size), size - 1};
}

/* The slot of the item, or else the free one where it belongs. The hash is FNV-1a. It starts from
 * the table's address, so that no file can be made to collide; no result depends on it. */
static int32_t *slot_of(const Index *index, TwItem item) {
    uint64_t hash = (uintptr_t)index->slots;
    for (size_t k = 0; k < item.size; k++)
        hash = (hash ^ ((const unsigned char *)item.at)[k]) * UINT64_C(0x100000001b3);
    hash = (hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    for (size_t at = (size_t)(hash >> 32);; at++) {
        int32_t *slot = &index->slots[at & index->mask];
        if (*slot == 0)
            return slot;
        TwItem other = tw_item(index->array, *slot - 1);
        if (other.kind == item.kind && other.size == item.size &&
            memcmp(other.at, item.at, item.size) == 0)
            return slot;
    }
}

/* Enters all items, and writes the position, from 1, of the first that equals each. */
static void enter_all(const Index *index, int32_t *first_of) {
    for (int32_t i = 0; i < index->array.count; i++) {
        int32_t *slot = slot_of(index, tw_item(index->array, i));
        if (*slot == 0)
            *slot = i + 1;
        first_of[i] = *slot;
    }
}

TwStatus tw_group_items(TwJob *job, TwArray array, int32_t *group_of, TwList *firsts) {
    *firsts = (TwList){0};
    TwMark mark = tw_mark(job);
    Index index = new_index(job, array);
    TW_TRY(tw_poll(job));
    enter_all(&index, group_of);
    tw_release(job, mark);
    for (int32_t i = 0; i < array.count; i++) {
        if (group_of[i] == i + 1) {
            TW_TRY(TW_PUSH(job, firsts, int32_t, i + 1));
            group_of[i] = firsts->count;
        } else {
            group_of[i] = group_of[group_of[i] - 1];
        }
    }
    return TW_OK;
}

TwStatus tw_find_items(TwJob *job, TwArray wanted, TwArray among, int32_t *positions) {
    TwMark mark = tw_mark(job);
    Index index = new_index(job, wanted);
    int32_t *found = TW_NEW(job, int32_t, (size_t)wanted.count + 1);
    TW_TRY(tw_poll(job));
    enter_all(&index, positions);
    for (int32_t i = among.count; i > 0; i--)
        found[*slot_of(&index, tw_item(among, i - 1))] = i;
    for (int32_t i = 0; i < wanted.count; i++)
        positions[i] = found[positions[i]];
    tw_release(job, mark);
    return TW_OK;
}
