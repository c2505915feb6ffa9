/* Undirected graphs. */
#include "base/graph.h"

TwStatus tw_graph(TwJob *job, int32_t count, TwPairs pairs, TwGraph *graph) {
    int32_t *first = TW_NEW(job, int32_t, (size_t)count + 2);
    int32_t *to = TW_NEW(job, int32_t, 2 * (size_t)pairs.count);
    TW_TRY(job->status);
    /* Counted two places up, so that filling leaves each start in its own place. */
    for (int32_t i = 0; i < pairs.count; i++) {
        first[pairs.at[i].a + 2]++;
        first[pairs.at[i].b + 2]++;
    }
    for (int32_t i = 0; i < count; i++)
        first[i + 2] += first[i + 1];
    for (int32_t i = 0; i < pairs.count; i++) {
        to[first[pairs.at[i].a + 1]++] = pairs.at[i].b;
        to[first[pairs.at[i].b + 1]++] = pairs.at[i].a;
    }
    *graph = (TwGraph){count, first, to};
    return TW_OK;
}

int32_t tw_pieces(const TwGraph *graph, const int32_t *kind, int32_t *piece, int32_t *queue) {
    int32_t pieces = 0;
    for (int32_t i = 0; i < graph->count; i++)
        piece[i] = -1;
    for (int32_t start = 0; start < graph->count; start++) {
        if (piece[start] >= 0)
            continue;
        int32_t tail = 0;
        piece[start] = pieces;
        queue[tail++] = start;
        for (int32_t head = 0; head < tail; head++) {
            TW_EACH_EDGE(graph, queue[head], edge) {
                int32_t next = graph->to[edge];
                if (piece[next] < 0 && (!kind || kind[next] == kind[start])) {
                    piece[next] = pieces;
                    queue[tail++] = next;
                }
            }
        }
        pieces++;
    }
    return pieces;
}

int tw_compare_pairs(const void *left, const void *right) {
    const TwPair *p = left, *q = right;
    return p->a != q->a ? (p->a > q->a) - (p->a < q->a) : (p->b > q->b) - (p->b < q->b);
}

TwStatus tw_index_pairs(TwJob *job, const void *items, int32_t count, size_t stride, int32_t nodes,
                        TwGraph *index) {
    *index = (TwGraph){nodes, TW_NEW(job, int32_t, (size_t)nodes + 2),
                       TW_NEW(job, int32_t, 2 * (size_t)count)};
    TW_TRY(job->status);
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t i = 0; i < 2 * count; i++) {
            const TwPair *pair = (const TwPair *)((const char *)items + stride * (size_t)(i / 2));
            int32_t node = i % 2 ? pair->a : pair->b;
            if (pass == 0)
                index->first[node + 2]++;
            else
                index->to[index->first[node + 1]++] = i / 2;
        }
        for (int32_t node = 0; pass == 0 && node < nodes; node++)
            index->first[node + 2] += index->first[node + 1];
    }
    return TW_OK;
}
