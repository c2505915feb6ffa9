/* Places islands one after another. */
#include "layout/islands.h"

/* How much worse it is to stand beside the line from the anchor than further along it. */
static const double ASIDE = 3;

/* Marks the placed tiles, and those that touch them, in a window with room for the next island. */
static TwStatus mark_placed(TwJob *job, const TwTiling *tiling, const TwIsland *islands,
                            int32_t next, TwPoint wish, TwWindow *window) {
    TwBox box = {wish, wish}, own = tw_bounds(islands[next].tiles);
    for (int32_t i = 0; i < next; i++)
        for (int32_t k = 0; k < islands[i].tiles.count; k++)
            box = tw_extend(box, tw_plus(islands[i].tiles.at[k], islands[i].moved));
    TwPoint room = tw_plus(tw_minus(own.high, own.low), (TwPoint){4, 4});
    TW_TRY(tw_window(job, tiling, (TwBox){tw_minus(box.low, room), tw_plus(box.high, room)}, 1,
                     window));
    for (int32_t i = 0; i < next; i++) {
        for (int32_t k = 0; k < islands[i].tiles.count; k++) {
            int32_t cell =
                tw_window_cell(window, tw_plus(islands[i].tiles.at[k], islands[i].moved));
            if (cell < 0)
                return tw_fail(job, "the tiles lie too far from the origin");
            window->at[cell] = 0;
            for (int step = 0; step < tw_window_kind(window, cell)->touches; step++)
                window->at[tw_step(window, cell, step)] = 0;
        }
    }
    return TW_OK;
}

static bool is_free(const TwWindow *window, TwPoints tiles, TwPoint moved) {
    for (int32_t k = 0; k < tiles.count; k++) {
        int32_t cell = tw_window_cell(window, tw_plus(tiles.at[k], moved));
        if (cell >= 0 && window->at[cell] >= 0)
            return false;
    }
    return true;
}

static TwStatus place(TwJob *job, const TwTiling *tiling, TwIsland *islands, int32_t next) {
    TwIsland *island = &islands[next];
    const TwIsland *anchor = &islands[island->anchor];
    TwPoint from = tw_plus(anchor->tiles.at[island->anchor_tile], anchor->moved);
    TwPoint wish = tw_plus(from, island->offset), own = island->tiles.at[island->tile];
    double length = sqrt(tw_dot(island->offset, island->offset)), least = INFINITY;
    TwPoint along = length > 0 ? tw_times(island->offset, 1 / length) : (TwPoint){1, 0};
    TwPoint corner = tw_kind(tiling, tw_place_at(tiling, own))->corners[0];
    TwWindow window;
    TW_TRY(mark_placed(job, tiling, islands, next, wish, &window));
    /* Near spots first, so that most of the others need no look at the island's tiles. */
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t cell = 0; cell < window.count; cell++) {
            TwPoint centre = tw_window_centre(&window, cell), miss = tw_minus(centre, wish);
            double cost = tw_dot(miss, miss) + (ASIDE - 1) * pow(tw_cross(along, miss), 2) +
                          ASIDE * pow(tw_min(tw_dot(along, tw_minus(centre, from)), 0), 2);
            if (cost < least && (pass || cost < 25) &&
                tw_same(tw_window_kind(&window, cell)->corners[0], corner) &&
                is_free(&window, island->tiles, tw_minus(centre, own))) {
                least = cost;
                island->moved = tw_minus(centre, own);
            }
        }
        if (least < INFINITY)
            return TW_OK;
    }
    return tw_fail(job, "an island found no place");
}

TwStatus tw_place_islands(TwJob *job, const TwTiling *tiling, TwIsland *islands, int32_t count) {
    for (int32_t i = 1; i < count; i++) {
        TwMark mark = tw_mark(job);
        TW_TRY(place(job, tiling, islands, i));
        tw_release(job, mark);
    }
    return TW_OK;
}
