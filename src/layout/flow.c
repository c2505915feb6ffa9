/* Goes from coarse to fine. In each stage the blurred density falls linearly towards its mean, and
 * a particle's speed is the flux over the density. */
#include "layout/flow.h"

#include "base/parallel.h"
#include "layout/poisson.h"

enum { MOST_STEPS = 24, PARTICLES_TOGETHER = 4096 };

static const double CELLS_IN_BLUR = 1.25, BLUR_RATIO = 0.72;

/* An even layer under the density, which bounds the speed where there is nothing. */
static const float FLOOR = 0.2F;

/* How far a stage goes towards even density. The rest of the way is the steepest. */
static const float DURATION = 0.85F;

/* A step changes no distance by more than this share, so it cannot fold the plane. */
static const double MOST_STRAIN = 0.6;

/* The cell to the lower left of a point, and how far beyond its centre the point lies. */
typedef struct {
    size_t cell;
    float x, y;
} Corner;

static inline float within(float value, int32_t cells) {
    float high = (float)cells - 1.001F;
    value = value > 0 ? value : 0;
    return value < high ? value : high;
}

static inline Corner corner_of(const TwStage *stage, float per_cell, const TwParticle *particle) {
    float x = within((particle->x - stage->left) * per_cell - 0.5F, stage->columns);
    float y = within((particle->y - stage->bottom) * per_cell - 0.5F, stage->rows);
    int32_t col = (int32_t)x, row = (int32_t)y;
    return (Corner){(size_t)row * stage->columns + col, x - (float)col, y - (float)row};
}

/* The density of each cell, with a mean of 1. */
static void deposit(const TwStage *stage, const TwParticle *particles, int32_t count,
                    float *density) {
    double total = 0;
    for (int32_t i = 0; i < count; i++)
        total += particles[i].weight;
    float scale = (float)(stage->columns * (double)stage->rows / total), per_cell = 1 / stage->cell;
    for (int32_t i = 0; i < count; i++) {
        Corner at = corner_of(stage, per_cell, &particles[i]);
        float weight = particles[i].weight * scale, *low = density + at.cell;
        float *high = low + stage->columns;
        low[0] += weight * (1 - at.x) * (1 - at.y);
        low[1] += weight * at.x * (1 - at.y);
        high[0] += weight * (1 - at.x) * at.y;
        high[1] += weight * at.x * at.y;
    }
}

static void find_currents(TwStage *stage, const float *density, const float *potential) {
    for (int32_t row = 0; row < stage->rows; row++) {
        for (int32_t col = 0; col < stage->columns; col++) {
            size_t cell = (size_t)row * stage->columns + col;
            size_t left = cell - (col > 0), right = cell + (col < stage->columns - 1);
            size_t below = row > 0 ? cell - stage->columns : cell;
            size_t above = row < stage->rows - 1 ? cell + stage->columns : cell;
            stage->currents[cell] =
                (TwCurrent){(potential[right] - potential[left]) / (2 + 2 * FLOOR),
                            (potential[above] - potential[below]) / (2 + 2 * FLOOR),
                            ((density[cell] > 0 ? density[cell] : 0) + FLOOR) / (1 + FLOOR)};
        }
    }
}

static TwPoint speed_of(TwCurrent current, float time) {
    float density = current.density + time * (1 - current.density);
    return (TwPoint){current.x / density, current.y / density};
}

/* Enough for the greatest difference in speed between two cells, at either end of the stage. */
static int32_t steps_for(const TwStage *stage) {
    double steepest = 0;
    for (int32_t row = 0; row < stage->rows - 1; row++) {
        for (int32_t col = 0; col < stage->columns - 1; col++) {
            const TwCurrent *here = &stage->currents[(size_t)row * stage->columns + col];
            for (int end = 0; end < 2; end++) {
                float time = (float)end * DURATION;
                TwPoint speed = speed_of(*here, time);
                steepest = tw_max(steepest, tw_distance2(speed, speed_of(here[1], time)));
                steepest =
                    tw_max(steepest, tw_distance2(speed, speed_of(here[stage->columns], time)));
            }
        }
    }
    return (int32_t)tw_min(1 + sqrt(steepest) * DURATION / MOST_STRAIN, MOST_STEPS);
}

static void take_step(const TwStage *stage, int32_t step, float share, TwParticle *particles,
                      int32_t count) {
    float length = DURATION / (float)stage->steps, time = ((float)step + 0.5F) * length;
    float stride = share * length * stage->cell, per_cell = 1 / stage->cell;
    for (int32_t i = 0; i < count; i++) {
        Corner at = corner_of(stage, per_cell, &particles[i]);
        const TwCurrent *a = &stage->currents[at.cell], *b = a + 1;
        const TwCurrent *c = a + stage->columns, *d = c + 1;
        float wd = at.x * at.y, wb = at.x - wd, wc = at.y - wd, wa = 1 - at.x - wc;
        float density = wa * a->density + wb * b->density + wc * c->density + wd * d->density;
        float factor = stride / (density + time * (1 - density));
        particles[i].x += factor * (wa * a->x + wb * b->x + wc * c->x + wd * d->x);
        particles[i].y += factor * (wa * a->y + wb * b->y + wc * c->y + wd * d->y);
    }
}

void tw_stage_carry(const TwStage *stage, double share, TwParticle *particles, int32_t count) {
    for (int32_t step = 0; step < stage->steps && step < share * stage->steps; step++)
        take_step(stage, step, (float)tw_min(share * stage->steps - step, 1), particles, count);
}

typedef struct {
    const TwStage *stage;
    TwParticle *particles;
    int32_t count;
    double *travel; /* of each batch, times the weights */
} Moving;

static TwStatus move_batch(TwJob *job, int32_t batch, void *data) {
    const Moving *moving = data;
    TwParticle *particles = moving->particles + (size_t)batch * PARTICLES_TOGETHER;
    int32_t count = (int32_t)tw_min(moving->count - batch * PARTICLES_TOGETHER, PARTICLES_TOGETHER);
    TwParticle before[PARTICLES_TOGETHER];
    memcpy(before, particles, sizeof *before * (size_t)count);
    tw_stage_carry(moving->stage, 1, particles, count);
    for (int32_t i = 0; i < count; i++) {
        float dx = particles[i].x - before[i].x, dy = particles[i].y - before[i].y;
        moving->travel[batch] += particles[i].weight * sqrtf(dx * dx + dy * dy);
    }
    return tw_poll(job);
}

TwStatus tw_stage(TwJob *job, TwBox box, double blur, TwStage *stage) {
    /* Both sides must be sizes that transform quickly, so the top may lie a little beyond. */
    TwPoint size = tw_minus(box.high, box.low);
    int32_t columns = tw_poisson_size((int32_t)ceil(size.x / blur * CELLS_IN_BLUR));
    double cell = size.x / columns;
    *stage = (TwStage){.columns = columns,
                       .rows = tw_poisson_size((int32_t)ceil(size.y / cell)),
                       .left = (float)box.low.x,
                       .bottom = (float)box.low.y,
                       .cell = (float)cell};
    stage->currents = TW_NEW(job, TwCurrent, (size_t)stage->columns * stage->rows);
    return job->status;
}

TwStatus tw_stage_run(TwJob *job, TwStage *stage, double blur, float *density,
                      TwParticle *particles, int32_t count) {
    TwMark mark = tw_mark(job);
    float *potential = TW_NEW(job, float, (size_t)stage->columns * stage->rows);
    int32_t batches = (count + PARTICLES_TOGETHER - 1) / PARTICLES_TOGETHER;
    Moving moving = {stage, particles, count, TW_NEW(job, double, batches)};
    TW_TRY(job->status);
    TW_TRY(tw_poisson(job, stage->columns, stage->rows, blur / stage->cell, density, potential));
    find_currents(stage, density, potential);
    stage->steps = steps_for(stage);
    TW_TRY(tw_parallel(job, batches, move_batch, &moving));
    for (int32_t batch = 0; batch < batches; batch++)
        stage->travel += moving.travel[batch];
    tw_release(job, mark);
    return TW_OK;
}

static TwStatus even_out(TwJob *job, TwParticle *particles, int32_t count, TwPoint size,
                         double blur, TwStage *stage) {
    TW_TRY(tw_stage(job, (TwBox){{0, 0}, size}, blur, stage));
    size_t columns = (size_t)stage->columns;
    TwMark mark = tw_mark(job);
    float *density = TW_NEW(job, float, columns * stage->rows);
    TW_TRY(job->status);
    deposit(stage, particles, count, density);
    /* What lies beyond the top is taken to be even already. */
    double inside = size.y / stage->cell;
    for (int32_t row = 0; row < stage->rows; row++) {
        float beyond = (float)tw_min(tw_max(row + 1 - inside, 0), 1);
        for (size_t i = row * columns; i < (row + 1) * columns; i++)
            density[i] = density[i] * (float)(inside / stage->rows) + beyond;
    }
    TW_TRY(tw_stage_run(job, stage, blur, density, particles, count));
    tw_release(job, mark);
    return TW_OK;
}

TwStatus tw_flow(TwJob *job, TwParticle *particles, int32_t count, TwPoint size, double blur,
                 int rounds, TwFlow *flow) {
    flow->count = 0;
    double now = tw_max(tw_min(size.x, size.y) / 10, blur);
    while (rounds > 0 && flow->count < TW_MOST_STAGES) {
        TW_TRY(even_out(job, particles, count, size, now, &flow->stages[flow->count++]));
        rounds -= now == blur;
        now = tw_max(now * BLUR_RATIO, blur);
    }
    return TW_OK;
}

void tw_flow_carry(const TwFlow *flow, double share, TwParticle *particles, int32_t count) {
    double left = 0;
    for (int i = 0; i < flow->count; i++)
        left += share * flow->stages[i].travel;
    for (int i = 0; i < flow->count && (left > 0 || share >= 1); i++) {
        const TwStage *stage = &flow->stages[i];
        tw_stage_carry(stage, share < 1 && left < stage->travel ? left / stage->travel : 1,
                       particles, count);
        left -= stage->travel;
    }
}
