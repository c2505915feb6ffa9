/* The triangles form a tree, rooted anywhere. So a cut is a triangle's edge to its parent, and what
 * lies on one side of it is a sum over a subtree. */
#include "geometry/cuts.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    int32_t parent, side; /* -1 at a root, and once the edge to the parent is cut */
    int32_t root;
    int32_t own_sites, sites; /* in it, and in its subtree */
    double rim;               /* the length of the part's boundary in its subtree */
    bool forbidden;
} Node;

typedef struct {
    const TwSkeleton *skeleton;
    Node *nodes;
    int32_t *order; /* parents first */
} Forest;

typedef struct {
    double length;
    int32_t triangle;
} Candidate;

static double squared_gap(const TwMesh *mesh, int32_t triangle, TwPoint p) {
    double least = INFINITY;
    bool inside = true;
    for (int k = 0; k < 3; k++) {
        TwPoint a = mesh->points.at[mesh->triangles[triangle].corner[k]];
        TwPoint b = mesh->points.at[mesh->triangles[triangle].corner[(k + 1) % 3]];
        inside = inside && tw_cross(tw_minus(b, a), tw_minus(p, a)) > 0;
        least = tw_min(least, tw_distance2(p, tw_nearest_on_segment(a, b, p)));
    }
    return inside ? 0 : least;
}

TwStatus tw_skeleton(TwJob *job, const TwShapes *shape, TwPoints sites, TwSkeleton *skeleton) {
    *skeleton = (TwSkeleton){.home = TW_NEW(job, int32_t, sites.count),
                             .sites = sites.count,
                             .reflex = TW_NEW(job, bool, shape->points.count)};
    const TwMesh *mesh = &skeleton->mesh;
    TW_TRY(tw_mesh(job, shape, (TwPoints){0}, &skeleton->mesh));
    if (mesh->count == 0)
        return tw_fail(job, "the boundary has no area");
    TW_EACH_RING(shape, 0, ring) {
        const TwPoint *at = shape->points.at + ring->first;
        for (int32_t i = 0; i < ring->count; i++) {
            TwPoint in = tw_minus(at[i], at[(i + ring->count - 1) % ring->count]);
            TwPoint out = tw_minus(at[(i + 1) % ring->count], at[i]);
            skeleton->reflex[ring->first + i] = tw_cross(in, out) < -1e-6 * fabs(tw_dot(in, out));
        }
    }
    for (int32_t i = 0; i < sites.count; i++) {
        int32_t home = tw_walk_to(mesh, i ? skeleton->home[i - 1] : 0, sites.at[i]);
        double least = home < 0 ? INFINITY : 0;
        for (int32_t t = 0; t < mesh->count && least > 0; t++) {
            double gap = squared_gap(mesh, t, sites.at[i]);
            home = gap < least ? t : home;
            least = tw_min(least, gap);
        }
        skeleton->home[i] = home;
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

static TwPair ends_of(const TwMesh *mesh, int32_t triangle, int32_t side) {
    return (TwPair){mesh->triangles[triangle].corner[side],
                    mesh->triangles[triangle].corner[(side + 1) % 3]};
}

static double length_of(const TwMesh *mesh, int32_t triangle, int32_t side) {
    TwPair ends = ends_of(mesh, triangle, side);
    return tw_distance(mesh->points.at[ends.a], mesh->points.at[ends.b]);
}

static void sum_up(Forest *f) {
    const TwMesh *mesh = &f->skeleton->mesh;
    for (int32_t i = 0; i < mesh->count; i++) {
        int32_t t = f->order[i];
        Node *node = &f->nodes[t];
        node->root = node->parent < 0 ? t : f->nodes[node->parent].root;
        node->sites = node->own_sites;
        node->rim = 0;
        for (int k = 0; k < 3; k++) {
            int32_t other = mesh->triangles[t].across[k];
            if (other < 0 || (other != node->parent && f->nodes[other].parent != t))
                node->rim += length_of(mesh, t, k);
        }
    }
    for (int32_t i = mesh->count; i-- > 0;) {
        const Node *node = &f->nodes[f->order[i]];
        if (node->parent >= 0) {
            f->nodes[node->parent].sites += node->sites;
            f->nodes[node->parent].rim += node->rim;
        }
    }
}

static TwStatus plant(TwJob *job, const TwSkeleton *skeleton, Forest *f) {
    const TwMesh *mesh = &skeleton->mesh;
    *f = (Forest){skeleton, TW_NEW(job, Node, mesh->count), TW_NEW(job, int32_t, mesh->count)};
    bool *seen = TW_NEW(job, bool, mesh->count);
    TW_TRY(job->status);
    for (int32_t root = 0, head = 0, tail = 0; root < mesh->count; root++) {
        if (!seen[root])
            f->nodes[f->order[tail++] = root].parent = -1;
        for (seen[root] = true; head < tail; head++) {
            for (int k = 0; k < 3; k++) {
                int32_t t = f->order[head], other = mesh->triangles[t].across[k];
                f->nodes[t].side = other == f->nodes[t].parent ? k : f->nodes[t].side;
                if (other >= 0 && !seen[other]) {
                    seen[f->order[tail++] = other] = true;
                    f->nodes[other].parent = t;
                }
            }
        }
    }
    for (int32_t i = 0; i < skeleton->sites; i++)
        f->nodes[skeleton->home[i]].own_sites++;
    sum_up(f);
    return TW_OK;
}

static TwCut cut_above(const Forest *f, int32_t triangle) {
    const Node *node = &f->nodes[triangle], *root = &f->nodes[node->root];
    const TwMesh *mesh = &f->skeleton->mesh;
    int32_t others = root->sites - node->sites;
    return (TwCut){ends_of(mesh, triangle, node->side),
                   tw_min(node->rim, root->rim - node->rim) /
                       tw_max(length_of(mesh, triangle, node->side), 1e-12),
                   node->sites < others ? node->sites : others};
}

static int by_length(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    return a->length != b->length ? (a->length > b->length) - (a->length < b->length)
                                  : a->triangle - b->triangle;
}

/* The list ends with a triangle of -1. */
static Candidate *candidates_of(TwJob *job, const Forest *f) {
    const TwMesh *mesh = &f->skeleton->mesh;
    Candidate *list = TW_NEW(job, Candidate, (size_t)mesh->count + 1);
    size_t count = 0;
    for (int32_t t = 0; list && t < mesh->count; t++) {
        TwPair ends = ends_of(mesh, t, f->nodes[t].side);
        if (f->nodes[t].parent >= 0 && (f->skeleton->reflex[ends.a] || f->skeleton->reflex[ends.b]))
            list[count++] = (Candidate){length_of(mesh, t, f->nodes[t].side), t};
    }
    if (list) {
        qsort(list, count, sizeof *list, by_length);
        list[count].triangle = -1;
    }
    return list;
}

TwStatus tw_candidate_cuts(TwJob *job, const TwSkeleton *skeleton, TwList *cuts) {
    Forest f;
    TW_TRY(plant(job, skeleton, &f));
    const Candidate *list = candidates_of(job, &f);
    for (; list && list->triangle >= 0; list++)
        TW_TRY(TW_PUSH(job, cuts, TwCut, cut_above(&f, list->triangle)));
    return job->status;
}

/* Marks the triangles whose cut would separate two sites. */
static void mark_between(const Forest *f, TwPair sites, bool *between) {
    int32_t a = f->skeleton->home[sites.a], b = f->skeleton->home[sites.b];
    memset(between, 0, (size_t)f->skeleton->mesh.count);
    for (int end = 0; end < 2 && f->nodes[a].root == f->nodes[b].root; end++)
        for (int32_t t = end ? a : b; f->nodes[t].parent >= 0; t = f->nodes[t].parent)
            between[t] = !between[t];
}

static TwStatus make_cut(TwJob *job, Forest *f, int32_t triangle, TwList *cuts) {
    TW_TRY(TW_PUSH(job, cuts, TwCut, cut_above(f, triangle)));
    f->nodes[triangle].parent = -1;
    sum_up(f);
    return tw_poll(job);
}

static TwStatus follow_wishes(TwJob *job, Forest *f, TwCutRules rules, TwList *cuts) {
    int32_t count = f->skeleton->mesh.count;
    bool *between = TW_NEW(job, bool, count);
    TW_TRY(job->status);
    for (int32_t i = 0; i < rules.together.count; i++) {
        mark_between(f, rules.together.at[i], between);
        for (int32_t t = 0; t < count; t++)
            f->nodes[t].forbidden |= between[t];
    }
    for (int32_t i = 0; i < rules.apart.count; i++) {
        int32_t best = -1;
        mark_between(f, rules.apart.at[i], between);
        for (int32_t t = 0; t < count; t++)
            if (between[t] && !f->nodes[t].forbidden &&
                (best < 0 || cut_above(f, t).dilation > cut_above(f, best).dilation))
                best = t;
        if (best >= 0)
            TW_TRY(make_cut(job, f, best, cuts));
    }
    return TW_OK;
}

/* A part's vertices, in the order that they have in the whole ring, are its own ring. */
static TwStatus collect_parts(TwJob *job, const Forest *f, TwPartition *partition) {
    const TwMesh *mesh = &f->skeleton->mesh;
    int32_t *number = TW_NEW(job, int32_t, mesh->count), parts = 0;
    TwPair *corners = TW_NEW(job, TwPair, 3 * (size_t)mesh->count + 1);
    TwPoints ring = {TW_NEW(job, TwPoint, 3 * (size_t)mesh->count), 0};
    partition->part_of = TW_NEW(job, int32_t, f->skeleton->sites);
    TW_TRY(job->status);
    for (int32_t t = 0; t < mesh->count; t++)
        number[t] = f->nodes[t].root == t && f->nodes[t].sites > 0 ? parts++ : -1;
    for (int32_t i = 0; i < f->skeleton->sites; i++)
        partition->part_of[i] = number[f->nodes[f->skeleton->home[i]].root];
    for (int32_t i = 0; i < 3 * mesh->count; i++)
        corners[i] = (TwPair){number[f->nodes[i / 3].root], mesh->triangles[i / 3].corner[i % 3]};
    qsort(corners, 3 * (size_t)mesh->count, sizeof *corners, tw_compare_pairs);
    corners[3 * mesh->count].a = parts;
    TwShapeBuilder builder = {0};
    for (int32_t i = 0; i < 3 * mesh->count; i++) {
        if (corners[i].a >= 0)
            ring.at[ring.count++] = mesh->points.at[corners[i].b];
        if (corners[i].a >= 0 && corners[i + 1].a != corners[i].a) {
            TW_TRY(tw_add_ring(job, &builder, ring, false));
            TW_TRY(tw_end_shape(job, &builder));
            ring.count = 0;
        }
    }
    return tw_built_shapes(job, &builder, &partition->shapes);
}

TwStatus tw_partition(TwJob *job, const TwSkeleton *skeleton, TwCutRules rules,
                      TwPartition *partition) {
    Forest f;
    *partition = (TwPartition){0};
    TW_TRY(plant(job, skeleton, &f));
    TW_TRY(follow_wishes(job, &f, rules, &partition->cuts));
    const Candidate *list = candidates_of(job, &f);
    for (; list && list->triangle >= 0; list++) {
        TwCut cut = cut_above(&f, list->triangle);
        if (cut.dilation >= rules.dilation && cut.productivity >= rules.productivity &&
            cut.productivity > 0 && !f.nodes[list->triangle].forbidden)
            TW_TRY(make_cut(job, &f, list->triangle, &partition->cuts));
    }
    TW_TRY(job->status);
    return collect_parts(job, &f, partition);
}
