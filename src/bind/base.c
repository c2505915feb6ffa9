/* Jobs for the bound modules, and the module tilewright.native.base: threads, graphs, randomness.
 */
#include "base/parallel.h"
#include "base/random.h"
#include "bind/bind.h"

static int free_job(lua_State *L) {
    tw_job_free(luaL_checkudata(L, 1, "tw.Job"));
    return 0;
}

TwJob *tw_begin(lua_State *L, int arguments) {
    TwRuntime *runtime = tw_runtime(L);
    lua_settop(L, arguments);
    TwJob *job = lua_newuserdatauv(L, sizeof *job, 0);
    *job = tw_job(&runtime->control, runtime->threads);
    if (luaL_newmetatable(L, "tw.Job")) {
        /* A coroutine that dies closes nothing, and leaves the job to the collector. */
        static const luaL_Reg methods[] = {{"__close", free_job}, {"__gc", free_job}, {NULL, NULL}};
        luaL_setfuncs(L, methods, 0);
    }
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);
    atomic_store(&runtime->control.progress, 0);
    return job;
}

void tw_check(lua_State *L, const TwJob *job) {
    if (job->status == TW_OK)
        return;
    lua_pushstring(L, job->message);
    lua_error(L);
}

void *tw_room(lua_State *L, TwJob *job, size_t count, size_t size) {
    void *room = tw_alloc(job, count, size);
    tw_check(L, job);
    return room;
}

/* threads([count]) -> count: sets how many threads jobs may use; 0 is one for each processor. */
static int threads(lua_State *L) {
    if (!lua_isnoneornil(L, 1)) {
        int count = (int)tw_get_integer(L, 1, 0, TW_MAX_THREADS);
        tw_runtime(L)->threads = count ? count : tw_processors();
    }
    lua_pushinteger(L, tw_runtime(L)->threads);
    return 1;
}

/* pieces(nodes, pairs[, kinds]) -> each node's connected piece, how many there are */
static int pieces(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    int32_t nodes = (int32_t)tw_get_integer(L, 1, 0, 1 << 26);
    TwGraph graph = tw_get_graph(L, 2, job, nodes);
    const int32_t *kinds = lua_isnil(L, 3) ? NULL : tw_get_indices(L, 3, job, nodes, 0, INT32_MAX);
    int32_t *piece = TW_ROOM(L, job, int32_t, nodes);
    int32_t count = tw_pieces(&graph, kinds, piece, TW_ROOM(L, job, int32_t, nodes));
    tw_push_indices(L, piece, nodes);
    lua_pushinteger(L, count);
    return 2;
}

/* pack(indices[, repeats]) -> a packed list of the indices, each so many times in a row */
static int pack(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    int32_t count = tw_count_items(L, 1);
    const int32_t *indices = tw_get_indices(L, 1, job, count, 0, INT32_MAX);
    if (lua_isnil(L, 2)) {
        tw_push_packed_indices(L, indices, count);
        return 1;
    }
    const int32_t *last = tw_get_indices(L, 2, job, count, 0, 1 << 26); /* each is one less */
    TwList all = {0};
    for (int32_t i = 0; i < count; i++) {
        TW_EXPECT(L, all.count + last[i] < 1 << 26, "a shorter list");
        for (int32_t k = 0; k <= last[i]; k++)
            TW_PUSH(job, &all, int32_t, indices[i]);
        tw_check(L, job);
    }
    tw_push_packed_indices(L, all.items, all.count);
    return 1;
}

/* members(group_of) -> for each group from 1 to the highest, a packed list of its members */
static int members(lua_State *L) {
    TwJob *job = tw_begin(L, 1);
    int32_t count = tw_count_items(L, 1), groups = 0;
    const int32_t *group_of = tw_get_indices(L, 1, job, count, 1, count);
    TwList *lists = TW_ROOM(L, job, TwList, count);
    for (int32_t i = 0; i < count; i++) {
        TW_PUSH(job, &lists[group_of[i]], int32_t, i);
        groups = group_of[i] < groups ? groups : group_of[i] + 1;
    }
    tw_check(L, job);
    lua_createtable(L, groups, 0);
    for (int32_t group = 0; group < groups; group++) {
        tw_push_packed_indices(L, lists[group].items, lists[group].count);
        lua_rawseti(L, -2, group + 1);
    }
    return 1;
}

/* pairs_among(nodes, pairs) -> those between the first so many nodes, sorted and packed */
static int pairs_among(lua_State *L) {
    TwJob *job = tw_begin(L, 2);
    int32_t nodes = (int32_t)tw_get_integer(L, 1, 0, INT32_MAX), kept = 0;
    TwPairs pairs = tw_get_pairs(L, 2, job, INT32_MAX);
    for (int32_t i = 0; i < pairs.count; i++)
        if (pairs.at[i].b < nodes)
            pairs.at[kept++] = pairs.at[i];
    tw_push_packed_indices(L, (const int32_t *)pairs.at, 2 * kept);
    return 1;
}

/* random(seed, stream, count) -> numbers from 0 up to 1 */
static int random_numbers(lua_State *L) {
    TwJob *job = tw_begin(L, 3);
    TwRandom random = tw_random((uint64_t)tw_get_integer(L, 1, INT64_MIN, INT64_MAX),
                                (uint64_t)tw_get_integer(L, 2, 0, INT64_MAX));
    int32_t count = (int32_t)tw_get_integer(L, 3, 0, 1 << 26);
    double *numbers = TW_ROOM(L, job, double, count);
    for (int32_t i = 0; i < count; i++)
        numbers[i] = tw_random_unit(&random);
    tw_push_numbers(L, numbers, count);
    return 1;
}

int tw_open_base(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"threads", threads}, {"pieces", pieces},           {"pack", pack},
        {"members", members}, {"pairs_among", pairs_among}, {"random", random_numbers},
        {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}
