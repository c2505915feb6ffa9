/* The module tilewright.native.deform: the centroid transformation, and the snake. */
#include "layout/deform.h"
#include "bind/batch.h"
#include "geometry/tree.h"
#include "layout/snake.h"
#include "layout/tangles.h"

static TwPoints get_matching(lua_State *L, int at, TwJob *job, int32_t count) {
    TwPoints points = tw_get_points(L, at, job);
    TW_EXPECT(L, points.count == count && count > 0, "lists of equally many points, and not none");
    return points;
}

/* The first member of each kind of task, and its result. */
static void push_points(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    tw_push_packed_points(L, *(const TwPoints *)task);
}

typedef struct {
    TwPoints forces, sites, original;
    TwPairs links;
} Pulling;

static void read_pulling(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Pulling *pulling = task;
    pulling->sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    int32_t count = pulling->sites.count;
    pulling->original = get_matching(L, tw_field(L, at, "original"), job, count);
    pulling->links = tw_get_pairs(L, tw_field(L, at, "links"), job, count);
    pulling->forces = (TwPoints){TW_ROOM(L, job, TwPoint, count), count};
}

static TwStatus run_pulling(TwJob *job, const void *shared, void *task) {
    (void)shared;
    Pulling *pulling = task;
    TwGraph graph;
    TW_TRY(tw_graph(job, pulling->sites.count, pulling->links, &graph));
    return tw_forces(job, pulling->sites, pulling->original, &graph, pulling->forces.at);
}

/* forces({ { sites, original, links }, ... }) -> lists of forces */
static int forces(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    return tw_run_batch(L, job, (TwBatch){sizeof(Pulling), read_pulling, run_pulling, push_points},
                        NULL);
}

typedef struct {
    TwPoints sites;
    TwGraph neighbours;
    bool repel;
    int32_t steps;
} Displacing;

static void read_displacing(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Displacing *own = task;
    own->sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    own->neighbours = tw_get_graph(L, tw_field(L, at, "neighbours"), job, own->sites.count);
    own->repel = lua_toboolean(L, tw_field(L, at, "repel"));
    own->steps = (int32_t)tw_get_integer(L, tw_field(L, at, "steps"), 0, 1000000);
}

static TwStatus run_displacing(TwJob *job, const void *shared, void *task) {
    (void)shared;
    Displacing *own = task;
    return tw_displace(job, own->sites, &own->neighbours, own->repel, own->steps);
}

/* displace({ { sites, neighbours, repel, steps }, ... }) -> lists of sites */
static int displace(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    return tw_run_batch(
        L, job, (TwBatch){sizeof(Displacing), read_displacing, run_displacing, push_points}, NULL);
}

/* drag(boundary, sites before, sites after, how many to follow) -> boundary */
static int drag(lua_State *L) {
    TwJob *job = tw_begin(L, 4);
    TwShapes boundary = tw_get_movable_shapes(L, 1, job);
    TwPoints before = tw_get_points(L, 2, job), after = get_matching(L, 3, job, before.count);
    tw_drag(job, boundary.points, before, after.at, (int)tw_get_integer(L, 4, 1, TW_MAX_NEAREST));
    for (int32_t i = 0; i < boundary.points.count; i++)
        TW_EXPECT(L, tw_in_range(boundary.points.at[i]), "coordinates that stay within 1e15");
    return tw_give_shapes(L, job, &boundary);
}

/* smooth(boundary, basis functions) -> boundary */
static int smooth(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes boundary = tw_get_shapes(L, 1), result;
    tw_smooth(job, &boundary, (int32_t)tw_get_integer(L, 2, 1, 100000), &result);
    return tw_give_shapes(L, job, &result);
}

static TwShapes get_boundary(lua_State *L, int at, TwJob *job, TwPoints sites) {
    TwShapes boundary = tw_get_movable_shapes(L, tw_field(L, at, "boundary"), job);
    TW_EXPECT(L, sites.count > 0 && boundary.count == 1, "sites, and one shape");
    return boundary;
}

typedef struct {
    TwPoints sites;
    TwShapes boundary;
    TwPairs neighbours, links;
} Linking;

/* A planar graph has fewer than three edges for each node. A ring adds its edges and a tie. */
static size_t most_links(const Linking *linking) {
    size_t nodes = (size_t)linking->sites.count + (size_t)linking->boundary.points.count;
    return 5 * nodes + (size_t)linking->neighbours.count;
}

static void read_linking(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Linking *linking = task;
    linking->sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    linking->boundary = get_boundary(L, at, job, linking->sites);
    linking->neighbours = tw_get_pairs(L, tw_field(L, at, "neighbours"), job, linking->sites.count);
    linking->links.at = TW_ROOM(L, job, TwPair, most_links(linking));
}

static TwStatus run_linking(TwJob *job, const void *shared, void *task) {
    (void)shared;
    Linking *linking = task;
    TwPairs links = {0};
    TW_TRY(tw_network(job, linking->sites, &linking->boundary, linking->neighbours, &links));
    if ((size_t)links.count > most_links(linking))
        return tw_fail(job, "the network has more links than a planar one can have");
    for (int32_t i = 0; i < links.count; i++)
        linking->links.at[linking->links.count++] = links.at[i];
    return TW_OK;
}

static void push_linking(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    TwPairs links = ((const Linking *)task)->links;
    tw_push_packed_indices(L, (const int32_t *)links.at, 2 * links.count);
}

/* network({ { sites, boundary, neighbours }, ... }) -> lists of links */
static int network(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    return tw_run_batch(L, job, (TwBatch){sizeof(Linking), read_linking, run_linking, push_linking},
                        NULL);
}

typedef struct {
    TwPoints sites, forces;
    TwShapes boundary;
    TwPairs links;
    TwSnake material;
    double largest;
} Bending;

static void read_bending(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Bending *own = task;
    own->sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    own->boundary = get_boundary(L, at, job, own->sites);
    int32_t nodes = own->sites.count + own->boundary.points.count;
    own->forces = tw_get_points(L, tw_field(L, at, "forces"), job);
    own->links = tw_get_pairs(L, tw_field(L, at, "links"), job, nodes);
    own->material =
        (TwSnake){tw_number_field(L, at, "alpha", 1), tw_number_field(L, at, "beta", 1),
                  tw_number_field(L, at, "anchor", 1),
                  (int32_t)tw_get_integer(L, tw_field(L, at, "most_exact"), 0, INT32_MAX)};
    TW_EXPECT(L, own->forces.count <= nodes, "no more forces than nodes");
}

static TwStatus run_bending(TwJob *job, const void *shared, void *task) {
    (void)shared;
    Bending *own = task;
    return tw_bend(job, own->material, own->sites, own->boundary.points, own->links, own->forces,
                   &own->largest);
}

static void push_bending(lua_State *L, const void *job, const void *task) {
    const Bending *bending = task;
    lua_createtable(L, 0, 3);
    tw_push_packed_points(L, bending->sites);
    lua_setfield(L, -2, "sites");
    tw_give_shapes(L, job, &bending->boundary);
    lua_setfield(L, -2, "boundary");
    lua_pushnumber(L, bending->largest);
    lua_setfield(L, -2, "largest");
}

/* snake({ { sites, boundary, links, forces, alpha, beta, anchor, most_exact }, ... })
 * -> { { sites, boundary, largest }, ... }: the nodes as they have moved, and the largest move */
static int snake(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    return tw_run_batch(L, job, (TwBatch){sizeof(Bending), read_bending, run_bending, push_bending},
                        job);
}

/* tangles(boundary, sites) -> how often the boundary crosses itself, how many sites lie outside */
static int tangles(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    TwShapes boundary = tw_get_shapes(L, 1);
    TwPoints sites = tw_get_points(L, 2, job);
    TW_EXPECT(L, boundary.count == 1, "one shape");
    TwTangles found;
    tw_tangles(job, &boundary, sites, &found);
    tw_check(L, job);
    lua_pushinteger(L, found.crossings);
    lua_pushinteger(L, found.escaped);
    return 2;
}

int tw_open_deform(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"forces", forces},   {"displace", displace}, {"drag", drag},       {"smooth", smooth},
        {"network", network}, {"snake", snake},       {"tangles", tangles}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
