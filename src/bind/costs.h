/* Reads the parts of a problem that both annealers take. Each leaves the stack as it was. */
#ifndef TW_BIND_COSTS_H
#define TW_BIND_COSTS_H

#include "anneal/rules.h"
#include "bind/bind.h"

/* A field from 0 to 1e12, or 0 if it is nil. */
double tw_weight_field(lua_State *L, int at, const char *name);

/* The field `importance`, or NULL. */
const double *tw_get_importance(lua_State *L, int at, TwJob *job, int32_t regions);

/* The fields `tiles`, `sides` and `sites`. */
TwArena tw_get_arena(lua_State *L, int at, TwJob *job);

/* The field `terms`. Returns how many there are. */
int tw_get_terms(lua_State *L, int at, TwJob *job, const TwArena *arena, TwTerm *terms);

/* The fields `layers`, `wishes` and `on_rim`, which may all be nil. */
TwRules tw_get_rules(lua_State *L, int at, TwJob *job, int32_t regions);

#endif
