/* The module tilewright.native.anneal. Both functions take one table with the fields tiles, sides,
 * sites, holder (each tile's region, or 0) and terms. */
#include "anneal/anneal.h"
#include "bind/costs.h"

enum { MAX_RESTARTS = 4096 };

static TwArena get_arena(lua_State *L, TwJob *job) {
    TwArena arena = tw_get_arena(L, 1, job);
    arena.importance = tw_get_importance(L, 1, job, arena.sites.count);
    return arena;
}

static int32_t *get_holder(lua_State *L, TwJob *job, const TwArena *arena) {
    int32_t *holder =
        tw_get_indices(L, tw_field(L, 1, "holder"), job, arena->tiles.count, 0, arena->sites.count);
    int32_t *held = TW_ROOM(L, job, int32_t, arena->sites.count);
    for (int32_t tile = 0; tile < arena->tiles.count; tile++)
        if (holder[tile] >= 0)
            held[holder[tile]]++;
    for (int32_t region = 0; region < arena->sites.count; region++)
        TW_EXPECT(L, held[region] == 1, "exactly one tile for each region");
    return holder;
}

static double get_amount(lua_State *L, int table, const char *name, double otherwise) {
    double amount = tw_number_field(L, table, name, otherwise);
    if (amount < 0)
        tw_unexpected(L, lua_pushfstring(L, "%s to be at least 0", name));
    return amount;
}

/* evaluate(problem) -> each term's value; with `each`, also the first term's at each region, or NaN
 */
static int evaluate(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    TwArena arena = get_arena(L, job);
    const int32_t *holder = get_holder(L, job, &arena);
    TwTerm terms[TW_MAX_TERMS];
    double values[TW_MAX_TERMS];
    int count = tw_get_terms(L, 1, job, &arena, terms);
    for (int i = 0; i < count; i++)
        values[i] = tw_mean(tw_tally(&arena, &terms[i], holder));
    bool each = lua_toboolean(L, tw_field(L, 1, "each")) && count > 0;
    tw_push_numbers(L, values, count);
    if (!each)
        return 1;
    double *own = TW_ROOM(L, job, double, arena.sites.count);
    for (int32_t tile = 0; tile < arena.tiles.count; tile++) {
        TwTally tally = tw_tally_at(&arena, &terms[0], holder, tile, -1);
        if (holder[tile] >= 0)
            own[holder[tile]] = tally.count > 0 ? tw_mean(tally) : NAN;
    }
    tw_push_numbers(L, own, arena.sites.count);
    return 2;
}

/* anneal(problem) -> holder. Also takes group, slack, moves, heat, pull, swaps, restarts and seed;
 * and the rules, with each tile's number of `edges` if some region must be on the rim, or no hole
 * may open. Tiles of an `uneven` tiling need that, and its `origin`.
 */
static int anneal(lua_State *L) {
    static const char *const move_names[TW_MOVE_KINDS] = {"near", "any", "alike", "home"};
    TwJob *job = tw_begin(L, 1);
    TwAnnealing problem = {.arena = get_arena(L, job)};
    int32_t tiles = problem.arena.tiles.count, *holder = get_holder(L, job, &problem.arena);
    problem.term_count = tw_get_terms(L, 1, job, &problem.arena, problem.terms);
    problem.group = tw_get_indices(L, tw_field(L, 1, "group"), job, tiles, 0, tiles);
    problem.rules = tw_get_rules(L, 1, job, problem.arena.sites.count);
    if (!lua_isnil(L, tw_field(L, 1, "uneven"))) {
        problem.rules.uneven = tw_get_tiling(L, lua_gettop(L), job);
        problem.rules.origin = tw_get_point(L, tw_field(L, 1, "origin"));
    }
    if (problem.rules.on_rim || !lua_isnil(L, tw_field(L, 1, "edges"))) {
        int32_t *edges = tw_get_indices(L, tw_field(L, 1, "edges"), job, tiles, 1, INT32_MAX);
        for (int32_t tile = 0; tile < tiles; tile++)
            edges[tile]++; /* counts, which were read as indices */
        problem.side_counts = edges;
    }
    problem.slack = get_amount(L, 1, "slack", INFINITY);
    problem.heat = get_amount(L, 1, "heat", 1);
    problem.pull = get_amount(L, 1, "pull", 0);
    problem.swaps = tw_get_integer(L, tw_field(L, 1, "swaps"), 0, INT64_MAX);
    problem.restarts = (int32_t)tw_get_integer(L, tw_field(L, 1, "restarts"), 1, MAX_RESTARTS);
    problem.seed = (uint64_t)tw_get_integer(L, tw_field(L, 1, "seed"), INT64_MIN, INT64_MAX);
    int moves = tw_field(L, 1, "moves");
    for (int kind = 0; kind < TW_MOVE_KINDS; kind++)
        problem.moves[kind] = get_amount(L, moves, move_names[kind], 0);
    tw_anneal(job, &problem, holder);
    tw_check(L, job);
    tw_push_indices(L, holder, tiles);
    return 1;
}

int tw_open_anneal(lua_State *L) {
    static const luaL_Reg functions[] = {{"evaluate", evaluate}, {"anneal", anneal}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
