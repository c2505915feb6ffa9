/* Cuts a shape into parts at its necks (Meulemans, Sondag and Speckmann 2021). */
#ifndef TW_GEOMETRY_CUTS_H
#define TW_GEOMETRY_CUTS_H

#include "base/graph.h"
#include "geometry/mesh.h"

/* The triangulation of a densely sampled outline without holes. Its circumcentres are the medial
 * axis, and each of its inner edges crosses that axis, and no other such edge. */
typedef struct {
    TwMesh mesh;
    int32_t *home; /* each site's triangle: the nearest, if it is outside */
    int32_t sites;
    bool *reflex; /* for each vertex */
} TwSkeleton;

typedef struct {
    TwPair ends; /* vertices */
    double dilation;
    int32_t productivity;
} TwCut;

typedef struct {
    double dilation;      /* the least detour along the boundary, over the cut's length */
    int32_t productivity; /* the fewest sites on either side */
    TwPairs apart;        /* pairs of sites that some cut must separate */
    TwPairs together;     /* and that none may */
} TwCutRules;

typedef struct {
    TwShapes shapes;  /* one ring for each part; rings without a site are left out */
    int32_t *part_of; /* for each site */
    TwList cuts;      /* of TwCut, with the figures that it had when it was made */
} TwPartition;

/* The shape's rings must run anticlockwise. Needs at least one site. */
TwStatus tw_skeleton(TwJob *job, const TwShapes *shape, TwPoints sites, TwSkeleton *skeleton);

/* Lists TwCut, shortest first: the inner edges that start at a reflex vertex. */
TwStatus tw_candidate_cuts(TwJob *job, const TwSkeleton *skeleton, TwList *cuts);

/* Makes the cuts that `apart` asks for, and then each candidate that passes both thresholds within
 * the part that it lies in by then. */
TwStatus tw_partition(TwJob *job, const TwSkeleton *skeleton, TwCutRules rules,
                      TwPartition *partition);

#endif
