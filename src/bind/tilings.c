/* Reads a tw.Tiling. */
#include "bind/bind.h"

static TwPlace get_step(lua_State *L, int list, int index) {
    int top = lua_gettop(L);
    lua_rawgeti(L, list, index + 1);
    TwPlace step = {
        (int32_t)tw_get_integer(L, tw_field(L, top + 1, "col"), -TW_MAX_STEP, TW_MAX_STEP),
        (int32_t)tw_get_integer(L, tw_field(L, top + 1, "row"), -TW_MAX_STEP, TW_MAX_STEP)};
    lua_settop(L, top);
    return step;
}

static void get_kind(lua_State *L, int at, TwJob *job, TwKind *kind) {
    TwPoints corners = tw_get_points(L, tw_field(L, at, "corners"), job);
    int sides = tw_field(L, at, "sides"), touches = tw_field(L, at, "touches");
    TW_EXPECT(L, corners.count >= 3 && corners.count <= TW_MAX_CORNERS, "from 3 to 12 corners");
    *kind =
        (TwKind){.centre = tw_get_point(L, at), .sides = corners.count, .touches = corners.count};
    kind->shape = (int)tw_get_integer(L, tw_field(L, at, "shape"), 1, TW_MAX_KINDS);
    TW_EXPECT(L, tw_get_length(L, sides) == kind->sides, "a side for each corner");
    for (int k = 0; k < kind->sides; k++) {
        kind->corners[k] = corners.at[k];
        kind->steps[k] = get_step(L, sides, k);
    }
    for (int i = 0, count = tw_get_length(L, touches); i < count; i++) {
        TwPlace step = get_step(L, touches, i);
        bool known = false;
        for (int k = 0; k < kind->touches; k++)
            known |= kind->steps[k].col == step.col && kind->steps[k].row == step.row;
        TW_EXPECT(L, known || kind->touches < TW_MAX_TOUCHES, "at most 16 touching cells");
        if (!known)
            kind->steps[kind->touches++] = step;
    }
}

const TwTiling *tw_get_tiling(lua_State *L, int at, TwJob *job) {
    TwTiling *tiling = TW_ROOM(L, job, TwTiling, 1);
    int top = lua_gettop(L), cells = tw_field(L, at, "cells");
    tiling->columns = (int32_t)tw_get_integer(L, tw_field(L, at, "columns"), 1, TW_MAX_KINDS);
    tiling->rows =
        (int32_t)tw_get_integer(L, tw_field(L, at, "rows"), 1, TW_MAX_KINDS / tiling->columns);
    tiling->period = tw_get_point(L, tw_field(L, at, "period"));
    tiling->uneven = lua_toboolean(L, tw_field(L, at, "uneven"));
    TW_EXPECT(L, tw_get_length(L, cells) == tiling->columns * tiling->rows,
              "a whole block of cells");
    for (int i = 0; i < tiling->columns * tiling->rows; i++) {
        lua_settop(L, cells);
        lua_rawgeti(L, cells, i + 1);
        get_kind(L, cells + 1, job, &tiling->kinds[i]);
    }
    lua_settop(L, top);
    tw_finish_tiling(job, tiling);
    tw_check(L, job);
    return tiling;
}
