/* The area tree of McNabb and Laramee: the smallest area merges with its closest neighbour, until
 * one is left. */
#ifndef TW_GEOMETRY_AREAS_H
#define TW_GEOMETRY_AREAS_H

#include "geometry/arcs.h"

typedef struct {
    TwShapes shapes; /* at least one, and valid */
    TwArcs arcs;
    TwPairs neighbours;    /* sorted */
    const TwPoint *inside; /* a point within each shape */
    const int32_t *zone;   /* regions merge with others of their zone first */
    const double *values;  /* `variables` standardised numbers for each region; NaN is missing */
    int32_t variables;
    struct {
        double area, distance, value, border;
    } weights; /* of what makes a neighbour close */
} TwMerging;

typedef struct {
    int32_t small, large; /* its parts, the one that chose the other first; -1 for a region */
    int32_t first, count; /* its stretch of the tree's order */
    double area;
    double split; /* it is shown as its two parts where the least area is at most this */
    TwPoint centroid, anchor;
    TwBox box;
} TwArea;

/* Of n regions: the regions themselves, and then n - 1 merged areas, each after its parts. */
typedef struct {
    TwArea *areas;
    int32_t *order; /* of the regions, so that each area's lie together */
} TwAreaTree;

/* An area without neighbours merges across water. Takes about n log n. Sets the anchors of the
 * regions only. */
TwStatus tw_area_tree(TwJob *job, const TwMerging *merging, TwAreaTree *tree);

/* Gives each merged area an anchor: inside it, away from its outline, and near its centroid. */
TwStatus tw_anchor_areas(TwJob *job, const TwMerging *merging, TwAreaTree *tree);

#endif
