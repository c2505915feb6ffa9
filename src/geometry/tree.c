/* A k-d tree over points. */
#include "geometry/tree.h"

enum { LEAF_SIZE = 12 };

static double along(TwPoint p, bool vertical) {
    return vertical ? p.y : p.x;
}

/* Hoare's selection: afterwards nothing before `middle` lies beyond anything from it on. */
static void split(TwTree *tree, int32_t first, int32_t last, int32_t middle, bool vertical) {
    TwPoint *at = tree->points.at;
    while (first < last) {
        double pivot = along(at[middle], vertical);
        int32_t i = first, j = last;
        while (i <= j) {
            while (along(at[i], vertical) < pivot)
                i++;
            while (along(at[j], vertical) > pivot)
                j--;
            if (i <= j) {
                TwPoint point = at[i];
                int32_t index = tree->index[i];
                at[i] = at[j];
                tree->index[i++] = tree->index[j];
                at[j] = point;
                tree->index[j--] = index;
            }
        }
        if (j < middle)
            first = i;
        if (i > middle)
            last = j;
    }
}

TwStatus tw_tree(TwJob *job, TwPoints points, TwTree *tree) {
    int32_t leaves = 1;
    while ((int64_t)leaves * LEAF_SIZE < points.count)
        leaves *= 2;
    *tree = (TwTree){{TW_NEW(job, TwPoint, points.count), points.count},
                     TW_NEW(job, int32_t, points.count),
                     TW_NEW(job, TwNode, 2 * (size_t)leaves),
                     leaves};
    TW_TRY(job->status);
    for (int32_t i = 0; i < points.count; i++) {
        tree->points.at[i] = points.at[i];
        tree->index[i] = i;
    }
    tree->nodes[1].end = points.count;
    for (size_t i = 1; i < 2 * (size_t)leaves; i++) {
        TwNode *node = &tree->nodes[i];
        node->box = tw_bounds((TwPoints){tree->points.at + node->first, node->end - node->first});
        if (i >= (size_t)leaves)
            continue;
        TwPoint size = tw_minus(node->box.high, node->box.low);
        int32_t middle = node->first + (node->end - node->first) / 2;
        split(tree, node->first, node->end - 1, middle, size.y > size.x);
        tree->nodes[2 * i] = (TwNode){.first = node->first, .end = middle};
        tree->nodes[2 * i + 1] = (TwNode){.first = middle, .end = node->end};
    }
    return TW_OK;
}

static void sort_block(TwTree *tree, int32_t first, int32_t count) {
    while (count > 4) {
        int32_t half = 1 << (31 - __builtin_clz((unsigned)count - 1));
        TwBox box = tw_bounds((TwPoints){tree->points.at + first, count});
        split(tree, first, first + count - 1, first + half,
              box.high.y - box.low.y > box.high.x - box.low.x);
        sort_block(tree, first, half);
        first += half;
        count -= half;
    }
}

void tw_sort_in_blocks(TwPoints points, int32_t *index) {
    for (int32_t i = 0; i < points.count; i++)
        index[i] = i;
    sort_block(&(TwTree){.points = points, .index = index}, 0, points.count);
}

typedef struct {
    const TwTree *tree;
    TwPoint from;
    int wanted, count;
    int32_t *found;
    double distance2[TW_MAX_NEAREST];
} Search;

static bool may_improve(const Search *search, double distance2) {
    return search->count < search->wanted || distance2 < search->distance2[search->count - 1];
}

static void visit(Search *search, size_t index) {
    const TwTree *tree = search->tree;
    if (index < (size_t)tree->leaves) {
        double bound[2] = {tw_box_distance2(tree->nodes[2 * index].box, search->from),
                           tw_box_distance2(tree->nodes[2 * index + 1].box, search->from)};
        size_t nearer = bound[1] < bound[0];
        if (may_improve(search, bound[nearer]))
            visit(search, 2 * index + nearer);
        if (may_improve(search, bound[!nearer]))
            visit(search, 2 * index + !nearer);
        return;
    }
    for (int32_t i = tree->nodes[index].first; i < tree->nodes[index].end; i++) {
        double distance2 = tw_distance2(tree->points.at[i], search->from);
        if (!may_improve(search, distance2))
            continue;
        int place = search->count < search->wanted ? search->count++ : search->count - 1;
        for (; place > 0 && search->distance2[place - 1] > distance2; place--) {
            search->distance2[place] = search->distance2[place - 1];
            search->found[place] = search->found[place - 1];
        }
        search->distance2[place] = distance2;
        search->found[place] = tree->index[i];
    }
}

int tw_nearest(const TwTree *tree, TwPoint from, int k, int32_t *found) {
    Search search = {.tree = tree, .from = from, .wanted = k, .found = found};
    if (k > 0)
        visit(&search, 1);
    return search.count;
}
