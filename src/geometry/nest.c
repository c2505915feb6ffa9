/* Tells holes from shells by what lies around them. */
#include "geometry/nest.h"

#include "geometry/tree.h"

enum { RUN = 64 /* edges */ };

typedef struct {
    TwPoints points;
    TwBox *runs; /* of a long ring, which may have many islets within its box */
    double area;
    TwBox box;
    int32_t parent;     /* the smallest ring around it, or -1 */
    int32_t next, last; /* of a shell's holes, + 1 */
    bool hole;
} Ring;

static TwStatus find_runs(TwJob *job, Ring *ring) {
    int32_t count = ring->points.count;
    ring->runs = TW_NEW(job, TwBox, count / RUN + 1);
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++) {
        TwBox edge = tw_segment_box(ring->points.at[i], ring->points.at[i + 1 < count ? i + 1 : 0]);
        ring->runs[i / RUN] = i % RUN ? tw_unite(ring->runs[i / RUN], edge) : edge;
    }
    return TW_OK;
}

static bool contains(const Ring *ring, TwPoint p) {
    if (!ring->runs)
        return tw_ring_contains(ring->points, p);
    const TwPoint *at = ring->points.at;
    bool inside = false;
    for (int32_t first = 0, count = ring->points.count; first < count; first += RUN) {
        TwBox box = ring->runs[first / RUN];
        if (p.y < box.low.y || p.y > box.high.y)
            continue;
        for (int32_t i = first; i < first + RUN && i < count; i++)
            inside ^= tw_passes_east_of(at[i], at[i + 1 < count ? i + 1 : 0], p);
    }
    return inside;
}

/* By a vote, since a hole may touch its shell at a vertex. */
static bool lies_in(const Ring *inner, const Ring *outer) {
    if (inner->points.count == 0 || inner->area >= outer->area ||
        tw_box_distance2(outer->box, inner->box.low) > 0 ||
        tw_box_distance2(outer->box, inner->box.high) > 0)
        return false;
    int votes[2] = {0};
    for (int64_t k = 0; votes[0] < 3 && votes[1] < 3; k++) {
        const TwPoint *at = inner->points.at;
        int64_t i = k * inner->points.count / 5, next = (i + 1) % inner->points.count;
        votes[contains(outer, tw_times(tw_plus(at[i], at[next]), 0.5))]++;
    }
    return votes[1] == 3;
}

/* The tree holds a corner of each ring's box. */
static void claim(const TwTree *tree, size_t index, Ring *rings, int32_t outer) {
    const TwNode *node = &tree->nodes[index];
    TwBox box = rings[outer].box;
    if (node->box.low.x > box.high.x || node->box.high.x < box.low.x ||
        node->box.low.y > box.high.y || node->box.high.y < box.low.y)
        return;
    if (index < (size_t)tree->leaves) {
        claim(tree, 2 * index, rings, outer);
        claim(tree, 2 * index + 1, rings, outer);
        return;
    }
    for (int32_t i = node->first; i < node->end; i++) {
        Ring *inner = &rings[tree->index[i]];
        if (!lies_in(inner, &rings[outer]))
            continue;
        inner->hole = !inner->hole;
        if (inner->parent < 0 || rings[outer].area < rings[inner->parent].area)
            inner->parent = outer;
    }
}

TwStatus tw_add_nested(TwJob *job, TwShapeBuilder *builder, const TwPoints *given, int32_t count) {
    if (count == 1)
        return tw_add_ring(job, builder, given[0], false);
    Ring *rings = TW_NEW(job, Ring, count);
    TwPoints corners = {TW_NEW(job, TwPoint, count), count};
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++) {
        rings[i] =
            (Ring){given[i],     NULL,         fabs(tw_ring_area(given[i])), tw_bounds(given[i]),
                   .parent = -1, .last = i + 1};
        if (given[i].count > 4 * RUN)
            TW_TRY(find_runs(job, &rings[i]));
        corners.at[i] = given[i].count ? rings[i].box.low : (TwPoint){0, 0};
    }
    TwTree tree;
    TW_TRY(tw_tree(job, corners, &tree));
    for (int32_t i = 0; i < count; i++) {
        claim(&tree, 1, rings, i);
        TW_TRY(tw_poll(job));
    }
    for (int32_t i = 0; i < count; i++) {
        Ring *shell = rings[i].hole ? &rings[rings[i].parent] : NULL;
        if (shell && !shell->hole)
            shell->last = rings[shell->last - 1].next = i + 1;
    }
    for (int32_t i = 0; i < count; i++)
        for (int32_t k = rings[i].hole && !rings[rings[i].parent].hole ? -1 : i; k >= 0;
             k = rings[k].next - 1)
            TW_TRY(tw_add_ring(job, builder, rings[k].points, k != i));
    return TW_OK;
}
