/* Builds the area tree. */
#include "geometry/areas.h"

#include "geometry/tree.h"

#include <stdlib.h>

/* One direction of a border, in the list of the area that it starts from. */
typedef struct {
    int32_t to, next;
    double length;
} Link;

/* What an area needs until it has merged. */
typedef struct {
    int32_t parent; /* or an area above that; itself until then */
    int32_t region; /* one of its own, whose slot holds its values */
    int32_t head, tail;
    int32_t seen; /* the link to it in the list that is being tidied, + 1 */
    double size;  /* its area, or the room that it has at sea */
    bool at_sea;
} Live;

typedef struct {
    double size;
    int32_t area;
} Entry;

typedef struct {
    const TwMerging *in;
    TwArea *areas;
    Live *live;
    Link *links;
    Entry *heap;
    int32_t count, waiting;
    double *sum, *known; /* for each region and variable */
    int32_t *zone_size;
    bool zoned;
    TwTree near;
} Builder;

static bool before(Entry a, Entry b) {
    return a.size < b.size || (a.size == b.size && a.area < b.area);
}

static void push(Builder *b, int32_t area) {
    Entry entry = {b->live[area].size, area};
    int32_t at = b->waiting++;
    for (; at > 0 && before(entry, b->heap[(at - 1) / 2]); at = (at - 1) / 2)
        b->heap[at] = b->heap[(at - 1) / 2];
    b->heap[at] = entry;
}

static int32_t pop(Builder *b) {
    int32_t area = b->heap[0].area, at = 0;
    Entry last = b->heap[--b->waiting];
    for (int32_t child = 1; child < b->waiting; at = child, child = 2 * at + 1) {
        child += child + 1 < b->waiting && before(b->heap[child + 1], b->heap[child]);
        if (!before(b->heap[child], last))
            break;
        b->heap[at] = b->heap[child];
    }
    b->heap[at] = last;
    return area;
}

static int32_t top_of(Builder *b, int32_t area) {
    while (b->live[area].parent != area)
        area = b->live[area].parent = b->live[b->live[area].parent].parent;
    return area;
}

static bool may_merge(const Builder *b, int32_t area, int32_t other) {
    return area != other &&
           (!b->zoned || b->in->zone[b->live[area].region] == b->in->zone[b->live[other].region]);
}

/* Leaves one link to each neighbour, with the whole length of their border. */
static void tidy(Builder *b, int32_t area) {
    Live *own = &b->live[area];
    own->tail = -1;
    for (int32_t *at = &own->head; *at >= 0;) {
        Link *link = &b->links[*at];
        link->to = top_of(b, link->to);
        int32_t *seen = &b->live[link->to].seen;
        if (link->to != area && !*seen) {
            *seen = *at + 1;
            own->tail = *at;
            at = &link->next;
            continue;
        }
        if (*seen)
            b->links[*seen - 1].length += link->length;
        *at = link->next;
    }
    for (int32_t at = own->head; at >= 0; at = b->links[at].next)
        b->live[b->links[at].to].seen = 0;
}

/* The root mean square difference, over the variables that both have. */
static double unlikeness(const Builder *b, int32_t area, int32_t other) {
    size_t count = (size_t)b->in->variables, i = count * (size_t)b->live[area].region,
           j = count * (size_t)b->live[other].region;
    double sum = 0, shared = 0;
    for (size_t k = 0; k < count; k++) {
        if (b->known[i + k] == 0 || b->known[j + k] == 0)
            continue;
        double gap = b->sum[i + k] / b->known[i + k] - b->sum[j + k] / b->known[j + k];
        sum += gap * gap;
        shared++;
    }
    return shared > 0 ? sqrt(sum / shared) : 0;
}

/* The paper's distance, whose four terms are shares of their largest among the neighbours. */
static int32_t closest_neighbour(const Builder *b, int32_t area) {
    const double weights[] = {b->in->weights.area, b->in->weights.distance, b->in->weights.value,
                              -b->in->weights.border};
    double largest[] = {1e-300, 1e-300, 1e-300, 1e-300}, least = INFINITY;
    int32_t closest = -1;
    for (int pass = 0; pass < 2; pass++) {
        for (int32_t at = b->live[area].head; at >= 0; at = b->links[at].next) {
            int32_t other = b->links[at].to;
            if (!may_merge(b, area, other))
                continue;
            double terms[] = {b->areas[other].area,
                              tw_distance(b->areas[area].centroid, b->areas[other].centroid),
                              unlikeness(b, area, other), b->links[at].length},
                   distance = 0;
            for (int k = 0; k < 4; k++) {
                largest[k] = tw_max(largest[k], terms[k]);
                distance += weights[k] * (terms[k] / largest[k]);
            }
            if (pass == 1 && (closest < 0 || distance < least)) {
                least = distance;
                closest = other;
            }
        }
    }
    return closest;
}

/* Looks for the nearest area that this one may merge with, within a squared distance. */
static void look_across(Builder *b, int32_t area, size_t index, double *within, int32_t *found) {
    TwPoint from = b->areas[area].centroid;
    const TwNode *nodes = b->near.nodes;
    if (tw_box_distance2(nodes[index].box, from) >= *within)
        return;
    if (index < (size_t)b->near.leaves) {
        size_t nearer = tw_box_distance2(nodes[2 * index + 1].box, from) <
                        tw_box_distance2(nodes[2 * index].box, from);
        look_across(b, area, 2 * index + nearer, within, found);
        look_across(b, area, 2 * index + !nearer, within, found);
        return;
    }
    for (int32_t i = nodes[index].first; i < nodes[index].end; i++) {
        double distance2 = tw_distance2(b->near.points.at[i], from);
        if (distance2 < *within && may_merge(b, area, top_of(b, b->near.index[i]))) {
            *within = distance2;
            *found = top_of(b, b->near.index[i]);
        }
    }
}

static void merge(Builder *b, int32_t small, int32_t other) {
    const TwArea *x = &b->areas[small], *y = &b->areas[other];
    Live *u = &b->live[small], *v = &b->live[other];
    double area = x->area + y->area, share = area > 0 ? x->area / area : 0.5;
    /* A small zone is no reason to keep the large one beside it whole. */
    bool zones = b->in->zone[u->region] != b->in->zone[v->region];
    b->areas[b->count] = (TwArea){
        small,
        other,
        .count = x->count + y->count,
        .area = area,
        .split = zones ? (u->size + v->size) / 2 : tw_min(u->size, v->size),
        .centroid = tw_plus(y->centroid, tw_times(tw_minus(x->centroid, y->centroid), share)),
        .box = tw_extend(tw_extend(x->box, y->box.low), y->box.high)};
    b->areas[b->count].split = tw_max(b->areas[b->count].split, tw_max(x->split, y->split));
    if (u->tail >= 0)
        b->links[u->tail].next = v->head;
    b->live[b->count] = (Live){
        b->count, v->region, u->head >= 0 ? u->head : v->head, v->tail >= 0 ? v->tail : u->tail,
        .size = u->at_sea && v->at_sea ? tw_max(u->size, v->size) : u->size + v->size};
    size_t count = (size_t)b->in->variables;
    for (size_t k = 0; k < count; k++) {
        b->sum[count * (size_t)v->region + k] += b->sum[count * (size_t)u->region + k];
        b->known[count * (size_t)v->region + k] += b->known[count * (size_t)u->region + k];
    }
    u->parent = v->parent = b->count;
    push(b, b->count++);
}

static void merge_smallest(Builder *b, TwPoint extent) {
    int32_t area = pop(b);
    Live *own = &b->live[area];
    int32_t whole = b->zoned ? b->zone_size[b->in->zone[own->region]] : b->in->shapes.count;
    if (own->parent != area || b->areas[area].count == whole)
        return;
    tidy(b, area);
    int32_t other = closest_neighbour(b, area);
    if (other < 0) {
        double gap2 = INFINITY;
        look_across(b, area, 1, &gap2, &other);
        /* The sea around an island is room for its glyph, so it waits as if it were larger. A far
         * one waits until the end, or it would show the values of a coast that is nowhere near. */
        double most = extent.x * extent.y / 4;
        double room = gap2 > 0.003 * tw_dot(extent, extent) ? most : tw_min(gap2 / 4, most);
        if (!own->at_sea && room > own->size) {
            own->at_sea = true;
            own->size = room;
            push(b, area);
            return;
        }
    }
    merge(b, area, other);
}

static void link_regions(Builder *b) {
    const TwMerging *in = b->in;
    for (int32_t i = 0; i < 2 * in->neighbours.count; i++) {
        TwPair pair = in->neighbours.at[i / 2];
        Live *from = &b->live[i % 2 ? pair.b : pair.a];
        b->links[i] = (Link){i % 2 ? pair.a : pair.b, from->head, 0};
        from->tail = from->head < 0 ? i : from->tail;
        from->head = i;
    }
    for (int32_t arc = 0; arc < in->arcs.lines.count; arc++) {
        const TwPair *pair = bsearch(&in->arcs.sides[arc], in->neighbours.at,
                                     (size_t)in->neighbours.count, sizeof *pair, tw_compare_pairs);
        if (!pair)
            continue;
        Link *both = &b->links[2 * (pair - in->neighbours.at)];
        TW_EACH_RING(&in->arcs.lines, arc, ring) {
            TwPoints line = tw_ring_points(&in->arcs.lines, ring);
            for (int32_t k = 1; k < line.count; k++)
                both[1].length = both[0].length += tw_distance(line.at[k - 1], line.at[k]);
        }
    }
}

static void start_regions(Builder *b) {
    const TwMerging *in = b->in;
    for (int32_t i = 0; i < in->shapes.count; i++) {
        TwArea *area = &b->areas[b->count++];
        *area = (TwArea){-1, -1, .count = 1, .anchor = in->inside[i],
                         .box = tw_extend(tw_shape_bounds(&in->shapes, i), in->inside[i])};
        tw_shape_moments(&in->shapes, i, &area->area, &area->centroid);
        b->live[i] = (Live){i, i, -1, -1, .size = area->area};
        b->zone_size[in->zone[i]]++;
    }
    for (size_t i = 0; i < (size_t)in->shapes.count * (size_t)in->variables; i++) {
        b->known[i] = !isnan(in->values[i]);
        b->sum[i] = isnan(in->values[i]) ? 0 : in->values[i];
    }
}

TwStatus tw_area_tree(TwJob *job, const TwMerging *merging, TwAreaTree *tree) {
    size_t regions = (size_t)merging->shapes.count, values = regions * (size_t)merging->variables;
    Builder b = {merging,
                 TW_NEW(job, TwArea, 2 * regions),
                 TW_NEW(job, Live, 2 * regions),
                 TW_NEW(job, Link, 2 * (size_t)merging->neighbours.count),
                 TW_NEW(job, Entry, 2 * regions),
                 .sum = TW_NEW(job, double, values),
                 .known = TW_NEW(job, double, values),
                 .zone_size = TW_NEW(job, int32_t, regions)};
    *tree = (TwAreaTree){b.areas, TW_NEW(job, int32_t, regions)};
    TW_TRY(tw_tree(job, (TwPoints){(TwPoint *)merging->inside, merging->shapes.count}, &b.near));
    start_regions(&b);
    link_regions(&b);
    TwBox box = tw_bounds(merging->shapes.points);
    for (int stage = 0; stage < 2; stage++) {
        b.zoned = stage == 0;
        for (int32_t area = 0; area < b.count; area++)
            if (b.live[area].parent == area)
                push(&b, area);
        while (b.waiting > 0) {
            merge_smallest(&b, tw_minus(box.high, box.low));
            TW_TRY(tw_poll(job));
        }
    }
    for (int32_t i = b.count - 1; i >= 0; i--) {
        const TwArea *area = &b.areas[i];
        if (area->small < 0) {
            tree->order[area->first] = i;
            continue;
        }
        b.areas[area->small].first = area->first;
        b.areas[area->large].first = area->first + b.areas[area->small].count;
    }
    return TW_OK;
}
