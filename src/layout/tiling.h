/* A tiling as data, and dense windows onto it. Tiles are convex, and about 1 apart. */
#ifndef TW_LAYOUT_TILING_H
#define TW_LAYOUT_TILING_H

#include "base/graph.h"
#include "geometry/point.h"

enum {
    TW_MAX_KINDS = 64,
    TW_MAX_CORNERS = 12,
    TW_MAX_TOUCHES = 16,
    TW_MAX_STEP = 16, /* in columns or rows, to a cell that touches */
    TW_MAX_OFFSET = 1 << 23
};

typedef struct {
    int32_t col, row;
} TwPlace;

/* One cell of the block that repeats. */
typedef struct {
    TwPoint centre, corners[TW_MAX_CORNERS];
    /* To the cells that it touches. The first `sides` lie across its edges, in order. */
    TwPlace steps[TW_MAX_TOUCHES];
    int sides, touches;
    int shape; /* cells of one shape have the same surroundings, so one can move to another */
    /* Set by tw_finish_tiling: for each step, where it leads, and a bit for each other step that
     * ends beside it. */
    TwPoint towards[TW_MAX_TOUCHES];
    uint16_t beside[TW_MAX_TOUCHES];
} TwKind;

typedef struct {
    int32_t columns, rows; /* of the block, whose kinds come row by row */
    TwPoint period;
    TwKind kinds[TW_MAX_KINDS];
    /* Whether distance cannot tell who borders on whom. Otherwise tiles that share a side are 1
     * apart, all others over 1.25, and those that touch are nearer than any that do not. */
    bool uneven;
    /* Set by tw_finish_tiling. */
    double area; /* of the mean tile */
    int32_t rim; /* the longest step in columns or rows, and at least 2 */
} TwTiling;

/* Derives the rest, and fails unless sizes are within reason and every step has its way back. */
TwStatus tw_finish_tiling(TwJob *job, TwTiling *tiling);

static inline int32_t tw_floor_divide(int32_t a, int32_t b) {
    return a / b - (a % b < 0);
}

static inline const TwKind *tw_kind(const TwTiling *tiling, TwPlace place) {
    int32_t col = place.col - tw_floor_divide(place.col, tiling->columns) * tiling->columns;
    int32_t row = place.row - tw_floor_divide(place.row, tiling->rows) * tiling->rows;
    return &tiling->kinds[row * tiling->columns + col];
}

static inline TwPoint tw_centre(const TwTiling *tiling, TwPlace place) {
    return tw_plus(tw_kind(tiling, place)->centre,
                   (TwPoint){tw_floor_divide(place.col, tiling->columns) * tiling->period.x,
                             tw_floor_divide(place.row, tiling->rows) * tiling->period.y});
}

static inline TwPoints tw_corners(const TwKind *kind) {
    return (TwPoints){(TwPoint *)kind->corners, kind->sides};
}

/* The cell with the nearest centre. Coordinates beyond TW_MAX_OFFSET count as that. */
TwPlace tw_place_at(const TwTiling *tiling, TwPoint p);

/* Whether the cells at two centres touch, by a side or a corner. */
bool tw_tiles_touch(const TwTiling *tiling, TwPoint a, TwPoint b);

/* Whether, of the touching cells in `mask`, those across a side are all connected through the rest.
 * If so, the cell itself is not needed to connect them. */
bool tw_joined_around(const TwKind *kind, unsigned mask);

/* A rectangle of cells, numbered row by row, each with a number of its user's: -1 at first. Cells
 * within the tiling's `rim` of its edge have steps that leave it, so they must stay unused. */
typedef struct {
    const TwTiling *tiling;
    TwPlace low;
    int32_t columns, rows, count;
    int32_t *at;
    uint8_t *kind;
    int32_t steps[TW_MAX_KINDS][TW_MAX_TOUCHES];
} TwWindow;

/* Holds the cells in the box, and `margin` more on each side, besides the rim. */
TwStatus tw_window(TwJob *job, const TwTiling *tiling, TwBox box, int32_t margin, TwWindow *window);

static inline TwPlace tw_window_place(const TwWindow *window, int32_t cell) {
    return (TwPlace){window->low.col + cell % window->columns,
                     window->low.row + cell / window->columns};
}

static inline TwPoint tw_window_centre(const TwWindow *window, int32_t cell) {
    return tw_centre(window->tiling, tw_window_place(window, cell));
}

static inline const TwKind *tw_window_kind(const TwWindow *window, int32_t cell) {
    return &window->tiling->kinds[window->kind[cell]];
}

static inline int32_t tw_step(const TwWindow *window, int32_t cell, int step) {
    return cell + window->steps[window->kind[cell]][step];
}

/* Which of a cell's steps leads to another cell, or its number of `touches` if none does. */
static inline int tw_step_to(const TwWindow *window, int32_t cell, int32_t other) {
    int step = 0, touches = tw_window_kind(window, cell)->touches;
    while (step < touches && tw_step(window, cell, step) != other)
        step++;
    return step;
}

static inline bool tw_window_usable(const TwWindow *window, int32_t cell) {
    int32_t col = cell % window->columns, row = cell / window->columns;
    int32_t rim = window->tiling->rim;
    return col >= rim && row >= rim && col < window->columns - rim && row < window->rows - rim;
}

/* The usable cell at a point, or -1. */
int32_t tw_window_cell(const TwWindow *window, TwPoint p);

/* A bit for each touching cell whose number is at least 0. */
static inline unsigned tw_taken_around(const TwWindow *window, int32_t cell) {
    unsigned mask = 0;
    for (int k = 0; k < tw_window_kind(window, cell)->touches; k++)
        mask |= (unsigned)(window->at[tw_step(window, cell, k)] >= 0) << k;
    return mask;
}

/* Which taken cells share a side, by their numbers, which must be distinct and below `count`. */
TwStatus tw_window_sides(TwJob *job, const TwWindow *window, int32_t count, TwGraph *sides);

/* Numbers the pieces of the taken cells, or of the empty ones, by their sides, and gives all others
 * -1. Empty piece 0 is the outside. Returns how many there are. Both arrays have a place for each
 * cell. */
int32_t tw_window_pieces(const TwWindow *window, bool taken, int32_t *piece, int32_t *queue);

#endif
