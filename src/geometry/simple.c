/* Edges that follow each other lie near each other, so runs of them make a tree of tight boxes. */
#include "geometry/simple.h"

enum { RUN = 4, MOST_RINGS = 32 };

typedef struct {
    TwBox box;
    int ways; /* a bit each: some edge does not go right, left, up, down */
} Node;

typedef struct {
    TwPoints ring;
    Node *nodes; /* the root is 1, and leaf k holds the k-th run */
    int32_t leaves;
    int64_t budget; /* of pairs of nodes, which a ring of long spikes would make many */
} Ring;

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

static TwPoint vertex(const Ring *r, int32_t i) {
    return r->ring.at[i < r->ring.count ? i : i - r->ring.count];
}

static bool edges_clear(const Ring *r, int32_t i, int32_t j) {
    if (j == i + 1 || j - i == r->ring.count - 1)
        return true;
    TwPoint a = vertex(r, i), b = vertex(r, i + 1), c = vertex(r, j), d = vertex(r, j + 1);
    return apart(tw_extend((TwBox){a, a}, b), tw_extend((TwBox){c, c}, d)) ||
           side(a, b, c) * side(a, b, d) > 0 || side(c, d, a) * side(c, d, b) > 0;
}

/* Whether no edge of one node meets one of the other, which is the same or later at its depth. */
static bool nodes_clear(Ring *r, int32_t a, int32_t b) {
    const Node *one = &r->nodes[a], *other = &r->nodes[b];
    /* A chain that keeps going one way cannot meet itself. */
    if (apart(one->box, other->box) || (b <= a + 1 && (one->ways | other->ways) != 15))
        return true;
    if (r->budget-- < 0)
        return false;
    if (a < r->leaves)
        return nodes_clear(r, 2 * a, 2 * b) && nodes_clear(r, 2 * a, 2 * b + 1) &&
               nodes_clear(r, 2 * a + 1, 2 * b + 1) && (a == b || nodes_clear(r, 2 * a + 1, 2 * b));
    int32_t first = (a - r->leaves) * RUN, second = (b - r->leaves) * RUN;
    for (int32_t j = second; j < second + RUN && j < r->ring.count; j++)
        for (int32_t i = first; i < first + RUN && i < j; i++)
            if (!edges_clear(r, i, j))
                return false;
    return true;
}

/* An edge that turns straight back puts a vertex on another edge, unless there are only three. */
static bool is_simple(TwJob *job, TwPoints points, TwBox *box) {
    if (points.count < 3 || (points.count == 3 && !side(points.at[0], points.at[1], points.at[2])))
        return false;
    Ring r = {points, .leaves = 1, .budget = 32 * (int64_t)points.count};
    while (r.leaves * RUN < points.count)
        r.leaves *= 2;
    TwMark mark = tw_mark(job);
    r.nodes = TW_NEW(job, Node, 2 * (size_t)r.leaves);
    if (!r.nodes)
        return false;
    for (int32_t k = 0; k < r.leaves; k++) {
        Node leaf = {TW_EMPTY_BOX, 0};
        for (int32_t i = k * RUN; i < (k + 1) * RUN && i < points.count; i++) {
            TwPoint a = points.at[i], b = vertex(&r, i + 1);
            leaf.box = tw_extend(tw_extend(leaf.box, a), b);
            leaf.ways |= (b.x <= a.x) | (b.x >= a.x) << 1 | (b.y <= a.y) << 2 | (b.y >= a.y) << 3;
        }
        r.nodes[r.leaves + k] = leaf;
    }
    for (size_t k = (size_t)r.leaves - 1; k >= 1; k--)
        r.nodes[k] = (Node){tw_unite(r.nodes[2 * k].box, r.nodes[2 * k + 1].box),
                            r.nodes[2 * k].ways | r.nodes[2 * k + 1].ways};
    *box = r.nodes[1].box;
    bool simple = r.nodes[1].ways == 15 && nodes_clear(&r, 1, 1);
    tw_release(job, mark);
    return simple;
}

bool tw_surely_valid(TwJob *job, const TwShapes *shapes, int32_t shape) {
    TwBox boxes[MOST_RINGS];
    int count = 0;
    TW_EACH_RING(shapes, shape, ring) {
        if (ring->hole || count == MOST_RINGS ||
            !is_simple(job, tw_ring_points(shapes, ring), &boxes[count]))
            return false;
        for (int k = 0; k < count; k++)
            if (!apart(boxes[k], boxes[count]))
                return false;
        count++;
    }
    return true;
}
