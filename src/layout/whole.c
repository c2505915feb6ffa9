/* Bridges or drops stray pieces, fills holes, and then trims or grows the rim. */
#include "layout/whole.h"

#include <string.h>

typedef struct {
    TwWindow *window;
    const double *merit;
    int32_t *piece, *queue, *from;
} Work;

/* Searches outwards from a piece, over cells of merit first, and returns the first cell of another
 * piece that it meets, or -1. `from` leads back. */
static int32_t reach_out(Work *w, int32_t own) {
    const TwWindow *window = w->window;
    int32_t tail = 0;
    for (int32_t cell = 0; cell < window->count; cell++) {
        w->from[cell] = w->piece[cell] == own ? cell : -1;
        if (w->piece[cell] == own)
            w->queue[tail++] = cell;
    }
    for (int32_t head = 0, layer = tail; head < tail; head++) {
        layer = head == layer ? tail : layer;
        int32_t best = head;
        for (int32_t i = head; w->piece[w->queue[head]] != own && i < layer; i++)
            best = w->merit[w->queue[i]] > w->merit[w->queue[best]] ? i : best;
        int32_t cell = w->queue[best];
        w->queue[best] = w->queue[head];
        for (int k = 0; k < tw_window_kind(window, cell)->sides; k++) {
            int32_t next = tw_step(window, cell, k);
            if (w->from[next] >= 0 || !tw_window_usable(window, next) || w->merit[next] < 0)
                continue;
            w->from[w->queue[tail++] = next] = cell;
            if (w->piece[next] >= 0)
                return next;
        }
    }
    return -1;
}

/* Joins the smallest piece to another, or drops it if the bridge would be the larger. */
static void join_smallest(Work *w, int32_t pieces) {
    TwWindow *window = w->window;
    int32_t *size = memset(w->queue, 0, sizeof *w->queue * (size_t)pieces), smallest = 0;
    for (int32_t cell = 0; cell < window->count; cell++)
        if (w->piece[cell] >= 0)
            size[w->piece[cell]]++;
    for (int32_t i = 1; i < pieces; i++)
        smallest = size[i] < size[smallest] ? i : smallest;
    int32_t room = size[smallest], end = reach_out(w, smallest);
    for (int32_t cell = end; cell >= 0 && w->piece[w->from[cell]] < 0; cell = w->from[cell])
        room--;
    for (int32_t cell = end; room >= 0 && cell >= 0 && w->from[cell] != cell; cell = w->from[cell])
        window->at[cell] = 0;
    for (int32_t cell = 0; (room < 0 || end < 0) && cell < window->count; cell++)
        window->at[cell] = w->piece[cell] == smallest ? -1 : window->at[cell];
}

/* The cell that best joins or leaves without opening a hole or breaking the piece, or -1. */
static int32_t best_change(const Work *w, bool joining) {
    const TwWindow *window = w->window;
    int32_t best = -1;
    double most = -INFINITY;
    for (int32_t cell = 0; cell < window->count; cell++) {
        if ((window->at[cell] < 0) != joining || !tw_window_usable(window, cell) ||
            w->merit[cell] < 0)
            continue;
        const TwKind *kind = tw_window_kind(window, cell);
        unsigned taken = tw_taken_around(window, cell), sides = (1U << kind->sides) - 1;
        unsigned alike = joining ? ~taken & ((1U << kind->touches) - 1) : taken;
        /* Of equal cells, those in a nook join, and those that stick out leave. */
        double worth = w->merit[cell] + 0.4 * __builtin_popcount(taken) / kind->touches;
        worth = joining ? worth : -worth;
        if (worth > most && (alike & sides) != sides && tw_joined_around(kind, alike)) {
            most = worth;
            best = cell;
        }
    }
    return best;
}

TwStatus tw_make_whole(TwJob *job, TwWindow *window, const double *merit, int32_t size) {
    Work w = {window, merit, TW_NEW(job, int32_t, window->count),
              TW_NEW(job, int32_t, window->count), TW_NEW(job, int32_t, window->count)};
    TW_TRY(job->status);
    for (int32_t pieces; (pieces = tw_window_pieces(window, true, w.piece, w.queue)) > 1;) {
        join_smallest(&w, pieces);
        TW_TRY(tw_poll(job));
    }
    int32_t count = 0, waters = tw_window_pieces(window, false, w.piece, w.queue);
    int32_t *stays = memset(w.queue, 0, sizeof *w.queue * (size_t)waters);
    for (int32_t cell = 0; cell < window->count; cell++)
        if (w.piece[cell] > 0 && merit[cell] < 0)
            stays[w.piece[cell]] = true;
    for (int32_t cell = 0; cell < window->count; cell++) {
        if (w.piece[cell] > 0 && !stays[w.piece[cell]])
            window->at[cell] = 0;
        count += window->at[cell] >= 0;
    }
    for (; count != size; count += count < size ? 1 : -1) {
        int32_t cell = best_change(&w, count < size);
        if (cell < 0)
            return tw_fail(job, "%d tiles do not fit near the boundary", size);
        window->at[cell] = count < size ? 0 : -1;
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}
