/* The module tilewright.native.deform: the centroid transformation, and the snake. */
#include "layout/deform.h"
#include "bind/batch.h"
#include "layout/snake.h"

static TwPoints get_matching(lua_State *L, int at, TwJob *job, int32_t count) {
    TwPoints points = tw_get_points(L, at, job);
    TW_EXPECT(L, points.count == count && count > 0, "lists of equally many points, and not none");
    return points;
}

/* forces(sites, original sites, neighbours) -> forces */
static int forces(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwPoints sites = tw_get_points(L, 1, job), original = get_matching(L, 2, job, sites.count);
    TwGraph neighbours = tw_get_graph(L, 3, job, sites.count);
    TwPoints result = {TW_ROOM(L, job, TwPoint, sites.count), sites.count};
    tw_forces(job, sites, original, &neighbours, result.at);
    tw_check(L, job);
    tw_push_points(L, result);
    return 1;
}

/* The first member of each kind of task, and its result. */
static void push_points(lua_State *L, const void *shared, const void *task) {
    (void)shared;
    tw_push_points(L, *(const TwPoints *)task);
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

/* drag(boundary, sites before, sites after) -> boundary */
static int drag(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwShapes boundary = tw_get_movable_shapes(L, 1, job);
    TwPoints before = tw_get_points(L, 2, job), after = get_matching(L, 3, job, before.count);
    tw_drag(job, boundary.points, before, after.at);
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

/* network(sites, boundary, neighbours) -> links */
static int network(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwPoints sites = tw_get_points(L, 1, job);
    TwShapes boundary = tw_get_shapes(L, 2);
    TW_EXPECT(L, sites.count > 0 && boundary.count == 1, "sites, and one shape");
    TwPairs links = {0};
    tw_network(job, sites, &boundary, tw_get_pairs(L, 3, job, sites.count), &links);
    tw_check(L, job);
    tw_push_pairs(L, links);
    return 1;
}

typedef struct {
    TwPoints moves, nodes, forces;
    TwPairs links;
    TwSnake material;
} Bending;

static void read_bending(lua_State *L, int at, TwJob *job, const void *shared, void *task) {
    (void)shared;
    Bending *own = task;
    own->nodes = tw_get_points(L, tw_field(L, at, "nodes"), job);
    own->forces = tw_get_points(L, tw_field(L, at, "forces"), job);
    own->links = tw_get_pairs(L, tw_field(L, at, "links"), job, own->nodes.count);
    own->material =
        (TwSnake){tw_number_field(L, at, "alpha", 1), tw_number_field(L, at, "beta", 1),
                  tw_number_field(L, at, "anchor", 1),
                  (int32_t)tw_get_integer(L, tw_field(L, at, "most_exact"), 0, INT32_MAX)};
    TW_EXPECT(L, own->nodes.count > 0 && own->forces.count <= own->nodes.count,
              "nodes, and no more forces than those");
    own->moves = (TwPoints){TW_ROOM(L, job, TwPoint, own->nodes.count), own->nodes.count};
}

static TwStatus run_bending(TwJob *job, const void *shared, void *task) {
    (void)shared;
    Bending *own = task;
    return tw_snake(job, own->material, own->nodes, own->links, own->forces, own->moves.at);
}

/* snake({ { nodes, links, forces, alpha, beta, anchor, most_exact }, ... }) -> lists of each node's
 * move. The forces are on the first nodes. */
static int snake(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    return tw_run_batch(L, job, (TwBatch){sizeof(Bending), read_bending, run_bending, push_points},
                        NULL);
}

int tw_open_deform(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"forces", forces},   {"displace", displace}, {"drag", drag}, {"smooth", smooth},
        {"network", network}, {"snake", snake},       {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
