/* The network, and one step of the snake. */
#include "layout/snake.h"

#include "geometry/mesh.h"
#include "geometry/tree.h"
#include "layout/sparse.h"

#include <stdlib.h>

/* An element's stiffness grows as 1 / h³, so a shorter link would never stretch. */
static const double SHORTEST = 0.5;

static TwStatus add_link(TwJob *job, TwList *links, int32_t a, int32_t b) {
    return a == b ? TW_OK : TW_PUSH(job, links, TwPair, {a < b ? a : b, a < b ? b : a});
}

static TwPairs without_repeats(TwList *links) {
    TwPairs pairs = {links->items, 0};
    if (pairs.at)
        qsort(pairs.at, (size_t)links->count, sizeof *pairs.at, tw_compare_pairs);
    for (int32_t i = 0; pairs.at && i < links->count; i++)
        if (i == 0 || tw_compare_pairs(&pairs.at[i], &pairs.at[pairs.count - 1]) != 0)
            pairs.at[pairs.count++] = pairs.at[i];
    return pairs;
}

/* Whether some neighbour of `a` is nearer to both ends than they are to each other. */
static bool has_witness(const TwGraph *graph, const TwPoint *at, int32_t a, int32_t b) {
    double length = tw_distance2(at[a], at[b]);
    TW_EACH_EDGE(graph, a, edge) {
        TwPoint other = at[graph->to[edge]];
        if (tw_max(tw_distance2(other, at[a]), tw_distance2(other, at[b])) < length)
            return true;
    }
    return false;
}

/* The mesh numbers the boundary's vertices first, and we the sites. */
static TwStatus add_relative_neighbours(TwJob *job, const TwMesh *mesh, int32_t sites,
                                        TwList *links) {
    TwList all = {0};
    TwGraph graph;
    for (int32_t i = 0; i < 3 * mesh->count; i++)
        TW_TRY(add_link(job, &all, mesh->triangles[i / 3].corner[i % 3],
                        mesh->triangles[i / 3].corner[(i + 1) % 3]));
    TwPairs edges = without_repeats(&all);
    TW_TRY(tw_graph(job, mesh->points.count, edges, &graph));
    for (int32_t i = 0; i < edges.count; i++) {
        int32_t a = edges.at[i].a, b = edges.at[i].b, nodes = mesh->points.count;
        if (!has_witness(&graph, mesh->points.at, a, b) &&
            !has_witness(&graph, mesh->points.at, b, a))
            TW_TRY(add_link(job, links, (a + sites) % nodes, (b + sites) % nodes));
    }
    return TW_OK;
}

/* Adds a ring's edges, and ties it to its nearest site in case it holds none. */
static TwStatus add_ring(TwJob *job, const TwTree *tree, TwPoints sites, TwPoints ring,
                         int32_t first, TwList *links) {
    TwPair tie = {0, 0};
    double least = INFINITY;
    for (int32_t k = 0; k < ring.count; k++) {
        int32_t site;
        tw_nearest(tree, ring.at[k], 1, &site);
        if (tw_distance2(sites.at[site], ring.at[k]) < least) {
            least = tw_distance2(sites.at[site], ring.at[k]);
            tie = (TwPair){site, first + k};
        }
        TW_TRY(add_link(job, links, first + k, first + (k + 1) % ring.count));
    }
    return add_link(job, links, tie.a, tie.b);
}

TwStatus tw_network(TwJob *job, TwPoints sites, const TwShapes *boundary, TwPairs neighbours,
                    TwPairs *links) {
    TwMesh mesh;
    TwTree tree;
    TwList found = {0};
    TW_TRY(tw_mesh(job, boundary, sites, &mesh));
    TW_TRY(add_relative_neighbours(job, &mesh, sites.count, &found));
    TW_TRY(tw_append(job, &found, neighbours.at, (size_t)neighbours.count, sizeof(TwPair)));
    TW_TRY(tw_tree(job, sites, &tree));
    TW_EACH_RING(boundary, 0, ring) {
        TW_TRY(add_ring(job, &tree, sites, tw_ring_points(boundary, ring),
                        sites.count + ring->first, &found));
    }
    bool *linked = TW_NEW(job, bool, mesh.points.count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < found.count; i++)
        linked[((TwPair *)found.items)[i].a] = linked[((TwPair *)found.items)[i].b] = true;
    for (int32_t i = 0; i < sites.count; i++) {
        int32_t near[2];
        if (!linked[i] && tw_nearest(&tree, sites.at[i], 2, near) == 2)
            TW_TRY(add_link(job, &found, i, near[near[0] == i]));
    }
    *links = without_repeats(&found);
    return TW_OK;
}

/* Node i has the unknowns 2i, its move, and 2i + 1, that move's slope. A row holds its diagonal,
 * and then its other columns as the links bring them. */
typedef struct {
    TwMatrix matrix;
    int *end;  /* of what each row holds so far */
    int *twin; /* the place in each row of its node's other unknown, or 0 */
} Stiffness;

static TwStatus start_stiffness(TwJob *job, const TwGraph *graph, Stiffness *stiffness) {
    int size = 2 * graph->count, *first = TW_NEW(job, int, (size_t)size + 1);
    if (4 * ((int64_t)graph->count + graph->first[graph->count]) > INT32_MAX)
        tw_out_of_memory(job);
    TW_TRY(job->status);
    for (int row = 0; row < size; row++) {
        int degree = graph->first[row / 2 + 1] - graph->first[row / 2];
        first[row + 1] = first[row] + (degree ? 2 + 2 * degree : 1);
    }
    TwMatrix m = {size, first, TW_NEW(job, int, first[size]), TW_NEW(job, double, first[size])};
    *stiffness = (Stiffness){m, TW_NEW(job, int, size), TW_NEW(job, int, size)};
    TW_TRY(job->status);
    for (int row = 0; row < size; row++) {
        m.column[first[row]] = row;
        m.value[first[row]] = 1e-9; /* holds a node that has no link */
        stiffness->end[row] = first[row] + 1;
    }
    return TW_OK;
}

static int place_of(Stiffness *stiffness, int row, int column) {
    if (column == row)
        return stiffness->matrix.first[row];
    if (column / 2 != row / 2)
        return stiffness->end[row]++;
    if (!stiffness->twin[row])
        stiffness->twin[row] = stiffness->end[row]++;
    return stiffness->twin[row];
}

static void add_element(TwSnake snake, TwPair link, double h, Stiffness *stiffness) {
    double a = snake.alpha * h * h, b = 60 * snake.beta;
    double stretch = (6 * a + b) / (5 * h * h * h), mixed = (a + b) / (10 * h * h);
    double bend = (2 * a + b) / (15 * h), carry = (b - a) / (30 * h);
    double element[4][4] = {{stretch, mixed, -stretch, mixed},
                            {mixed, bend, -mixed, carry},
                            {-stretch, -mixed, stretch, -mixed},
                            {mixed, carry, -mixed, bend}};
    int32_t unknown[4] = {2 * link.a, 2 * link.a + 1, 2 * link.b, 2 * link.b + 1};
    for (int i = 0; i < 4; i++) {
        for (int k = 0; k < 4; k++) {
            int at = place_of(stiffness, unknown[i], unknown[k]);
            stiffness->matrix.column[at] = unknown[k];
            stiffness->matrix.value[at] += element[i][k];
        }
    }
}

/* Gathers each node that has no cluster with its neighbours that have none. Slopes are in none. */
static TwStatus solve_in_clusters(TwJob *job, const TwGraph *graph, TwMatrix matrix,
                                  TwPoints load) {
    int32_t *cluster = TW_NEW(job, int32_t, load.count), count = 0;
    TW_TRY(job->status);
    memset(cluster, -1, sizeof *cluster * (size_t)load.count);
    for (int32_t node = 0; node < load.count / 2; node++) {
        if (cluster[2 * node] >= 0)
            continue;
        TW_EACH_EDGE(graph, node, edge) {
            if (cluster[2 * graph->to[edge]] < 0)
                cluster[2 * graph->to[edge]] = count;
        }
        cluster[2 * node] = count++;
    }
    return tw_solve_iteratively(job, matrix, cluster, count, load);
}

TwStatus tw_snake(TwJob *job, TwSnake snake, TwPoints nodes, TwPairs links, TwPoints forces,
                  TwPoint *moves) {
    TwGraph graph;
    Stiffness stiffness = {0};
    TwPoints load = {TW_NEW(job, TwPoint, 2 * (size_t)nodes.count), 2 * nodes.count};
    TW_TRY(tw_graph(job, nodes.count, links, &graph));
    TW_TRY(start_stiffness(job, &graph, &stiffness));
    TwMatrix matrix = stiffness.matrix;
    for (int32_t i = 0; i < links.count; i++) {
        TwPair link = links.at[i];
        double h = tw_max(tw_distance(nodes.at[link.a], nodes.at[link.b]), SHORTEST);
        add_element(snake, link, h, &stiffness);
        for (int end = 0; end < 2; end++) {
            int32_t node = end ? link.b : link.a;
            if (node >= forces.count)
                continue;
            TwPoint force = forces.at[node], *at = &load.at[2 * node];
            at[0] = tw_plus(at[0], tw_times(force, h / 2));
            at[1] = tw_plus(at[1], tw_times(force, (end ? -h : h) * h / 12));
            matrix.value[matrix.first[2 * node]] += snake.anchor * h / 2;
        }
    }
    TW_TRY(nodes.count > snake.most_exact ? solve_in_clusters(job, &graph, matrix, load)
                                          : tw_solve_matrix(job, &matrix, load));
    for (int32_t i = 0; i < nodes.count; i++)
        moves[i] = load.at[2 * i];
    return TW_OK;
}

TwStatus tw_bend(TwJob *job, TwSnake snake, TwPoints sites, TwPoints vertices, TwPairs links,
                 TwPoints forces, double *largest) {
    int32_t count = sites.count + vertices.count;
    TwPoint *nodes = TW_NEW(job, TwPoint, count), *moves = TW_NEW(job, TwPoint, count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++)
        nodes[i] = i < sites.count ? sites.at[i] : vertices.at[i - sites.count];
    TW_TRY(tw_snake(job, snake, (TwPoints){nodes, count}, links, forces, moves));
    double most = 0;
    for (int32_t i = 0; i < count; i++) {
        TwPoint *node = i < sites.count ? &sites.at[i] : &vertices.at[i - sites.count];
        *node = tw_plus(*node, moves[i]);
        most = tw_max(most, tw_dot(moves[i], moves[i]));
    }
    *largest = sqrt(most);
    return tw_check_solution(job, vertices);
}
