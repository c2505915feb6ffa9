/* A beam search: at each length, only the cheapest chains are followed up. */
#include "layout/chains.h"

#include "layout/chain_costs.h"

/* A leader tries the cells close to its own, and to those of so many of its nearest regions. */
enum { GUIDES = 4 };

typedef struct {
    int32_t regions[TW_LONGEST_CHAIN], from[TW_LONGEST_CHAIN], to[TW_LONGEST_CHAIN];
    int count;
    int32_t lifted; /* the region that needs a cell next, or -1 if the chain is whole */
    int32_t hole;   /* the cell that it has emptied, or -1 if that is filled again */
    double cost;
} Chain;

typedef struct {
    Chain *chains; /* the cheapest first */
    int count, room;
} Beam;

typedef struct {
    TwChainCosts costs;
    Chain *now; /* the chains of one length that are followed up */
    Beam pushing, pulling, best;
    int32_t *depth;    /* of each region: the steps from its tile to an empty cell */
    int32_t *tried_by; /* of each cell: 1 more than the last leader's turn that tried it */
} Search;

static void offer(Beam *beam, const Chain *chain) {
    int place = beam->count;
    while (place > 0 && chain->cost < beam->chains[place - 1].cost - 1e-9)
        place--;
    if (place == beam->room)
        return;
    if (beam->count < beam->room)
        beam->count++;
    for (int i = beam->count - 1; i > place; i--)
        beam->chains[i] = beam->chains[i - 1];
    beam->chains[place] = *chain;
}

/* Makes the moves of a chain, or takes them back. */
static void play(TwChainCosts *c, const Chain *chain, bool forwards) {
    const int32_t *from = forwards ? chain->from : chain->to;
    const int32_t *to = forwards ? chain->to : chain->from;
    for (int i = 0; i < chain->count; i++)
        c->window.at[from[i]] = -1;
    for (int i = 0; i < chain->count; i++) {
        c->window.at[to[i]] = chain->regions[i];
        c->cell_of[chain->regions[i]] = to[i];
    }
    if (chain->lifted < 0)
        return;
    int32_t cell = chain->to[chain->count - 1];
    c->cell_of[chain->lifted] = forwards ? -1 : cell;
    if (!forwards)
        c->window.at[cell] = chain->lifted;
}

static double cost_of(Search *s, const Chain *chain) {
    const TwChainProblem *problem = s->costs.problem;
    int32_t regions[TW_LONGEST_CHAIN + 1], cells[TW_LONGEST_CHAIN + 1];
    int region_count = chain->count, cell_count = chain->count;
    double cost = 0;
    for (int i = 0; i < chain->count; i++) {
        regions[i] = chain->regions[i];
        cells[i] = chain->to[i];
        cost += problem->inertia[regions[i]];
    }
    if (chain->hole >= 0)
        cells[cell_count++] = chain->hole;
    if (chain->lifted >= 0) {
        regions[region_count++] = chain->lifted;
        /* Only a long chain has to make for the coast: a short one can end where it began. */
        bool far = problem->longest > TW_LONGEST_CHAIN / 2;
        cost += problem->inertia[chain->lifted] + (far ? 2 * s->depth[chain->lifted] : 0);
    } else if (chain->hole >= 0) {
        cost += problem->prices.outline;
    }
    if (isinf(cost))
        return cost;
    play(&s->costs, chain, true);
    cost += tw_chain_change(&s->costs, regions, region_count, cells, cell_count);
    play(&s->costs, chain, false);
    return cost;
}

static bool is_in(const int32_t *list, int count, int32_t item) {
    for (int i = 0; i < count; i++)
        if (list[i] == item)
            return true;
    return false;
}

static bool may_join(const Search *s, const Chain *chain, int32_t region) {
    return !isnan(s->costs.problem->inertia[region]) &&
           !is_in(chain->regions, chain->count, region);
}

static Chain extended(const Search *s, Chain chain, int32_t region, int32_t cell) {
    chain.regions[chain.count] = region;
    chain.from[chain.count] = s->costs.cell_of[region];
    chain.to[chain.count++] = cell;
    return chain;
}

static void weigh(Search *s, Chain chain) {
    chain.cost = cost_of(s, &chain);
    if (isinf(chain.cost))
        return;
    if (chain.lifted >= 0) {
        offer(&s->pushing, &chain);
        return;
    }
    if (chain.cost < -1e-6)
        offer(&s->best, &chain);
    if (chain.hole >= 0)
        offer(&s->pulling, &chain);
}

/* The lifted region takes a cell, and lifts whoever is there. */
static void push(Search *s, const Chain *chain, int32_t cell) {
    int32_t holder = cell == chain->hole ? -1 : s->costs.window.at[cell];
    if (!s->costs.open[cell] || holder == chain->lifted ||
        (holder >= 0 && !may_join(s, chain, holder)))
        return;
    Chain next = extended(s, *chain, chain->lifted, cell);
    next.lifted = holder;
    if (cell == chain->hole)
        next.hole = -1;
    weigh(s, next);
}

/* The region on a cell moves into the hole. */
static void pull(Search *s, const Chain *chain, int32_t cell) {
    int32_t holder = s->costs.window.at[cell];
    if (holder < 0 || !s->costs.open[chain->hole] || !may_join(s, chain, holder))
        return;
    Chain next = extended(s, *chain, holder, chain->hole);
    next.hole = cell;
    weigh(s, next);
}

/* The hole may belong to a neighbour of the region on a cell beside it, which has strayed. */
static void pull_strays(Search *s, const Chain *chain, int32_t cell) {
    const TwChainCosts *c = &s->costs;
    if (c->window.at[cell] < 0)
        return;
    TW_EACH_EDGE(&c->borders, c->window.at[cell], edge) {
        int32_t far = c->cell_of[c->borders.to[edge]];
        if (tw_distance(c->centres[far], c->centres[cell]) > TW_STRAYED)
            pull(s, chain, far);
    }
}

static void follow_up(Search *s, const Chain *chain) {
    const TwWindow *window = &s->costs.window;
    bool pushing = chain->lifted >= 0;
    int32_t cell = pushing ? s->costs.cell_of[chain->lifted] : chain->hole;
    for (int k = 0; k < tw_window_kind(window, cell)->touches; k++) {
        int32_t next = tw_step(window, cell, k);
        if (!pushing) {
            pull(s, chain, next);
            pull_strays(s, chain, next);
        } else if (next != chain->hole) {
            push(s, chain, next);
        }
    }
    if (pushing)
        push(s, chain, chain->hole);
}

static void try_close_to(Search *s, const Chain *start, int32_t guide, int32_t turn) {
    for (int rank = -1; rank < TW_CLOSE_CELLS; rank++) {
        int32_t cell = s->costs.cell_of[guide];
        if (rank >= 0)
            cell = tw_sighted(&s->costs, cell, rank);
        if (cell != start->hole && s->tried_by[cell] != turn + 1)
            push(s, start, cell);
        s->tried_by[cell] = turn + 1;
    }
}

static void search_from(Search *s, int32_t leader, int32_t turn) {
    const TwChainProblem *problem = s->costs.problem;
    const TwSurroundings *around = problem->around;
    Chain start = {.lifted = leader, .hole = s->costs.cell_of[leader]};
    s->pushing.count = s->pulling.count = s->best.count = 0;
    if (!may_join(s, &start, leader))
        return;
    try_close_to(s, &start, leader, turn);
    for (int32_t k = 0; k < GUIDES && k < around->known; k++)
        try_close_to(s, &start, around->nearest[(size_t)leader * around->known + k], turn);
    for (int length = 1; length < problem->longest; length++) {
        int count = 0;
        for (int i = 0; i < s->pushing.count; i++)
            s->now[count++] = s->pushing.chains[i];
        for (int i = 0; i < s->pulling.count; i++)
            s->now[count++] = s->pulling.chains[i];
        s->pushing.count = s->pulling.count = 0;
        for (int i = 0; i < count; i++)
            follow_up(s, &s->now[i]);
    }
}

/* Peels the land, ring by ring. */
static void find_depths(Search *s) {
    const TwWindow *window = &s->costs.window;
    int32_t count = s->costs.problem->tiles.count;
    for (int32_t ring = 1, left = count; left > 0; ring++) {
        for (int32_t region = 0; region < count; region++) {
            int32_t cell = s->costs.cell_of[region];
            for (int k = 0; !s->depth[region] && k < tw_window_kind(window, cell)->touches; k++) {
                int32_t other = window->at[tw_step(window, cell, k)];
                if (other < 0 || (s->depth[other] > 0 && s->depth[other] < ring)) {
                    s->depth[region] = ring;
                    left--;
                }
            }
        }
    }
}

static Beam beam_of(TwJob *job, int room) {
    return (Beam){TW_NEW(job, Chain, room), 0, room};
}

TwStatus tw_chains(TwJob *job, const TwChainProblem *problem, const int32_t *leaders, int32_t count,
                   TwList *chains) {
    Search s = {.now = TW_NEW(job, Chain, 2 * problem->breadth),
                .pushing = beam_of(job, problem->breadth),
                .pulling = beam_of(job, (problem->breadth + 2) / 3),
                .best = beam_of(job, TW_BEST_CHAINS),
                .depth = TW_NEW(job, int32_t, problem->tiles.count)};
    TW_TRY(tw_chain_costs(job, problem, &s.costs));
    s.tried_by = TW_NEW(job, int32_t, s.costs.window.count);
    TW_TRY(job->status);
    find_depths(&s);
    for (int32_t turn = 0; turn < count; turn++) {
        search_from(&s, leaders[turn], turn);
        for (int k = 0; k < s.best.count; k++) {
            const Chain *found = &s.best.chains[k];
            TwChain chain = {.count = found->count, .change = found->cost};
            for (int i = 0; i < found->count; i++) {
                chain.regions[i] = found->regions[i];
                chain.to[i] = s.costs.centres[found->to[i]];
            }
            TW_TRY(tw_push(job, chains, &chain, sizeof chain));
        }
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}
