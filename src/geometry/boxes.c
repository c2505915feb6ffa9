/* A tree over boxes. */
#include "geometry/boxes.h"

TwStatus tw_box_tree(TwJob *job, const TwBox *boxes, int32_t count, TwTree *tree) {
    TwPoints centres = {TW_NEW(job, TwPoint, count), count};
    TW_TRY(job->status);
    for (int32_t i = 0; i < count; i++)
        centres.at[i] = tw_box_centre(boxes[i]);
    TW_TRY(tw_tree(job, centres, tree));
    for (size_t index = 2 * (size_t)tree->leaves - 1; index >= 1; index--) {
        TwNode *node = &tree->nodes[index], *parent = &tree->nodes[index / 2];
        for (int32_t i = node->first; index >= (size_t)tree->leaves && i < node->end; i++)
            node->box = tw_unite(node->box, boxes[tree->index[i]]);
        parent->box = tw_unite(parent->box, node->box);
    }
    return TW_OK;
}

typedef struct {
    const TwTree *tree;
    TwBox box;
    double reach;
    TwVisit visit;
    void *data;
} Search;

static bool visit_node(const Search *s, size_t index) {
    const TwNode *node = &s->tree->nodes[index];
    if (!tw_boxes_near(node->box, s->box, s->reach))
        return false;
    if (index < (size_t)s->tree->leaves)
        return visit_node(s, 2 * index) || visit_node(s, 2 * index + 1);
    for (int32_t i = node->first; i < node->end; i++)
        if (s->visit(s->data, s->tree->index[i]))
            return true;
    return false;
}

bool tw_visit_near(const TwTree *tree, TwBox box, double reach, TwVisit visit, void *data) {
    return visit_node(&(Search){tree, box, reach, visit, data}, 1);
}
