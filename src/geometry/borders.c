/* Finds shared borders: first by equal vertices, then by distance among the edges that are left. */
#include "geometry/borders.h"

#include "geometry/tree.h"

#include <stdlib.h>

/* One that no other shape has. */
typedef struct {
    int32_t start, end, shape;
    double covered; /* by stretches */
} Edge;

typedef struct {
    TwJob *job;
    const TwShapes *shapes;
    const TwPoint *at;
    Edge *edges;
    TwList *borders;
    double tolerance;
    double shared, unshared; /* lengths */
    TwTree tree;             /* over the edges' middles, with boxes grown to hold them whole */
    TwList *stretches;       /* may be NULL */
} Search;

static TwStatus add_contact(Search *s, int32_t a, int32_t b, double length, TwPoint middle) {
    TwPair pair = {a < b ? a : b, a < b ? b : a};
    TwBorder *last =
        s->borders->count ? (TwBorder *)s->borders->items + s->borders->count - 1 : NULL;
    TW_TRY(tw_limit_contacts(s->job, s->shapes, s->borders->count));
    if (!last || tw_compare_pairs(&last->shapes, &pair) != 0)
        return TW_PUSH(s->job, s->borders, TwBorder, {pair, length, middle});
    last->length += length;
    last->middle = tw_plus(last->middle, tw_times(tw_minus(middle, last->middle),
                                                  length / tw_max(last->length, 1e-300)));
    return TW_OK;
}

static TwStatus add_edge(Search *s, TwStretch edge) {
    double length = tw_distance(edge.from, edge.to);
    s->shared += 2 * length;
    return add_contact(s, edge.shapes.a, edge.shapes.b, length,
                       tw_times(tw_plus(edge.from, edge.to), 0.5));
}

/* Adds the contacts along shared edges, and lists the other edges. */
static TwStatus sort_edges(Search *s, const int32_t *across, TwList *loose) {
    for (int32_t shape = 0; shape < s->shapes->count; shape++) {
        TW_EACH_RING(s->shapes, shape, ring) {
            for (int32_t i = ring->first, past = i + ring->count; i < past; i++) {
                int32_t end = i + 1 < past ? i + 1 : ring->first;
                if (across[i] == TW_OUTSIDE)
                    TW_TRY(TW_PUSH(s->job, loose, Edge, {i, end, shape, 0}));
                else if (across[i] < shape)
                    TW_TRY(add_edge(s, (TwStretch){{across[i], shape}, s->at[i], s->at[end]}));
            }
        }
    }
    s->edges = loose->items;
    return tw_poll(s->job);
}

/* Narrows from .. to, along an edge, to where a quantity that is `start` and `end` at its two ends
 * lies between low and high. */
static void narrow(double start, double end, double low, double high, double *from, double *to) {
    if (start == end) {
        *to = start < low || start > high ? -1 : *to;
        return;
    }
    double a = (low - start) / (end - start), b = (high - start) / (end - start);
    *from = tw_max(*from, tw_min(a, b));
    *to = tw_min(*to, tw_max(a, b));
}

/* How far one edge runs alongside another. Measured along the other, so that edges which meet at a
 * corner or cross count for little. */
static double alongside(const Search *s, int32_t edge, int32_t other, TwStretch *stretch) {
    TwPoint origin = s->at[s->edges[other].start],
            along = tw_minus(s->at[s->edges[other].end], origin);
    double length = sqrt(tw_dot(along, along)), from = 0, to = 1;
    if (length == 0)
        return 0;
    along = tw_times(along, 1 / length);
    TwPoint a = tw_minus(s->at[s->edges[edge].start], origin),
            b = tw_minus(s->at[s->edges[edge].end], origin);
    narrow(tw_dot(along, a), tw_dot(along, b), 0, length, &from, &to);
    narrow(tw_cross(along, a), tw_cross(along, b), -s->tolerance, s->tolerance, &from, &to);
    *stretch = (TwStretch){{s->edges[edge].shape, s->edges[other].shape},
                           tw_plus(s->at[s->edges[edge].start], tw_times(tw_minus(b, a), from)),
                           tw_plus(s->at[s->edges[edge].start], tw_times(tw_minus(b, a), to))};
    return to > from ? (to - from) * fabs(tw_dot(along, tw_minus(b, a))) : 0;
}

static TwBox edge_box(const Search *s, TwBox box, int32_t edge) {
    return tw_extend(tw_extend(box, s->at[s->edges[edge].start]), s->at[s->edges[edge].end]);
}

static TwStatus match_near(Search *s, int32_t edge, TwBox box, size_t index) {
    const TwNode *node = &s->tree.nodes[index];
    if (node->box.low.x > box.high.x + s->tolerance ||
        box.low.x > node->box.high.x + s->tolerance ||
        node->box.low.y > box.high.y + s->tolerance || box.low.y > node->box.high.y + s->tolerance)
        return TW_OK;
    if (index < (size_t)s->tree.leaves) {
        TW_TRY(match_near(s, edge, box, 2 * index));
        return match_near(s, edge, box, 2 * index + 1);
    }
    for (int32_t i = node->first; i < node->end; i++) {
        int32_t other = s->tree.index[i];
        TwStretch stretch;
        double length =
            s->edges[edge].shape < s->edges[other].shape ? alongside(s, edge, other, &stretch) : 0;
        if (length > 0 && s->stretches) {
            s->edges[edge].covered += length;
            s->edges[other].covered += length;
            TW_TRY(TW_PUSH(s->job, s->stretches, TwStretch, stretch));
        }
        TwPoint middle = tw_nearest_on_segment(s->at[s->edges[other].start],
                                               s->at[s->edges[other].end], tw_box_centre(box));
        if (length > 0)
            TW_TRY(add_contact(s, s->edges[edge].shape, s->edges[other].shape, length, middle));
    }
    return TW_OK;
}

static TwStatus match_loose_edges(Search *s, const int32_t *across) {
    TwList loose = {0};
    TW_TRY(sort_edges(s, across, &loose));
    TwPoints middles = {TW_NEW(s->job, TwPoint, loose.count), loose.count};
    TW_TRY(s->job->status);
    for (int32_t i = 0; i < loose.count; i++) {
        middles.at[i] = tw_box_centre(edge_box(s, TW_EMPTY_BOX, i));
        s->unshared += tw_distance(s->at[s->edges[i].start], s->at[s->edges[i].end]);
    }
    TW_TRY(tw_tree(s->job, middles, &s->tree));
    for (size_t index = 2 * (size_t)s->tree.leaves - 1; index >= 1; index--) {
        TwNode *node = &s->tree.nodes[index], *parent = &s->tree.nodes[index / 2];
        for (int32_t i = node->first; index >= (size_t)s->tree.leaves && i < node->end; i++)
            node->box = edge_box(s, node->box, s->tree.index[i]);
        parent->box = tw_unite(parent->box, node->box);
    }
    for (int32_t i = 0; i < middles.count; i++) {
        TW_TRY(match_near(s, i, edge_box(s, TW_EMPTY_BOX, i), 1));
        TW_TRY(tw_report(s->job, (double)i / middles.count));
    }
    return TW_OK;
}

static int by_pair_then_length(const void *left, const void *right) {
    const TwBorder *a = left, *b = right;
    int order = tw_compare_pairs(&a->shapes, &b->shapes);
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

TwStatus tw_borders(TwJob *job, const TwShapes *shapes, double tolerance, TwList *borders,
                    double *shared) {
    TwList contacts = {0}, further = {0};
    Search s = {job, shapes, shapes->points.at, .borders = &contacts, .tolerance = tolerance};
    int32_t *across = TW_NEW(job, int32_t, shapes->points.count);
    TW_TRY(job->status);
    TW_TRY(tw_match_edges(job, shapes, across, &further));
    for (int32_t i = 0; i < further.count; i++)
        TW_TRY(add_edge(&s, ((TwStretch *)further.items)[i]));
    TW_TRY(match_loose_edges(&s, across));
    *shared = s.shared > 0 ? s.shared / (s.shared + s.unshared) : 0;
    TwBorder *contact = contacts.items;
    if (contact)
        qsort(contact, (size_t)contacts.count, sizeof *contact, by_pair_then_length);
    *borders = (TwList){0};
    s.borders = borders;
    for (int32_t i = 0; contact && i < contacts.count; i++)
        TW_TRY(add_contact(&s, contact[i].shapes.a, contact[i].shapes.b, contact[i].length,
                           contact[i].middle));
    return TW_OK;
}

TwStatus tw_edge_sides(TwJob *job, const TwShapes *shapes, double tolerance, int32_t *across,
                       TwList *stretches) {
    Search s = {job,
                shapes,
                shapes->points.at,
                .borders = &(TwList){0},
                .tolerance = tolerance,
                .stretches = stretches};
    TW_TRY(tw_match_edges(job, shapes, across, NULL));
    TW_TRY(match_loose_edges(&s, across));
    for (const Edge *edge = s.edges; edge && edge < s.edges + s.tree.points.count; edge++)
        if (2 * edge->covered > tw_distance(s.at[edge->start], s.at[edge->end]))
            across[edge->start] = TW_LOOSE;
    return TW_OK;
}
