/* Finds shared borders: first by equal vertices, then by distance among the edges that are left. */
#include "geometry/borders.h"

#include "geometry/boxes.h"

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
    int32_t count, asked;    /* of the edges; the one whose matches are sought */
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
    s->count = loose->count;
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

static TwBox edge_box(const Search *s, int32_t edge) {
    return tw_segment_box(s->at[s->edges[edge].start], s->at[s->edges[edge].end]);
}

/* Edges that follow each other in one shape. */
typedef struct {
    int32_t first, end, shape;
    TwBox box;
} Run;

typedef struct {
    const Run *runs, *asked;
    double tolerance;
} RunSearch;

static bool is_other_shape(void *data, int32_t run) {
    const RunSearch *s = data;
    return s->runs[run].shape != s->asked->shape &&
           tw_boxes_near(s->runs[run].box, s->asked->box, s->tolerance);
}

/* Drops the runs of edges that come near no other shape, which is most of any coast. */
static TwStatus drop_lone_edges(Search *s) {
    enum { LONGEST_RUN = 64 };
    TwList list = {0};
    for (int32_t i = 0; i < s->count;) {
        Run run = {i, i + 1, s->edges[i].shape, edge_box(s, i)};
        while (run.end < s->count && run.end - i < LONGEST_RUN &&
               s->edges[run.end].start == s->edges[run.end - 1].end)
            run.box = tw_unite(run.box, edge_box(s, run.end++));
        TW_TRY(TW_PUSH(s->job, &list, Run, run));
        i = run.end;
    }
    const Run *runs = list.items;
    TwBox *boxes = TW_NEW(s->job, TwBox, list.count);
    TW_TRY(s->job->status);
    for (int32_t k = 0; k < list.count; k++)
        boxes[k] = runs[k].box;
    TwTree tree;
    TW_TRY(tw_box_tree(s->job, boxes, list.count, &tree));
    s->count = 0;
    for (int32_t k = 0; k < list.count; k++) {
        /* The corner of the strip beside an edge is up to √2 tolerances from it. */
        RunSearch search = {runs, &runs[k], 1.5 * s->tolerance};
        if (tw_visit_near(&tree, runs[k].box, search.tolerance, is_other_shape, &search))
            for (int32_t i = runs[k].first; i < runs[k].end; i++)
                s->edges[s->count++] = s->edges[i];
        TW_TRY(tw_poll(s->job));
    }
    return TW_OK;
}

static bool match_asked(void *data, int32_t index) {
    Search *s = data;
    Edge *edge = &s->edges[s->asked], *other = &s->edges[index];
    TwStretch stretch;
    double length = edge->shape < other->shape ? alongside(s, s->asked, index, &stretch) : 0;
    if (!(length > 0))
        return false;
    if (s->stretches) {
        edge->covered += length;
        other->covered += length;
        TW_PUSH(s->job, s->stretches, TwStretch, stretch);
    }
    TwPoint middle = tw_nearest_on_segment(s->at[other->start], s->at[other->end],
                                           tw_box_centre(edge_box(s, s->asked)));
    add_contact(s, edge->shape, other->shape, length, middle);
    return s->job->status != TW_OK;
}

static TwStatus match_loose_edges(Search *s, const int32_t *across) {
    TwList loose = {0};
    TW_TRY(sort_edges(s, across, &loose));
    for (int32_t i = 0; i < s->count; i++)
        s->unshared += tw_distance(s->at[s->edges[i].start], s->at[s->edges[i].end]);
    TW_TRY(drop_lone_edges(s));
    TwBox *boxes = TW_NEW(s->job, TwBox, s->count);
    TW_TRY(s->job->status);
    for (int32_t i = 0; i < s->count; i++)
        boxes[i] = edge_box(s, i);
    TwTree tree;
    TW_TRY(tw_box_tree(s->job, boxes, s->count, &tree));
    for (s->asked = 0; s->asked < s->count; s->asked++) {
        tw_visit_near(&tree, boxes[s->asked], s->tolerance, match_asked, s);
        TW_TRY(tw_report(s->job, (double)s->asked / s->count));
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
    for (const Edge *edge = s.edges; edge && edge < s.edges + s.count; edge++)
        if (2 * edge->covered > tw_distance(s.at[edge->start], s.at[edge->end]))
            across[edge->start] = TW_LOOSE;
    return TW_OK;
}
