/* Tilings, and windows onto them. */
#include "layout/tiling.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CELLS = 1 << 26 };

/* Which of a cell's steps leads to another cell, or its number of `touches` if none does. */
static int step_between(const TwTiling *tiling, TwPlace from, TwPlace to) {
    const TwKind *kind = tw_kind(tiling, from);
    int k = 0;
    while (k < kind->touches &&
           (from.col + kind->steps[k].col != to.col || from.row + kind->steps[k].row != to.row))
        k++;
    return k;
}

static TwPlace stepped(TwPlace place, TwPlace step) {
    return (TwPlace){place.col + step.col, place.row + step.row};
}

/* Returns whether the cell is sound. */
static bool finish_kind(TwTiling *tiling, int index) {
    TwKind *kind = &tiling->kinds[index];
    TwPlace place = {index % tiling->columns, index / tiling->columns};
    bool sound = fabs(kind->centre.x) <= 2 * tiling->period.x &&
                 fabs(kind->centre.y) <= 2 * tiling->period.y;
    for (int k = 0; k < kind->touches; k++) {
        TwPlace to = stepped(place, kind->steps[k]);
        const TwKind *other = tw_kind(tiling, to);
        kind->towards[k] = tw_minus(tw_centre(tiling, to), kind->centre);
        double distance2 = tw_dot(kind->towards[k], kind->towards[k]);
        bool side = k < kind->sides;
        sound = sound && distance2 > 0.01 && distance2 < 256 &&
                step_between(tiling, to, place) < (side ? other->sides : other->touches) &&
                (!side || tw_dot(kind->corners[k], kind->corners[k]) < 64) &&
                (!side || tiling->uneven || fabs(distance2 - 1) < 1e-6);
        kind->beside[k] = 0;
        for (int j = 0; j < kind->touches; j++)
            if (step_between(tiling, to, stepped(place, kind->steps[j])) < other->sides)
                kind->beside[k] |= (uint16_t)(1U << j);
        if (abs(kind->steps[k].col) > tiling->rim)
            tiling->rim = abs(kind->steps[k].col);
        if (abs(kind->steps[k].row) > tiling->rim)
            tiling->rim = abs(kind->steps[k].row);
    }
    return sound;
}

TwStatus tw_finish_tiling(TwJob *job, TwTiling *tiling) {
    int count = tiling->columns * tiling->rows;
    tiling->area = tiling->period.x * tiling->period.y / count;
    tiling->rim = 2;
    bool sound = tw_min(tiling->period.x, tiling->period.y) >= 0.1 && tiling->area >= 0.1 &&
                 tiling->area <= 8;
    for (int i = 0; i < count; i++)
        sound = sound && finish_kind(tiling, i);
    return sound ? TW_OK : tw_fail(job, "the tiling's cells do not fit together");
}

TwPlace tw_place_at(const TwTiling *tiling, TwPoint p) {
    p = (TwPoint){tw_max(tw_min(p.x, TW_MAX_OFFSET), -TW_MAX_OFFSET),
                  tw_max(tw_min(p.y, TW_MAX_OFFSET), -TW_MAX_OFFSET)};
    TwPlace best = {0, 0};
    double least = INFINITY;
    for (int i = 0; i < tiling->columns * tiling->rows; i++) {
        TwPoint from = tw_minus(p, tiling->kinds[i].centre);
        TwPoint block = {floor(from.x / tiling->period.x + 0.5),
                         floor(from.y / tiling->period.y + 0.5)};
        double distance2 =
            tw_distance2(from, (TwPoint){block.x * tiling->period.x, block.y * tiling->period.y});
        if (distance2 < least) {
            least = distance2;
            best = (TwPlace){(int32_t)block.x * tiling->columns + i % tiling->columns,
                             (int32_t)block.y * tiling->rows + i / tiling->columns};
        }
    }
    return best;
}

bool tw_tiles_touch(const TwTiling *tiling, TwPoint a, TwPoint b) {
    TwPlace from = tw_place_at(tiling, a);
    return step_between(tiling, from, tw_place_at(tiling, b)) < tw_kind(tiling, from)->touches;
}

bool tw_joined_around(const TwKind *kind, unsigned mask) {
    unsigned sides = mask & ((1U << kind->sides) - 1), reached = sides & -sides;
    for (unsigned fresh = reached; fresh;) {
        unsigned next = kind->beside[__builtin_ctz(fresh)] & mask & ~reached;
        fresh = (fresh & (fresh - 1)) | next;
        reached |= next;
    }
    return (sides & ~reached) == 0;
}

TwStatus tw_window(TwJob *job, const TwTiling *tiling, TwBox box, int32_t margin,
                   TwWindow *window) {
    TwPlace low = tw_place_at(tiling, box.low), high = tw_place_at(tiling, box.high);
    margin += 2 * tiling->rim; /* the rim, and cells that stand out beyond those at the corners */
    *window = (TwWindow){.tiling = tiling,
                         .low = {low.col - margin, low.row - margin},
                         .columns = high.col - low.col + 1 + 2 * margin,
                         .rows = high.row - low.row + 1 + 2 * margin};
    if (window->columns < 5 || window->rows < 5 ||
        (int64_t)window->columns * window->rows > MOST_CELLS)
        return tw_fail(job, "the tiles would spread over more than %d cells", MOST_CELLS);
    window->count = window->columns * window->rows;
    window->at = TW_NEW(job, int32_t, window->count);
    window->kind = TW_NEW(job, uint8_t, window->count);
    TW_TRY(job->status);
    memset(window->at, -1, sizeof *window->at * (size_t)window->count);
    for (int32_t cell = 0; cell < window->count; cell++)
        window->kind[cell] =
            (uint8_t)(tw_kind(tiling, tw_window_place(window, cell)) - tiling->kinds);
    for (int i = 0; i < tiling->columns * tiling->rows; i++)
        for (int k = 0; k < tiling->kinds[i].touches; k++)
            window->steps[i][k] =
                tiling->kinds[i].steps[k].row * window->columns + tiling->kinds[i].steps[k].col;
    return tw_poll(job);
}

int32_t tw_window_cell(const TwWindow *window, TwPoint p) {
    TwPlace place = tw_place_at(window->tiling, p);
    int32_t col = place.col - window->low.col, row = place.row - window->low.row;
    int32_t rim = window->tiling->rim;
    bool usable =
        col >= rim && row >= rim && col < window->columns - rim && row < window->rows - rim;
    return usable ? row * window->columns + col : -1;
}

TwStatus tw_window_sides(TwJob *job, const TwWindow *window, int32_t count, TwGraph *sides) {
    TwPairs pairs = {TW_NEW(job, TwPair, (size_t)count * TW_MAX_CORNERS), 0};
    TW_TRY(job->status);
    for (int32_t cell = 0; cell < window->count; cell++)
        for (int k = 0; window->at[cell] >= 0 && k < tw_window_kind(window, cell)->sides; k++)
            if (window->at[tw_step(window, cell, k)] > window->at[cell])
                pairs.at[pairs.count++] =
                    (TwPair){window->at[cell], window->at[tw_step(window, cell, k)]};
    return tw_graph(job, count, pairs, sides);
}

int32_t tw_window_pieces(const TwWindow *window, bool taken, int32_t *piece, int32_t *queue) {
    int32_t count = 0, tail = 0;
    for (int32_t cell = 0; cell < window->count; cell++) {
        piece[cell] = taken || tw_window_usable(window, cell) ? -1 : 0;
        if (piece[cell] == 0)
            queue[tail++] = cell;
    }
    for (int32_t start = 0; start < window->count; start++, tail = 0) {
        if (tail == 0 && piece[start] < 0 && (window->at[start] >= 0) == taken)
            piece[queue[tail++] = start] = count;
        for (int32_t head = 0; head < tail; head++) {
            for (int k = 0; k < tw_window_kind(window, queue[head])->sides; k++) {
                int32_t next =
                    tw_step(window, queue[head], k); /* from the rim it can only wrap to the rim */
                if (next >= 0 && next < window->count && piece[next] < 0 &&
                    (window->at[next] >= 0) == taken)
                    piece[queue[tail++] = next] = count;
            }
        }
        count += tail > 0;
    }
    return count;
}
