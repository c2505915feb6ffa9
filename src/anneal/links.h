/* The lengths and directions of the links between regions, four at a time. These take most of an
 * annealing's time. */
#ifndef TW_ANNEAL_LINKS_H
#define TW_ANNEAL_LINKS_H

#include "base/graph.h"
#include "geometry/point.h"

typedef float TwFour __attribute__((vector_size(16)));

/* Where a region's tile lies. A link between two regions that are both summed is met from both
 * ends, so their `share` is a half, and that of all others 1. */
typedef struct {
    float x, y, share;
} TwWhere;

typedef struct {
    TwPoint direction; /* on the map */
    double importance;
    double salience; /* the weight of a twist, or for a crossing of its excess length */
    double shortest; /* of a crossing */
    bool is_side;    /* whether it counts in `sides` */
} TwLink;

/* Spare lanes have no presence and no importance. */
typedef struct {
    TwFour x, y, presence, importance, salience, shortest;
    int32_t other[4];
} TwLinkBlock;

typedef struct {
    int32_t *first; /* each region's first block */
    TwLinkBlock *blocks;
} TwLinks;

/* Takes a link for each edge of the graph. */
TwStatus tw_links(TwJob *job, const TwGraph *graph, const TwLink *edges, TwLinks *links);

/* Angles are in radians. All but `sides` are weighted by importance. */
typedef struct {
    double sides, apart, stretch, turned, twisted, loose;
} TwBorderSums;

/* `side` and `touch` are the largest squared distances at which tiles meet so. */
TwBorderSums tw_sum_borders(const TwLinks *links, const TwWhere *where, const int32_t *regions,
                            int32_t count, float side, float touch);

typedef struct {
    double turned, excess;
} TwCrossingSums;

TwCrossingSums tw_sum_crossings(const TwLinks *links, const TwWhere *where, const int32_t *regions,
                                int32_t count);

#endif
