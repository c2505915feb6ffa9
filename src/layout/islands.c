/* Places islands one after another. */
#include "layout/islands.h"

/* How much worse it is to stand beside the line from the anchor than further along it. */
static const double ASIDE = 3;

/* The cells that placed tiles take or touch. */
typedef struct {
    TwWindow window;
    TwBox covered; /* by the window */
    TwBox taken;
    int32_t marked; /* islands */
} Sea;

static TwStatus mark_island(TwJob *job, TwWindow *window, const TwIsland *island) {
    for (int32_t k = 0; k < island->tiles.count; k++) {
        int32_t cell = tw_window_cell(window, tw_plus(island->tiles.at[k], island->moved));
        if (cell < 0)
            return tw_fail(job, "the tiles lie too far from the origin");
        window->at[cell] = 0;
        for (int step = 0; step < tw_window_kind(window, cell)->touches; step++)
            window->at[tw_step(window, cell, step)] = 0;
    }
    return TW_OK;
}

/* Marks the islands before the next, in a window with room for that. A new window is a quarter
 * wider than it need be, so that few are made. */
static TwStatus mark_placed(TwJob *job, const TwTiling *tiling, const TwIsland *islands,
                            int32_t next, TwPoint wish, Sea *sea) {
    const TwIsland *last = &islands[next - 1];
    for (int32_t k = 0; k < last->tiles.count; k++)
        sea->taken = tw_extend(sea->taken, tw_plus(last->tiles.at[k], last->moved));
    TwBox box = tw_extend(sea->taken, wish), island = tw_bounds(islands[next].tiles);
    TwPoint sea_room = {tw_max(4, tiling->period.x + 1), tw_max(4, tiling->period.y + 1)};
    TwPoint room = tw_plus(tw_minus(island.high, island.low), sea_room);
    box = (TwBox){tw_minus(box.low, room), tw_plus(box.high, room)};
    if (!sea->window.at || tw_box_distance2(sea->covered, box.low) > 0 ||
        tw_box_distance2(sea->covered, box.high) > 0) {
        TwPoint spare = tw_times(tw_minus(box.high, box.low), 0.125);
        sea->covered = (TwBox){tw_minus(box.low, spare), tw_plus(box.high, spare)};
        sea->marked = 0;
        TW_TRY(tw_window(job, tiling, sea->covered, 1, &sea->window));
    }
    while (sea->marked < next)
        TW_TRY(mark_island(job, &sea->window, &islands[sea->marked++]));
    return tw_poll(job);
}

static bool is_free(const TwWindow *window, TwPoints tiles, TwPoint moved) {
    for (int32_t k = 0; k < tiles.count; k++) {
        int32_t cell = tw_window_cell(window, tw_plus(tiles.at[k], moved));
        if (cell >= 0 && window->at[cell] >= 0)
            return false;
    }
    return true;
}

static int32_t clamp(int32_t value, int32_t count) {
    return value < 0 ? 0 : value < count ? value : count - 1;
}

/* The window's column and row at a point, and `more` further. */
static TwPlace place_within(const TwWindow *window, TwPoint p, int32_t more) {
    TwPlace place = tw_place_at(window->tiling, p);
    return (TwPlace){.col = clamp(place.col - window->low.col + more, window->columns),
                     .row = clamp(place.row - window->low.row + more, window->rows)};
}

static TwStatus place(TwJob *job, const TwTiling *tiling, TwIsland *islands, int32_t next,
                      Sea *sea) {
    TwIsland *island = &islands[next];
    const TwIsland *anchor = &islands[island->anchor];
    TwPoint from = tw_plus(anchor->tiles.at[island->anchor_tile], anchor->moved);
    TwPoint wish = tw_plus(from, island->offset), own = island->tiles.at[island->tile];
    double length = sqrt(tw_dot(island->offset, island->offset)), least = INFINITY;
    TwPoint along = length > 0 ? tw_times(island->offset, 1 / length) : (TwPoint){1, 0};
    int shape = tw_kind(tiling, tw_place_at(tiling, own))->shape;
    TW_TRY(mark_placed(job, tiling, islands, next, wish, sea));
    const TwWindow *window = &sea->window;
    /* A spot costs at least its squared distance from the wish, which bounds the search. */
    for (double reach = 3;; reach = least < INFINITY ? sqrt(least) + 1 : 2 * reach) {
        TwPlace low = place_within(window, tw_minus(wish, (TwPoint){reach, reach}), -tiling->rim);
        TwPlace high = place_within(window, tw_plus(wish, (TwPoint){reach, reach}), tiling->rim);
        least = INFINITY;
        for (int32_t row = low.row; row <= high.row; row++) {
            for (int32_t col = low.col; col <= high.col; col++) {
                int32_t cell = row * window->columns + col;
                if (window->at[cell] >= 0)
                    continue;
                TwPoint centre = tw_window_centre(window, cell), miss = tw_minus(centre, wish);
                double cost = tw_dot(miss, miss) + (ASIDE - 1) * pow(tw_cross(along, miss), 2) +
                              ASIDE * pow(tw_min(tw_dot(along, tw_minus(centre, from)), 0), 2);
                if (cost < least && tw_window_kind(window, cell)->shape == shape &&
                    is_free(window, island->tiles, tw_minus(centre, own))) {
                    least = cost;
                    island->moved = tw_minus(centre, own);
                }
            }
        }
        if (least <= reach * reach)
            return TW_OK;
        if (least == INFINITY &&
            (high.col - low.col + 1) * (high.row - low.row + 1) == window->count)
            return tw_fail(job, "an island found no place");
    }
}

TwStatus tw_place_islands(TwJob *job, const TwTiling *tiling, TwIsland *islands, int32_t count) {
    TwMark mark = tw_mark(job);
    Sea sea = {.taken = TW_EMPTY_BOX};
    for (int32_t i = 1; i < count; i++)
        TW_TRY(place(job, tiling, islands, i, &sea));
    tw_release(job, mark);
    return TW_OK;
}
