/* Each part's shape is scaled to its count and filled with tiles: its guide. The guides are moved
 * so that their contacts meet. Where they then overlap, an assignment spreads them out, and where
 * they leave gaps, a second one closes those. */
#include "layout/mosaic.h"

#include "layout/assign.h"
#include "layout/fit.h"
#include "layout/sparse.h"
#include "layout/whole.h"
#include "layout/zones.h"

enum { ATTEMPTS = 3 };

/* Each contact pulls the point where two parts meet, as either has it, together. */
static TwStatus place_parts(TwJob *job, const TwTiling *tiling, const TwMosaic *mosaic,
                            TwPoints places) {
    TwPoint *centres = TW_NEW(job, TwPoint, places.count);
    double *scales = TW_NEW(job, double, places.count);
    TwList entries = {0};
    TW_TRY(TW_PUSH(job, &entries, TwEntry, {0, 0, 1}));
    for (int32_t i = 0; i < places.count; i++) {
        double area;
        tw_shape_moments(&mosaic->parts, i, &area, &centres[i]);
        scales[i] = area > 1e-200 ? sqrt(mosaic->counts[i] * tiling->area / area) : 0;
    }
    for (int32_t i = 0; i < mosaic->contact_count; i++) {
        const TwBorder *contact = &mosaic->contacts[i];
        int32_t ends[] = {contact->shapes.a, contact->shapes.b};
        TwPoint arms[2];
        for (int k = 0; k < 2; k++) { /* no part reaches further than its tiles would in a row */
            arms[k] = tw_times(tw_minus(contact->middle, centres[ends[k]]), scales[ends[k]]);
            double reach =
                tw_min(mosaic->counts[ends[k]] / 2.0 + 0.2, 2 * sqrt(mosaic->counts[ends[k]]));
            arms[k] =
                tw_times(arms[k], tw_min(1, reach / tw_max(sqrt(tw_dot(arms[k], arms[k])), 1e-9)));
        }
        double weight =
            0.2 + sqrt(tw_min(contact->length * tw_min(scales[ends[0]], scales[ends[1]]), 1e4));
        for (int k = 0; k < 2; k++) {
            places.at[ends[k]] =
                tw_plus(places.at[ends[k]], tw_times(tw_minus(arms[1 - k], arms[k]), weight));
            TW_TRY(TW_PUSH(job, &entries, TwEntry, {ends[k], ends[k], weight}));
            TW_TRY(TW_PUSH(job, &entries, TwEntry, {ends[k], ends[1 - k], -weight}));
        }
    }
    return tw_solve(job, &entries, places);
}

static TwStatus fill_guides(TwJob *job, const TwTiling *tiling, TwMosaic *mosaic,
                            const TwPoint *places) {
    TwPoint *guide = mosaic->guides;
    for (int32_t i = 0; i < mosaic->parts.count; guide += mosaic->counts[i++]) {
        TwMark mark = tw_mark(job);
        TwPoint place = tw_minus(places[i], mosaic->shift);
        TwPoint block = {round(place.x / tiling->period.x) * tiling->period.x,
                         round(place.y / tiling->period.y) * tiling->period.y};
        TwShapeBuilder builder = {0};
        TwFit fit = {TW_FIT_CENTRED, .shift = tw_minus(block, place),
                     .tiles = {guide, mosaic->counts[i]}};
        double area;
        tw_shape_moments(&mosaic->parts, i, &area, guide);
        TwBox box = tw_shape_bounds(&mosaic->parts, i);
        if (area > 1e-4 * tw_distance2(box.low, box.high)) {
            TW_TRY(tw_copy_shape(job, &builder, &mosaic->parts, i));
        } else { /* a sliver or a point has no shape to keep */
            TW_TRY(tw_add_ring(job, &builder, tw_corners(&tiling->kinds[0]), false));
            TW_TRY(tw_end_shape(job, &builder));
        }
        TW_TRY(tw_built_shapes(job, &builder, &fit.boundary));
        TW_TRY(tw_fit(job, tiling, &fit));
        for (int32_t k = 0; k < fit.tiles.count; k++)
            guide[k] = fit.tiles.count == 1 ? place : tw_plus(guide[k], block);
        tw_release(job, mark);
    }
    return TW_OK;
}

/* The centres of the window's taken cells, which it numbers in that order. */
static TwPoints number_taken(TwWindow *window, TwPoint *room) {
    TwPoints taken = {room, 0};
    for (int32_t cell = 0; cell < window->count; cell++) {
        if (window->at[cell] >= 0) {
            window->at[cell] = taken.count;
            room[taken.count++] = tw_window_centre(window, cell);
        }
    }
    return taken;
}

/* Takes every cell that touches a taken one, and returns how many that adds. */
static int32_t grow(TwWindow *window, double *merit, double worth) {
    int32_t added = 0;
    for (int32_t cell = 0; cell < window->count; cell++)
        if (window->at[cell] < 0 && tw_window_usable(window, cell) && tw_taken_around(window, cell))
            merit[cell] = worth;
    for (int32_t cell = 0; cell < window->count; cell++) {
        added += window->at[cell] < 0 && merit[cell] > 0;
        window->at[cell] = merit[cell] > 0 ? 0 : -1;
    }
    return added;
}

TwStatus tw_cells_near(TwJob *job, TwPoints guides, TwWindow *window, double *merit,
                       int32_t *cell_of) {
    TwPoint *room = TW_NEW(job, TwPoint, window->count);
    int32_t taken = 0;
    TW_TRY(job->status);
    for (int32_t i = 0; i < guides.count; i++) {
        int32_t cell = tw_window_cell(window, guides.at[i]);
        if (cell < 0)
            return tw_fail(job, "the parts lie too far apart");
        taken += window->at[cell] < 0;
        window->at[cell] = 0;
        merit[cell] = 1;
    }
    int32_t wanted = guides.count + 2 * (guides.count - taken);
    for (int32_t ring = 2, added = 1; added > 0 && (ring == 2 || taken < wanted);
         ring++, taken += added)
        added = grow(window, merit, 1.0 / ring);
    TwPoints near = number_taken(window, room);
    TW_TRY(tw_assign(job, guides, near, cell_of));
    for (int32_t cell = 0; cell < window->count; cell++)
        window->at[cell] = -1;
    for (int32_t i = 0; i < guides.count; i++) {
        cell_of[i] = tw_window_cell(window, near.at[cell_of[i]]);
        window->at[cell_of[i]] = 0;
    }
    return TW_OK;
}

/* Chooses as many cells as there are guides, near them and in one piece. */
static TwStatus choose_cells(TwJob *job, TwPoints guides, TwWindow *window, int32_t *cell_of) {
    double *merit = TW_NEW(job, double, window->count);
    TW_TRY(tw_cells_near(job, guides, window, merit, cell_of));
    return tw_make_whole(job, window, merit, guides.count);
}

static TwStatus take_cells(TwJob *job, TwPoints tiles, TwWindow *window) {
    for (int32_t i = 0; i < tiles.count; i++) {
        int32_t cell = tw_window_cell(window, tiles.at[i]);
        if (cell < 0 || window->at[cell] >= 0)
            return tw_fail(job, "tile %d has no cell of its own", i + 1);
        window->at[cell] = 0;
    }
    return TW_OK;
}

static TwStatus connect(TwJob *job, TwZones zones, int32_t *zone_of, bool *connected) {
    *connected = false;
    for (int attempt = 0; attempt < ATTEMPTS && !*connected; attempt++, zones.seed++)
        TW_TRY(tw_connect_zones(job, &zones, zone_of, connected));
    return TW_OK;
}

/* Gives each part's guides the tiles that the part holds. */
static TwStatus hand_out(TwJob *job, TwMosaic *mosaic, TwPoints tiles, const int32_t *part_of,
                         int32_t *tile_of) {
    int32_t *next = TW_NEW(job, int32_t, mosaic->parts.count);
    TwPoint *sorted = TW_NEW(job, TwPoint, tiles.count);
    TW_TRY(job->status);
    for (int32_t i = 1; i < mosaic->parts.count; i++)
        next[i] = next[i - 1] + mosaic->counts[i - 1];
    for (int32_t tile = 0; tile < tiles.count; tile++)
        sorted[next[part_of[tile]]++] = tiles.at[tile];
    for (int32_t i = 0, first = 0; i < mosaic->parts.count; first += mosaic->counts[i++]) {
        TW_TRY(tw_assign(job, (TwPoints){mosaic->guides + first, mosaic->counts[i]},
                         (TwPoints){sorted + first, mosaic->counts[i]}, tile_of));
        for (int32_t k = 0; k < mosaic->counts[i]; k++)
            mosaic->tiles.at[first + k] = sorted[first + tile_of[k]];
    }
    return TW_OK;
}

/* Assigns the guides of each parent to the tiles that it holds, which gives those their parts. */
static TwStatus divide(TwJob *job, const TwMosaic *mosaic, TwPoints tiles, const int32_t *parent_of,
                       int32_t *part_of) {
    TwPoints guides = {TW_NEW(job, TwPoint, tiles.count), 0},
             own = {TW_NEW(job, TwPoint, tiles.count), 0};
    int32_t *part = TW_NEW(job, int32_t, tiles.count), *index = TW_NEW(job, int32_t, tiles.count);
    int32_t *tile_of = TW_NEW(job, int32_t, tiles.count);
    TW_TRY(job->status);
    for (int32_t parent = 0; parent < mosaic->parts.count; parent++, guides.count = own.count = 0) {
        for (int32_t i = 0, first = 0; i < mosaic->parts.count; first += mosaic->counts[i++]) {
            for (int32_t k = 0; mosaic->parents[i] == parent && k < mosaic->counts[i]; k++) {
                part[guides.count] = i;
                guides.at[guides.count++] = mosaic->guides[first + k];
            }
        }
        for (int32_t tile = 0; guides.count > 0 && tile < tiles.count; tile++) {
            index[own.count] = tile;
            own.at[own.count] = tiles.at[tile];
            own.count += parent_of[tile] == parent;
            if (own.count == guides.count)
                break;
        }
        TW_TRY(tw_assign(job, guides, own, tile_of));
        for (int32_t i = 0; i < guides.count; i++)
            part_of[index[tile_of[i]]] = part[i];
    }
    return TW_OK;
}

TwStatus tw_mosaic(TwJob *job, const TwTiling *tiling, TwMosaic *mosaic) {
    int32_t count = mosaic->tiles.count;
    TwPoints places = {TW_NEW(job, TwPoint, mosaic->parts.count), mosaic->parts.count},
             guides = {mosaic->guides, count};
    int32_t *tile_of = TW_NEW(job, int32_t, count), *part_of = TW_NEW(job, int32_t, count);
    int32_t *parent_of = TW_NEW(job, int32_t, count);
    TwWindow window;
    TW_TRY(job->status);
    if (mosaic->given == TW_SHAPES_GIVEN) {
        TW_TRY(place_parts(job, tiling, mosaic, places));
        TW_TRY(fill_guides(job, tiling, mosaic, places.at));
    }
    TW_TRY(tw_window(job, tiling, tw_bounds(guides), 2 + (int32_t)sqrt(count), &window));
    TwPoint *room = TW_NEW(job, TwPoint, window.count);
    TW_TRY(job->status);
    if (mosaic->given == TW_CELLS_GIVEN)
        TW_TRY(take_cells(job, guides, &window));
    else
        TW_TRY(choose_cells(job, guides, &window, tile_of));
    TwZones zones = {number_taken(&window, room), .count = places.count, .seed = mosaic->seed};
    TW_TRY(tw_window_sides(job, &window, count, &zones.sides));
    TW_TRY(tw_assign(job, guides, zones.tiles, tile_of));
    bool nested = false;
    for (int32_t i = 0, guide = 0; i < places.count; i++) {
        nested = nested || mosaic->parents[i] != i;
        for (int32_t k = 0; k < mosaic->counts[i]; k++, guide++)
            parent_of[tile_of[guide]] = mosaic->parents[part_of[tile_of[guide]] = i];
    }
    bool parents_connected = true;
    if (nested) {
        TW_TRY(connect(job, zones, parent_of, &parents_connected));
        TW_TRY(divide(job, mosaic, zones.tiles, parent_of, part_of));
        zones.levels = 1;
        zones.ancestors = mosaic->parents;
    }
    TW_TRY(connect(job, zones, part_of, &mosaic->connected));
    mosaic->connected = mosaic->connected && parents_connected;
    return hand_out(job, mosaic, zones.tiles, part_of, tile_of);
}
