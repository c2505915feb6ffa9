/* Arenas, terms and rules, from Lua. Fields are named as in src/anneal. */
#include "bind/costs.h"

#include "bind/batch.h"

double tw_weight_field(lua_State *L, int at, const char *name) {
    double weight = tw_number_field(L, at, name, 0);
    if (!(weight >= 0 && weight <= 1e12))
        tw_unexpected(L, lua_pushfstring(L, "%s to be from 0 to 1e12", name));
    return weight;
}

const double *tw_get_importance(lua_State *L, int at, TwJob *job, int32_t regions) {
    const double *importance = NULL;
    int field = tw_field(L, at, "importance");
    if (!lua_isnil(L, field)) {
        importance = tw_get_numbers(L, field, job, regions, false);
        for (int32_t i = 0; i < regions; i++)
            TW_EXPECT(L, importance[i] >= 0 && importance[i] <= 1e12, "importance from 0 to 1e12");
    }
    lua_settop(L, field - 1);
    return importance;
}

TwArena tw_get_arena(lua_State *L, int at, TwJob *job) {
    int top = lua_gettop(L);
    TwArena arena = {0};
    arena.tiles = tw_get_points(L, tw_field(L, at, "tiles"), job);
    arena.sites = tw_get_points(L, tw_field(L, at, "sites"), job);
    TW_EXPECT(L, arena.sites.count > 0, "at least one site");
    arena.sides = tw_get_graph(L, tw_field(L, at, "sides"), job, arena.tiles.count);
    lua_settop(L, top);
    return arena;
}

static void get_profiles(lua_State *L, int at, TwJob *job, int32_t regions, TwTerm *term) {
    int list = tw_field(L, at, "columns");
    int32_t count = tw_get_length(L, list);
    TW_EXPECT(L, count > 0, "at least one column");
    const double *shares = tw_get_numbers(L, tw_field(L, at, "shares"), job, count, false);
    double **columns = TW_ROOM(L, job, double *, count);
    for (int32_t k = 0; k < count; k++) {
        TW_EXPECT(L, shares[k] >= 0 && shares[k] <= 1, "shares from 0 to 1");
        lua_settop(L, list);
        lua_rawgeti(L, list, k + 1);
        columns[k] = tw_get_numbers(L, list + 1, job, regions, true);
    }
    tw_set_profiles(job, term, columns, shares, count, regions);
    tw_check(L, job);
}

static TwTerm get_term(lua_State *L, int at, TwJob *job, const TwArena *arena) {
    static const char *const kinds[] = {"distortion", "correlation", "pairs", "displacement",
                                        "places",     "moves",       NULL};
    int32_t regions = arena->sites.count;
    TwTerm term = {.kind = (TwTermKind)tw_get_choice(L, tw_field(L, at, "kind"), kinds),
                   .weight = tw_number_field(L, at, "weight", 0),
                   .limit_weight = tw_number_field(L, at, "limit_weight", 0)};
    if (term.kind == TW_CORRELATION && !lua_isnil(L, tw_field(L, at, "columns"))) {
        get_profiles(L, at, job, regions, &term);
    } else if (term.kind == TW_CORRELATION) {
        double *values = tw_get_numbers(L, tw_field(L, at, "values"), job, regions, true);
        tw_standardise(values, regions);
        term.scores = values;
    } else if (term.kind == TW_MOVES) {
        term.class_of =
            tw_get_indices(L, tw_field(L, at, "class_of"), job, regions, 1, arena->tiles.count);
    } else if (term.kind == TW_PAIR_TABLE || term.kind == TW_PLACE_TABLE) {
        term.classes = (int32_t)tw_get_integer(L, tw_field(L, at, "classes"), 1, regions);
        term.class_of =
            tw_get_indices(L, tw_field(L, at, "class_of"), job, regions, 1, term.classes);
        int64_t width = term.kind == TW_PAIR_TABLE ? term.classes : arena->tiles.count;
        term.table = tw_get_numbers(L, tw_field(L, at, "table"), job, width * term.classes, false);
    }
    return term;
}

int tw_get_terms(lua_State *L, int at, TwJob *job, const TwArena *arena, TwTerm *terms) {
    int list = tw_field(L, at, "terms"), count = tw_get_length(L, list);
    TW_EXPECT(L, count <= TW_MAX_TERMS, "at most 16 cost terms");
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, list, i + 1);
        terms[i] = get_term(L, list + 1, job, arena);
        lua_settop(L, list);
    }
    lua_settop(L, list - 1);
    return count;
}

static void read_wish(lua_State *L, int at, int32_t regions, void *item) {
    TwWish *wish = item;
    wish->regions = tw_get_pair(L, at, regions);
    wish->direction = tw_get_point(L, at);
    wish->margin = tw_number_field(L, at, "margin", 0);
    wish->weight = tw_weight_field(L, at, "weight");
    wish->landmark = lua_toboolean(L, tw_field(L, at, "landmark"));
    lua_pop(L, 1);
}

TwRules tw_get_rules(lua_State *L, int at, TwJob *job, int32_t regions) {
    TwRules rules = {0};
    int layers = tw_field(L, at, "layers");
    rules.layer_count = lua_isnil(L, layers) ? 0 : tw_get_length(L, layers);
    TW_EXPECT(L, rules.layer_count <= TW_MAX_LAYERS, "at most 6 layers");
    for (int i = 0; i < rules.layer_count; i++) {
        lua_rawgeti(L, layers, i + 1);
        rules.layers[i] = tw_get_indices(L, layers + 1, job, regions, 1, regions);
        lua_settop(L, layers);
    }
    rules.wishes = tw_get_items(L, tw_field(L, at, "wishes"), job, sizeof(TwWish), read_wish,
                                regions, &rules.wish_count);
    int rim = tw_field(L, at, "on_rim");
    int32_t count = lua_isnil(L, rim) ? 0 : tw_get_length(L, rim);
    if (count > 0) {
        const int32_t *listed = tw_get_indices(L, rim, job, count, 1, regions);
        bool *on_rim = TW_ROOM(L, job, bool, regions);
        for (int32_t i = 0; i < count; i++)
            on_rim[listed[i]] = true;
        rules.on_rim = on_rim;
    }
    lua_settop(L, layers - 1);
    return rules;
}
