/* Finds shared borders: first by equal vertices, then by distance among the edges that are left. */
#include "geometry/borders.h"

#include "geometry/tree.h"

#include <stdlib.h>

/* The edge that starts at a vertex. */
typedef struct {
    int32_t end, shape;
    int32_t next;   /* edge with the same lower vertex, + 1 */
    int32_t across; /* the shape that has it too, or TW_OUTSIDE */
} Edge;

typedef struct {
    TwJob *job;
    const TwPoint *at;
    Edge *edges;
    TwList *borders;
    double tolerance;
    int32_t most;      /* contacts: a map has about as many as edges, but a pile their square */
    int32_t *loose;    /* the edges that are not shared */
    TwTree tree;       /* over their middles, with boxes grown to hold them whole */
    TwList *stretches; /* may be NULL */
    double *covered;   /* with stretches: how much of each edge they cover */
} Search;

static TwStatus add_contact(Search *s, int32_t a, int32_t b, double length, TwPoint middle) {
    TwPair pair = {a < b ? a : b, a < b ? b : a};
    TwBorder *last =
        s->borders->count ? (TwBorder *)s->borders->items + s->borders->count - 1 : NULL;
    if (s->borders->count > s->most)
        return tw_fail(s->job, "so many shapes lie on top of each other that their borders pass "
                               "the limit of 2,000,000\n  remove the copies");
    if (!last || tw_compare_pairs(&last->shapes, &pair) != 0)
        return TW_PUSH(s->job, s->borders, TwBorder, {pair, length, middle});
    last->length += length;
    last->middle = tw_plus(last->middle, tw_times(tw_minus(middle, last->middle),
                                                  length / tw_max(last->length, 1e-300)));
    return TW_OK;
}

static TwStatus match_edges(Search *s, const TwShapes *shapes) {
    s->most = 2000000 + 4 * shapes->points.count;
    Edge *edges = s->edges = TW_NEW(s->job, Edge, shapes->points.count);
    int32_t *latest = TW_NEW(s->job, int32_t, shapes->points.count), *vertex;
    TW_TRY(tw_match_vertices(s->job, shapes->points, &vertex));
    for (int32_t shape = 0; shape < shapes->count; shape++) {
        TW_EACH_RING(shapes, shape, ring) {
            for (int32_t k = 0; k < ring->count; k++) {
                int32_t i = ring->first + k, end = k + 1 < ring->count ? i + 1 : ring->first;
                int32_t low = vertex[i] < vertex[end] ? vertex[i] : vertex[end];
                int32_t high = vertex[i] ^ vertex[end] ^ low;
                edges[i] = (Edge){end, shape, latest[low], TW_OUTSIDE};
                for (int32_t j = latest[low] - 1; j >= 0 && low != high; j = edges[j].next - 1) {
                    if ((vertex[j] ^ vertex[edges[j].end] ^ low) != high || edges[j].shape == shape)
                        continue;
                    edges[i].across = edges[j].shape;
                    edges[j].across = shape;
                    TW_TRY(add_contact(s, edges[j].shape, shape, tw_distance(s->at[i], s->at[end]),
                                       tw_times(tw_plus(s->at[i], s->at[end]), 0.5)));
                }
                latest[low] = i + 1;
            }
        }
        TW_TRY(tw_poll(s->job));
    }
    return TW_OK;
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
    TwPoint origin = s->at[other], along = tw_minus(s->at[s->edges[other].end], origin);
    double length = sqrt(tw_dot(along, along)), from = 0, to = 1;
    if (length == 0)
        return 0;
    along = tw_times(along, 1 / length);
    TwPoint a = tw_minus(s->at[edge], origin), b = tw_minus(s->at[s->edges[edge].end], origin);
    narrow(tw_dot(along, a), tw_dot(along, b), 0, length, &from, &to);
    narrow(tw_cross(along, a), tw_cross(along, b), -s->tolerance, s->tolerance, &from, &to);
    *stretch = (TwStretch){{s->edges[edge].shape, s->edges[other].shape},
                           tw_plus(s->at[edge], tw_times(tw_minus(b, a), from)),
                           tw_plus(s->at[edge], tw_times(tw_minus(b, a), to))};
    return to > from ? (to - from) * fabs(tw_dot(along, tw_minus(b, a))) : 0;
}

static TwBox edge_box(const Search *s, TwBox box, int32_t edge) {
    return tw_extend(tw_extend(box, s->at[edge]), s->at[s->edges[edge].end]);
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
        int32_t other = s->loose[s->tree.index[i]];
        TwStretch stretch;
        double length =
            s->edges[edge].shape < s->edges[other].shape ? alongside(s, edge, other, &stretch) : 0;
        if (length > 0 && s->stretches) {
            s->covered[edge] += length;
            s->covered[other] += length;
            TW_TRY(TW_PUSH(s->job, s->stretches, TwStretch, stretch));
        }
        TwPoint middle =
            tw_nearest_on_segment(s->at[other], s->at[s->edges[other].end], tw_box_centre(box));
        if (length > 0)
            TW_TRY(add_contact(s, s->edges[edge].shape, s->edges[other].shape, length, middle));
    }
    return TW_OK;
}

static TwStatus match_loose_edges(Search *s, int32_t edge_count) {
    TwPoints middles = {TW_NEW(s->job, TwPoint, edge_count), 0};
    s->loose = TW_NEW(s->job, int32_t, edge_count);
    TW_TRY(s->job->status);
    for (int32_t i = 0; i < edge_count; i++) {
        if (s->edges[i].across != TW_OUTSIDE)
            continue;
        s->loose[middles.count] = i;
        middles.at[middles.count++] = tw_box_centre(edge_box(s, TW_EMPTY_BOX, i));
    }
    TW_TRY(tw_tree(s->job, middles, &s->tree));
    for (size_t index = 2 * (size_t)s->tree.leaves - 1; index >= 1; index--) {
        TwNode *node = &s->tree.nodes[index], *parent = &s->tree.nodes[index / 2];
        for (int32_t i = node->first; index >= (size_t)s->tree.leaves && i < node->end; i++)
            node->box = edge_box(s, node->box, s->loose[s->tree.index[i]]);
        parent->box = tw_extend(tw_extend(parent->box, node->box.low), node->box.high);
    }
    for (int32_t i = 0; i < middles.count; i++) {
        TW_TRY(match_near(s, s->loose[i], edge_box(s, TW_EMPTY_BOX, s->loose[i]), 1));
        TW_TRY(tw_report(s->job, (double)i / middles.count));
    }
    return TW_OK;
}

static int by_pair_then_length(const void *left, const void *right) {
    const TwBorder *a = left, *b = right;
    int order = tw_compare_pairs(&a->shapes, &b->shapes);
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

TwStatus tw_borders(TwJob *job, const TwShapes *shapes, double tolerance, TwList *borders) {
    TwList contacts = {0};
    Search s = {.job = job, .at = shapes->points.at, .borders = &contacts, .tolerance = tolerance};
    TW_TRY(match_edges(&s, shapes));
    TW_TRY(match_loose_edges(&s, shapes->points.count));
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

TwStatus tw_shared_edges(TwJob *job, const TwShapes *shapes, double *share) {
    Search s = {.job = job, .at = shapes->points.at, .borders = &(TwList){0}};
    TW_TRY(match_edges(&s, shapes));
    double shared = 0, all = 0;
    for (int32_t i = 0; i < shapes->points.count; i++) {
        double length = tw_distance(s.at[i], s.at[s.edges[i].end]);
        all += length;
        shared += s.edges[i].across != TW_OUTSIDE ? length : 0;
    }
    *share = all > 0 ? shared / all : 0;
    return TW_OK;
}

TwStatus tw_edge_sides(TwJob *job, const TwShapes *shapes, double tolerance, int32_t *across,
                       TwList *stretches) {
    Search s = {.job = job,
                .at = shapes->points.at,
                .borders = &(TwList){0},
                .tolerance = tolerance,
                .stretches = stretches,
                .covered = TW_NEW(job, double, shapes->points.count)};
    TW_TRY(match_edges(&s, shapes));
    TW_TRY(match_loose_edges(&s, shapes->points.count));
    for (int32_t i = 0; i < shapes->points.count; i++)
        across[i] = 2 * s.covered[i] > tw_distance(s.at[i], s.at[s.edges[i].end])
                        ? TW_LOOSE
                        : s.edges[i].across;
    return TW_OK;
}
