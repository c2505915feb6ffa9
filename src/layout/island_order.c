/* Grows a spanning tree over the land masses, as Prim does. */
#include "layout/island_order.h"

#include "geometry/tree.h"

/* An islet may itself have been pushed aside, so a larger mass is the better anchor. */
static const double ISLET_PENALTY = 1.5;

typedef struct {
    TwTie tie;
    TwBox box;
    double cost; /* the gap, with its penalty */
    int32_t size;
} Waiting;

static void tie_if_closer(Waiting *waiting, TwPoints sites, int32_t anchor, TwPoints anchor_sites,
                          const TwTree *tree, double penalty) {
    for (int32_t site = 0; site < sites.count; site++) {
        int32_t nearest;
        tw_nearest(tree, sites.at[site], 1, &nearest);
        double gap = tw_distance(sites.at[site], anchor_sites.at[nearest]);
        if (gap * penalty < waiting->cost) {
            waiting->cost = gap * penalty;
            waiting->tie = (TwTie){waiting->tie.mass, site, anchor, nearest, gap};
        }
    }
}

static bool comes_before(const Waiting *a, const Waiting *b) {
    if (a->size != b->size)
        return a->size > b->size;
    return a->tie.gap != b->tie.gap ? a->tie.gap < b->tie.gap : a->tie.mass < b->tie.mass;
}

TwStatus tw_order_islands(TwJob *job, const TwPoints *masses, int32_t count, TwTie *ties) {
    Waiting *waiting = TW_NEW(job, Waiting, count);
    TW_TRY(job->status);
    int32_t next = 0;
    for (int32_t i = 0; i < count; i++) {
        waiting[i] =
            (Waiting){{.mass = i, .anchor = -1}, tw_bounds(masses[i]), INFINITY, masses[i].count};
        next = comes_before(&waiting[i], &waiting[next]) ? i : next;
    }
    for (int32_t done = 0; done < count; done++) {
        Waiting placed = waiting[next];
        int32_t left = count - done - 1;
        ties[done] = placed.tie;
        waiting[next] = waiting[left];
        TwMark mark = tw_mark(job);
        TwPoints sites = masses[placed.tie.mass];
        TwTree tree;
        TW_TRY(tw_tree(job, sites, &tree));
        double penalty = sites.count == 1 ? ISLET_PENALTY : 1;
        next = 0;
        for (int32_t i = 0; i < left; i++) {
            Waiting *other = &waiting[i];
            if (tw_boxes_near(other->box, placed.box, other->cost))
                tie_if_closer(other, masses[other->tie.mass], done, sites, &tree, penalty);
            next = comes_before(other, &waiting[next]) ? i : next;
        }
        tw_release(job, mark);
        TW_TRY(tw_report(job, (double)done / count));
    }
    return TW_OK;
}
