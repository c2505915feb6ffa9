/* What the bound modules share: jobs, and the passage of values between Lua and C.
 *
 * Arguments are plain Lua values, read without metamethods, checked, and copied into the job, so
 * that nothing a script does can reach memory that the core is using. Lua counts from 1 and C from
 * 0; an index of 0 in Lua is "none", and -1 in C. */
#ifndef TW_BIND_BIND_H
#define TW_BIND_BIND_H

#include "base/graph.h"
#include "geometry/shapes.h"
#include "geometry/surroundings.h"
#include "layout/measures.h"

#include <lauxlib.h>
#include <lua.h>

/* Each Lua state has one of these in its registry. */
#define TW_RUNTIME "tilewright.runtime"
typedef struct {
    TwControl control;
    int threads;
} TwRuntime;

static inline TwRuntime *tw_runtime(lua_State *L) {
    lua_getfield(L, LUA_REGISTRYINDEX, TW_RUNTIME);
    TwRuntime *runtime = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return runtime;
}

/* Sets the stack to `arguments` values, and pushes a job that is freed when the function returns
 * or raises. */
TwJob *tw_begin(lua_State *L, int arguments);

/* Raises the job's message if it has failed. */
void tw_check(lua_State *L, const TwJob *job);

/* As TW_NEW, but raises on failure. */
void *tw_room(lua_State *L, TwJob *job, size_t count, size_t size);
#define TW_ROOM(L, job, type, count) ((type *)tw_room((L), (job), (size_t)(count), sizeof(type)))

/* Raises "expected WHAT" unless it holds. */
#define TW_EXPECT(L, holds, what) ((holds) ? (void)0 : tw_unexpected((L), (what)))
_Noreturn void tw_unexpected(lua_State *L, const char *what);

/* Pushes a table's field, and returns where it is on the stack. */
int tw_field(lua_State *L, int table, const char *name);

/* Each tw_get reads the value at a stack index, and raises if it is not what it should be. */
int32_t tw_get_length(lua_State *L, int at);  /* unpacks a packed list, for lua_rawgeti */
int32_t tw_count_items(lua_State *L, int at); /* leaves it packed */
double tw_get_number(lua_State *L, int at);   /* finite */
double tw_get_distance(lua_State *L, int at);
int64_t tw_get_integer(lua_State *L, int at, int64_t low, int64_t high);
const char *tw_get_text(lua_State *L, int at); /* a string without zero bytes */
int tw_get_choice(lua_State *L, int at, const char *const *names);
TwPoint tw_get_point(lua_State *L, int at); /* { x =, y = } */
TwPoints tw_get_points(lua_State *L, int at, TwJob *job);
/* With `missing`, false is read as NaN. */
double *tw_get_numbers(lua_State *L, int at, TwJob *job, int64_t count, bool missing);
bool *tw_get_flags(lua_State *L, int at, TwJob *job, int32_t count);
/* `count` indices from `low` (0 or 1) to `high`, as Lua counts. */
int32_t *tw_get_indices(lua_State *L, int at, TwJob *job, int64_t count, int low, int32_t high);
/* { a1, b1, a2, b2, ... }: distinct pairs of different indices up to `nodes`. */
TwPairs tw_get_pairs(lua_State *L, int at, TwJob *job, int32_t nodes);
TwGraph tw_get_graph(lua_State *L, int at, TwJob *job, int32_t nodes);
TwAffine tw_get_affine(lua_State *L, int at); /* { a, b, c, d, e, f } */

/* A field's finite number, or `otherwise` if it is nil. Leaves the stack as it was. */
double tw_number_field(lua_State *L, int table, const char *name, double otherwise);

void tw_push_point(lua_State *L, TwPoint point);
void tw_push_points(lua_State *L, TwPoints points);
void tw_push_numbers(lua_State *L, const double *numbers, int32_t count);
void tw_push_indices(lua_State *L, const int32_t *indices, int32_t count);
void tw_push_pairs(lua_State *L, TwPairs pairs);
/* For long lists that mostly go back to C: see bind/packed.h. Every tw_get takes them. */
void tw_push_packed_points(lua_State *L, TwPoints points);
void tw_push_packed_indices(lua_State *L, const int32_t *indices, int32_t count);

/* Shapes cross as an immutable userdata that holds all of their memory. What tw_get_shapes returns
 * points into it, and lasts while the value is on the stack. */
TwShapes tw_get_shapes(lua_State *L, int at);
/* A copy in the job, whose vertices may be changed. */
TwShapes tw_get_movable_shapes(lua_State *L, int at, TwJob *job);
/* Raises if the job has failed, and else pushes the shapes and returns 1. Their vertices must be
 * the job's, and are lost. */
int tw_give_shapes(lua_State *L, const TwJob *job, const TwShapes *shapes);

const TwTiling *tw_get_tiling(lua_State *L, int at, TwJob *job);
TwGround tw_get_ground(lua_State *L, int at, TwJob *job, const TwTiling *tiling);
TwSurroundings tw_get_surroundings(lua_State *L, int at, TwJob *job, int32_t count);

int tw_open_base(lua_State *L);
int tw_open_points(lua_State *L);
int tw_open_geometry(lua_State *L);
int tw_open_projection(lua_State *L);
int tw_open_areas(lua_State *L);
int tw_open_layout(lua_State *L);
int tw_open_land(lua_State *L);
int tw_open_warp(lua_State *L);
int tw_open_blunders(lua_State *L);
int tw_open_chains(lua_State *L);
int tw_open_deform(lua_State *L);
int tw_open_candidates(lua_State *L);
int tw_open_mosaic(lua_State *L);
int tw_open_potts(lua_State *L);
int tw_open_reshape(lua_State *L);
int tw_open_anneal(lua_State *L);
int tw_open_render(lua_State *L);
int tw_open_files(lua_State *L);
int tw_open_containers(lua_State *L);
int tw_open_formats(lua_State *L);

#endif
