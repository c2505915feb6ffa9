/* A polygon is surely valid if its rings meet no ring, and none of them lies in another or has one
 * in it, but for its holes in its shell. */
#include "geometry/doubts.h"

#include "geometry/boxes.h"
#include "geometry/rings.h"

/* In a pile of rings every box meets every other, and then they all count as one set. */
enum { PAIRS_PER_RING = 256 };

typedef struct {
    TwRingTree tree;
    int32_t shell;  /* itself, unless it is a hole */
    int32_t parent; /* towards the first ring of its set */
    bool doubted, in_shell;
} Ring;

typedef struct {
    Ring *rings;
    int32_t asked; /* the ring whose neighbours are sought */
    int64_t budget;
    bool invalid;
} Survey;

static int32_t root_of(Ring *rings, int32_t ring) {
    while (rings[ring].parent != ring)
        ring = rings[ring].parent = rings[rings[ring].parent].parent;
    return ring;
}

static void doubt(Ring *rings, int32_t a, int32_t b) {
    a = root_of(rings, a);
    b = root_of(rings, b);
    int32_t first = a < b ? a : b;
    rings[a].parent = rings[b].parent = first;
    rings[first].doubted = true;
}

static bool encloses(const Ring *outer, const Ring *inner) {
    return tw_ring_encloses(&outer->tree, inner->tree.ring.at[0]);
}

static bool compare_with_asked(void *data, int32_t index) {
    Survey *s = data;
    Ring *earlier = &s->rings[index], *later = &s->rings[s->asked];
    if (index >= s->asked ||
        !tw_boxes_near(earlier->tree.nodes[1].box, later->tree.nodes[1].box, 0))
        return false;
    TwMeeting meeting = tw_rings_meet(&earlier->tree, &later->tree);
    /* GEOS is not shown rings of under three vertices, nor the holes of those. */
    if (meeting == TW_CROSSED && earlier->shell == index && later->shell == s->asked)
        s->invalid |= earlier->tree.ring.count >= 3 && later->tree.ring.count >= 3;
    if (meeting == TW_CLEAR && later->shell == index)
        later->in_shell = encloses(earlier, later);
    else if (meeting != TW_CLEAR || encloses(earlier, later) || encloses(later, earlier))
        doubt(s->rings, index, s->asked);
    return s->budget-- < 0;
}

static TwStatus compare_rings(TwJob *job, Survey *s, int32_t count) {
    TwBox *boxes = TW_NEW(job, TwBox, count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++)
        boxes[i] = s->rings[i].tree.nodes[1].box;
    TwTree tree;
    TW_TRY(tw_box_tree(job, boxes, count, &tree));
    for (s->asked = 1; s->asked < count; s->asked++) {
        if (s->budget >= 0)
            tw_visit_near(&tree, boxes[s->asked], 0, compare_with_asked, s);
        TW_TRY(tw_poll(job));
    }
    for (int32_t i = 0; i < count; i++) {
        if (s->budget < 0)
            doubt(s->rings, 0, i);
        else if (s->rings[i].shell != i && !s->rings[i].in_shell)
            doubt(s->rings, i, i);
    }
    return TW_OK;
}

TwStatus tw_find_doubts(TwJob *job, const TwShapes *shapes, int32_t shape, TwDoubts *doubts) {
    const TwRing *given = shapes->rings + shapes->first_ring[shape];
    int32_t count = shapes->first_ring[shape + 1] - shapes->first_ring[shape];
    *doubts = (TwDoubts){TW_NEW(job, int32_t, count), 1, false};
    TwMark mark = tw_mark(job);
    Ring *rings = TW_NEW(job, Ring, count);
    TW_TRY(job->status);
    Survey s = {rings, .budget = PAIRS_PER_RING * (int64_t)count};
    for (int32_t i = 0, shell = 0; i < count; i++) {
        if (!given[i].hole)
            shell = i;
        rings[i].shell = rings[i].parent = shell;
        TW_TRY(tw_ring_tree(job, tw_ring_points(shapes, &given[i]), &rings[i].tree));
        TwMeeting meeting = tw_ring_meets_itself(&rings[i].tree);
        s.invalid |= meeting == TW_CROSSED && shell == i;
        if (meeting != TW_CLEAR)
            doubt(rings, i, i);
    }
    if (count > 1)
        TW_TRY(compare_rings(job, &s, count));
    for (int32_t i = 0; i < count; i++) {
        int32_t root = root_of(rings, i);
        if (root < i)
            doubts->set[i] = doubts->set[root];
        else if (rings[i].doubted)
            doubts->set[i] = doubts->count++;
    }
    doubts->invalid = s.invalid;
    tw_release(job, mark);
    return TW_OK;
}

TwStatus tw_split_by_doubts(TwJob *job, const TwShapes *shapes, int32_t shape,
                            const TwDoubts *doubts, TwShapes *sets) {
    const TwRing *given = shapes->rings + shapes->first_ring[shape];
    int32_t count = shapes->first_ring[shape + 1] - shapes->first_ring[shape];
    int32_t *first = TW_NEW(job, int32_t, doubts->count), *next = TW_NEW(job, int32_t, count);
    TW_TRY(job->status);
    for (int32_t i = count - 1; i >= 0; i--) { /* both hold a ring + 1 */
        next[i] = first[doubts->set[i]];
        first[doubts->set[i]] = i + 1;
    }
    TwShapeBuilder built = {0};
    for (int32_t set = 0; set < doubts->count; set++) {
        for (int32_t i = first[set] - 1; i >= 0; i = next[i] - 1)
            TW_TRY(tw_add_ring(job, &built, tw_ring_points(shapes, &given[i]), given[i].hole));
        TW_TRY(tw_end_shape(job, &built));
    }
    return tw_built_shapes(job, &built, sets);
}

bool tw_surely_valid(TwJob *job, const TwShapes *shapes, int32_t shape) {
    TwMark mark = tw_mark(job);
    TwDoubts doubts;
    bool valid = tw_find_doubts(job, shapes, shape, &doubts) == TW_OK && doubts.count == 1;
    tw_release(job, mark);
    return valid;
}
