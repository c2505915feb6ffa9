/* Edges that follow each other lie near each other, so runs of them make a tree of tight boxes. */
#include "geometry/rings.h"

enum { RUN = 4, EVERY_WAY = 15, STEPS_PER_EDGE = 32 };

typedef struct {
    const TwRingTree *one, *other; /* may be the same */
    int64_t budget;                /* of pairs of nodes, which rings of long spikes make many */
    bool crossed;
} Search;

static bool apart(TwBox a, TwBox b) {
    return (a.high.x < b.low.x) | (b.high.x < a.low.x) | (a.high.y < b.low.y) |
           (b.high.y < a.low.y);
}

/* 1 or -1, or 0 if rounding could have decided it. */
static int side(TwPoint a, TwPoint b, TwPoint p) {
    double left = (b.x - a.x) * (p.y - a.y), right = (b.y - a.y) * (p.x - a.x);
    double doubt = 1e-14 * (fabs(left) + fabs(right));
    return (left - right > doubt) - (right - left > doubt);
}

static TwPoint vertex(const TwRingTree *tree, int32_t i) {
    return tree->ring.at[i < tree->ring.count ? i : 0];
}

static int32_t first_edge(const TwRingTree *tree, int32_t leaf) {
    return (leaf - tree->leaves) * RUN;
}

static int32_t end_edge(const TwRingTree *tree, int32_t leaf) {
    int32_t end = first_edge(tree, leaf) + RUN;
    return end < tree->ring.count ? end : tree->ring.count;
}

TwStatus tw_ring_tree(TwJob *job, TwPoints ring, TwRingTree *tree) {
    *tree = (TwRingTree){ring, .leaves = 1};
    while (tree->leaves * RUN < ring.count)
        tree->leaves *= 2;
    TwRingNode *nodes = tree->nodes = TW_NEW(job, TwRingNode, 2 * (size_t)tree->leaves);
    TW_TRY(job->status);
    for (int32_t k = tree->leaves; k < 2 * tree->leaves; k++) {
        TwRingNode leaf = {TW_EMPTY_BOX, 0};
        for (int32_t i = first_edge(tree, k), end = end_edge(tree, k); i < end; i++) {
            TwPoint a = ring.at[i], b = vertex(tree, i + 1);
            leaf.box = tw_extend(tw_extend(leaf.box, a), b);
            leaf.ways |= (b.x <= a.x) | (b.x >= a.x) << 1 | (b.y <= a.y) << 2 | (b.y >= a.y) << 3;
        }
        nodes[k] = leaf;
    }
    for (size_t k = (size_t)tree->leaves - 1; k >= 1; k--)
        nodes[k] = (TwRingNode){tw_unite(nodes[2 * k].box, nodes[2 * k + 1].box),
                                nodes[2 * k].ways | nodes[2 * k + 1].ways};
    return TW_OK;
}

static bool edges_clear(Search *s, int32_t i, int32_t j) {
    TwPoint a = s->one->ring.at[i], b = vertex(s->one, i + 1);
    TwPoint c = s->other->ring.at[j], d = vertex(s->other, j + 1);
    if (apart(tw_segment_box(a, b), tw_segment_box(c, d)))
        return true;
    int first = side(a, b, c) * side(a, b, d), second = side(c, d, a) * side(c, d, b);
    if (first > 0 || second > 0)
        return true;
    s->crossed = first < 0 && second < 0;
    if (s->one == s->other)
        s->crossed |= tw_same(a, c) || tw_same(a, d) || tw_same(b, c) || tw_same(b, d);
    return false;
}

/* Whether no edge of one node meets one of the other, which is the same or later at its depth. */
static bool clear_within(Search *s, int32_t a, int32_t b) {
    const TwRingTree *tree = s->one;
    const TwRingNode *one = &tree->nodes[a], *other = &tree->nodes[b];
    /* A chain that keeps going one way cannot meet itself. */
    if (apart(one->box, other->box) || (b <= a + 1 && (one->ways | other->ways) != EVERY_WAY))
        return true;
    if (s->budget-- < 0)
        return false;
    if (a < tree->leaves)
        return clear_within(s, 2 * a, 2 * b) && clear_within(s, 2 * a, 2 * b + 1) &&
               clear_within(s, 2 * a + 1, 2 * b + 1) &&
               (a == b || clear_within(s, 2 * a + 1, 2 * b));
    for (int32_t j = first_edge(tree, b); j < end_edge(tree, b); j++)
        for (int32_t i = first_edge(tree, a); i < end_edge(tree, a) && i + 1 < j; i++)
            if (j - i != tree->ring.count - 1 && !edges_clear(s, i, j))
                return false;
    return true;
}

static bool clear_between(Search *s, int32_t a, int32_t b) {
    if (apart(s->one->nodes[a].box, s->other->nodes[b].box))
        return true;
    if (s->budget-- < 0)
        return false;
    bool a_splits = a < s->one->leaves, b_splits = b < s->other->leaves;
    bool a_is_longer = (int64_t)s->one->leaves * b >= (int64_t)s->other->leaves * a;
    if (a_splits && (a_is_longer || !b_splits))
        return clear_between(s, 2 * a, b) && clear_between(s, 2 * a + 1, b);
    if (b_splits)
        return clear_between(s, a, 2 * b) && clear_between(s, a, 2 * b + 1);
    for (int32_t j = first_edge(s->other, b); j < end_edge(s->other, b); j++)
        for (int32_t i = first_edge(s->one, a); i < end_edge(s->one, a); i++)
            if (!edges_clear(s, i, j))
                return false;
    return true;
}

/* An edge that turns straight back puts a vertex on another edge, unless there are only three. */
TwMeeting tw_ring_meets_itself(const TwRingTree *tree) {
    const TwPoint *at = tree->ring.at;
    int32_t count = tree->ring.count;
    if (count < 3 || (count == 3 && !side(at[0], at[1], at[2])) || tree->nodes[1].ways != EVERY_WAY)
        return TW_NEAR;
    Search s = {tree, tree, STEPS_PER_EDGE * (int64_t)count, false};
    if (clear_within(&s, 1, 1))
        return TW_CLEAR;
    return s.crossed ? TW_CROSSED : TW_NEAR;
}

TwMeeting tw_rings_meet(const TwRingTree *a, const TwRingTree *b) {
    Search s = {a, b, STEPS_PER_EDGE * ((int64_t)a->ring.count + b->ring.count), false};
    if (clear_between(&s, 1, 1))
        return TW_CLEAR;
    return s.crossed ? TW_CROSSED : TW_NEAR;
}

/* Counts the edges that cross the ray east from p: upward ones less downward ones. */
static int32_t winding(const TwRingTree *tree, int32_t node, TwPoint p) {
    TwBox box = tree->nodes[node].box;
    if (p.y < box.low.y || p.y > box.high.y || p.x > box.high.x)
        return 0;
    if (node < tree->leaves)
        return winding(tree, 2 * node, p) + winding(tree, 2 * node + 1, p);
    int32_t sum = 0;
    for (int32_t i = first_edge(tree, node); i < end_edge(tree, node); i++) {
        TwPoint a = tree->ring.at[i], b = vertex(tree, i + 1);
        int rise = (b.y > p.y) - (a.y > p.y);
        if (rise != 0 && (p.x < tw_min(a.x, b.x) || side(a, b, p) == rise))
            sum += rise;
    }
    return sum;
}

bool tw_ring_encloses(const TwRingTree *tree, TwPoint p) {
    return p.x >= tree->nodes[1].box.low.x && winding(tree, 1, p) != 0;
}
