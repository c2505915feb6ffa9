/* The network and the finite-element snake of Wei et al. Lengths are in grid steps. */
#ifndef TW_LAYOUT_SNAKE_H
#define TW_LAYOUT_SNAKE_H

#include "base/graph.h"
#include "geometry/shapes.h"

/* The nodes are the sites, and then the vertices of the boundary, which is one valid shape. The
 * links, sorted, are the relative neighbourhood graph within their constrained Delaunay
 * triangulation, the boundary's edges, and the given neighbours. Every site has a link, and every
 * ring is linked to a site. */
TwStatus tw_network(TwJob *job, TwPoints sites, const TwShapes *boundary, TwPairs neighbours,
                    TwPairs *links);

typedef struct {
    double alpha, beta; /* elasticity and stiffness */
    double anchor;      /* how firmly a loaded node holds its place: without any, K is singular */
    int32_t most_exact; /* with more nodes than this, the solution is iterative */
} TwSnake;

/* Solves K d = f once. The first forces.count nodes are loaded, and the others only follow. No two
 * links may join the same nodes, and none a node to itself. */
TwStatus tw_snake(TwJob *job, TwSnake snake, TwPoints nodes, TwPairs links, TwPoints forces,
                  TwPoint *moves);

/* The same, and moves the nodes, which are the sites and then the vertices. */
TwStatus tw_bend(TwJob *job, TwSnake snake, TwPoints sites, TwPoints vertices, TwPairs links,
                 TwPoints forces, double *largest);

#endif
