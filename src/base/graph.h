/* Undirected graphs, as lists of pairs and as adjacency lists. */
#ifndef TW_BASE_GRAPH_H
#define TW_BASE_GRAPH_H

#include "base/job.h"

typedef struct {
    int32_t a, b;
} TwPair;

typedef struct {
    TwPair *at;
    int32_t count;
} TwPairs;

/* The neighbours of node i are to[first[i]] up to, but without, to[first[i + 1]]. */
typedef struct {
    int32_t count;
    int32_t *first, *to;
} TwGraph;

#define TW_EACH_EDGE(graph, node, edge) \
    for (int32_t edge = (graph)->first[node]; (edge) < (graph)->first[(node) + 1]; (edge)++)

static inline bool tw_has_edge(const TwGraph *graph, int32_t a, int32_t b) {
    TW_EACH_EDGE(graph, a, edge) {
        if (graph->to[edge] == b)
            return true;
    }
    return false;
}

/* Each pair must be listed once, with both ends below `count`. */
TwStatus tw_graph(TwJob *job, int32_t count, TwPairs pairs, TwGraph *graph);

/* For each node, the items that have it as an end. Items are `stride` bytes, and start with a
 * TwPair. */
TwStatus tw_index_pairs(TwJob *job, const void *items, int32_t count, size_t stride, int32_t nodes,
                        TwGraph *index);

/* Numbers the connected pieces from 0, in the order of their first node. With `kind`, only nodes
 * of equal kind connect. Returns how many there are. `queue` is scratch for graph->count nodes. */
int32_t tw_pieces(const TwGraph *graph, const int32_t *kind, int32_t *piece, int32_t *queue);

/* For qsort, on anything that starts with a TwPair: by a, then by b. */
int tw_compare_pairs(const void *left, const void *right);

#endif
