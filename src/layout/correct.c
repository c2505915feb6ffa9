/* Each stage paints every region with the area that it lacks, and lets that flow away. The blur
 * hides most of a small region's lack, so one that stays wrong has it amplified. */
#include "layout/correct.h"

enum { MOST_CELLS = 400 * 400 }; /* of the finest blur's size, in the frame */

/* Of the land's size, on each side. */
static const double MARGIN = 0.05;

/* The first stage's blur, in finest blurs, and each stage's as a share of the one before. */
static const double FIRST_BLUR = 3, BLUR_RATIO = 0.85;

/* An area within this share of its target is right. */
static const double TOLERANCE = 0.004;

/* Amplifying takes a lack no further than this many squares of the blur, or it would dent the
 * neighbours of a region that is too small to mend. */
static const double MOST_AMPLIFIED = 1.5;

static const double GAIN_RATIO = 1.5, MOST_GAIN = 30;

typedef struct {
    double area, share, lack, gain; /* `share` is of all the land */
} Region;

/* Positive anticlockwise. */
static double ring_area(const TwParticle *at, int32_t count) {
    double twice = 0;
    for (int32_t i = 0, before = count - 1; i < count; before = i++)
        twice +=
            ((double)at[i].x + at[before].x - 2.0 * at[0].x) * ((double)at[i].y - at[before].y);
    return twice / 2;
}

/* Finds the areas. Returns how far the shares have changed, in all. */
static double measure(const TwCorrection *c, Region *regions) {
    double land = 0, change = 0;
    for (int32_t i = 0; i < c->regions.count; i++) {
        regions[i].area = 0;
        TW_EACH_RING(&c->regions, i, ring) {
            double area = fabs(ring_area(c->particles + ring->first, ring->count));
            regions[i].area += ring->hole ? -area : area;
        }
        land += regions[i].area;
    }
    for (int32_t i = 0; land > 0 && i < c->regions.count; i++) {
        change += fabs(regions[i].area / land - regions[i].share);
        regions[i].share = regions[i].area / land;
    }
    return change;
}

/* Finds the unit, the lacks and the gains. Tells whether every area is right. */
static bool judge(TwCorrection *c, Region *regions) {
    double land = 0, weight = 0;
    for (int32_t i = 0; i < c->regions.count; i++) {
        land += regions[i].area;
        weight += regions[i].area > 0 ? c->weights[i] : 0;
    }
    if (!(weight > 0 && land > 0)) {
        c->unit = 1;
        return true;
    }
    c->unit = land / weight;
    bool right = true;
    for (int32_t i = 0; i < c->regions.count; i++) {
        Region *region = &regions[i];
        double target = c->unit * c->weights[i];
        double lack = region->area > 0 ? target - region->area : 0;
        bool stubborn = lack * region->lack > 0 && fabs(lack) > fabs(region->lack) / 2;
        if (stubborn)
            region->gain = tw_min(region->gain * GAIN_RATIO, MOST_GAIN);
        else if (lack * region->lack <= 0)
            region->gain = tw_max(region->gain / 3, 1);
        region->lack = lack;
        right = right && fabs(lack) <= TOLERANCE * target;
    }
    return right;
}

/* Adds to `rises` how much the paint changes from each cell's left neighbour, across an edge. */
static void paint_edge(const TwStage *stage, TwParticle from, TwParticle to, double paint,
                       double *rises) {
    TwPoint start = {(from.x - stage->left) / stage->cell,
                     (from.y - stage->bottom) / stage->cell - 0.5};
    TwPoint step = {((double)to.x - from.x) / stage->cell, ((double)to.y - from.y) / stage->cell};
    int pieces = 1 + (int)(fabs(step.x) + fabs(step.y));
    double rise = -paint * step.y / pieces;
    for (int piece = 0; piece < pieces; piece++) {
        TwPoint at = tw_plus(start, tw_times(step, (piece + 0.5) / pieces));
        double x = tw_min(tw_max(at.x, 0), stage->columns - 1.001);
        double y = tw_min(tw_max(at.y, 0), stage->rows - 1.001);
        int32_t col = (int32_t)x, row = (int32_t)y;
        double *low = rises + (size_t)row * stage->columns + col, *high = low + stage->columns;
        x -= col;
        y -= row;
        low[0] += rise * (1 - x) * (1 - y);
        low[1] += rise * x * (1 - y);
        high[0] += rise * (1 - x) * y;
        high[1] += rise * x * y;
    }
}

static void paint_region(const TwCorrection *c, const TwStage *stage, int32_t region, double paint,
                         double *rises) {
    TW_EACH_RING(&c->regions, region, ring) {
        const TwParticle *at = c->particles + ring->first;
        bool land_on_left = (ring_area(at, ring->count) > 0) != ring->hole;
        for (int32_t i = 0, before = ring->count - 1; i < ring->count; before = i++)
            paint_edge(stage, at[before], at[i], land_on_left ? paint : -paint, rises);
    }
}

static TwStatus run_stage(TwJob *job, TwCorrection *c, const Region *regions, double blur,
                          TwStage *stage) {
    size_t cells = (size_t)stage->columns * stage->rows;
    TwMark mark = tw_mark(job);
    double *rises = TW_NEW(job, double, cells);
    float *density = TW_NEW(job, float, cells);
    TW_TRY(job->status);
    for (int32_t i = 0; i < c->regions.count; i++) {
        double lack = fabs(regions[i].lack);
        lack = tw_max(lack, tw_min(lack * regions[i].gain, MOST_AMPLIFIED * blur * blur));
        if (lack > 0)
            paint_region(c, stage, i, copysign(lack, regions[i].lack) / regions[i].area, rises);
    }
    for (size_t first = 0; first < cells; first += (size_t)stage->columns) {
        double level = 1;
        for (size_t cell = first; cell < first + (size_t)stage->columns; cell++) {
            level += rises[cell];
            density[cell] = (float)level;
        }
    }
    TW_TRY(tw_stage_run(job, stage, blur, density, c->particles, c->count));
    tw_release(job, mark);
    return TW_OK;
}

static TwBox frame_of(const TwCorrection *c) {
    TwBox box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int32_t i = 0; i < c->count; i++) {
        TwParticle p = c->particles[i];
        box.low = (TwPoint){tw_min(box.low.x, p.x), tw_min(box.low.y, p.y)};
        box.high = (TwPoint){tw_max(box.high.x, p.x), tw_max(box.high.y, p.y)};
    }
    double margin = MARGIN * tw_max(box.high.x - box.low.x, box.high.y - box.low.y);
    TwPoint corner = {margin, margin};
    return (TwBox){tw_minus(box.low, corner), tw_plus(box.high, corner)};
}

TwStatus tw_correct(TwJob *job, TwCorrection *c, TwFlow *flow) {
    Region *regions = TW_NEW(job, Region, c->regions.count);
    TW_TRY(job->status);
    measure(c, regions);
    for (int i = 0; i < flow->count; i++) {
        tw_stage_carry(&flow->stages[i], 1, c->particles, c->regions.points.count);
        flow->stages[i].travel = measure(c, regions);
        TW_TRY(tw_poll(job));
    }
    for (int round = 0; !judge(c, regions); round++) {
        if (round == c->rounds || flow->count == TW_MOST_STAGES)
            break;
        TwBox frame = frame_of(c);
        TwPoint size = tw_minus(frame.high, frame.low);
        double blur = tw_max(c->blur, sqrt(size.x * size.y / MOST_CELLS)) *
                      tw_max(FIRST_BLUR * pow(BLUR_RATIO, round), 1);
        TwStage *stage = &flow->stages[flow->count++];
        TW_TRY(tw_stage(job, frame, blur, stage));
        TW_TRY(run_stage(job, c, regions, blur, stage));
        stage->travel = measure(c, regions);
    }
    return TW_OK;
}
