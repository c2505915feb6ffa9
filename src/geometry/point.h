/* Points and boxes in the plane. */
#ifndef TW_GEOMETRY_POINT_H
#define TW_GEOMETRY_POINT_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define TW_PI 3.14159265358979323846

/* Coordinates beyond this are refused on the way in, so that no product of a few overflows. */
#define TW_MAX_COORDINATE 1e15

typedef struct {
    double x, y;
} TwPoint;

typedef struct {
    TwPoint *at;
    int32_t count;
} TwPoints;

typedef struct {
    TwPoint low, high;
} TwBox;

#define TW_EMPTY_BOX ((TwBox){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

/* Unlike fmin and fmax these compile to one instruction. Neither argument may be NaN. */
static inline double tw_min(double a, double b) {
    return a < b ? a : b;
}

static inline double tw_max(double a, double b) {
    return a > b ? a : b;
}

static inline TwPoint tw_plus(TwPoint a, TwPoint b) {
    return (TwPoint){a.x + b.x, a.y + b.y};
}

static inline TwPoint tw_minus(TwPoint a, TwPoint b) {
    return (TwPoint){a.x - b.x, a.y - b.y};
}

static inline TwPoint tw_times(TwPoint a, double factor) {
    return (TwPoint){a.x * factor, a.y * factor};
}

static inline double tw_dot(TwPoint a, TwPoint b) {
    return a.x * b.x + a.y * b.y;
}

static inline double tw_cross(TwPoint a, TwPoint b) {
    return a.x * b.y - a.y * b.x;
}

static inline double tw_distance2(TwPoint a, TwPoint b) {
    return tw_dot(tw_minus(a, b), tw_minus(a, b));
}

static inline double tw_distance(TwPoint a, TwPoint b) {
    return sqrt(tw_distance2(a, b));
}

static inline TwPoint tw_nearest_on_segment(TwPoint a, TwPoint b, TwPoint p) {
    double along = tw_dot(tw_minus(p, a), tw_minus(b, a)) / tw_max(tw_distance2(a, b), 1e-300);
    return tw_plus(a, tw_times(tw_minus(b, a), tw_max(0, tw_min(along, 1))));
}

/* Whether the segment crosses the ray that runs east from p. */
static inline bool tw_passes_east_of(TwPoint a, TwPoint b, TwPoint p) {
    return (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
}

static inline bool tw_same(TwPoint a, TwPoint b) {
    return a.x == b.x && a.y == b.y;
}

static inline bool tw_in_range(TwPoint p) {
    return fabs(p.x) <= TW_MAX_COORDINATE && fabs(p.y) <= TW_MAX_COORDINATE;
}

static inline TwBox tw_extend(TwBox box, TwPoint p) {
    return (TwBox){{tw_min(box.low.x, p.x), tw_min(box.low.y, p.y)},
                   {tw_max(box.high.x, p.x), tw_max(box.high.y, p.y)}};
}

static inline TwBox tw_unite(TwBox a, TwBox b) {
    return (TwBox){{tw_min(a.low.x, b.low.x), tw_min(a.low.y, b.low.y)},
                   {tw_max(a.high.x, b.high.x), tw_max(a.high.y, b.high.y)}};
}

static inline TwBox tw_bounds(TwPoints points) {
    TwBox box = TW_EMPTY_BOX;
    for (int32_t i = 0; i < points.count; i++)
        box = tw_extend(box, points.at[i]);
    return box;
}

/* Needs at least one. */
static inline TwPoint tw_mean_point(TwPoints points) {
    TwPoint sum = {0, 0};
    for (int32_t i = 0; i < points.count; i++)
        sum = tw_plus(sum, points.at[i]);
    return tw_times(sum, 1.0 / points.count);
}

static inline TwPoint tw_box_centre(TwBox box) {
    return tw_times(tw_plus(box.low, box.high), 0.5);
}

/* Whether the boxes are within `reach` of each other along both axes. */
static inline bool tw_boxes_near(TwBox a, TwBox b, double reach) {
    return a.low.x <= b.high.x + reach && b.low.x <= a.high.x + reach &&
           a.low.y <= b.high.y + reach && b.low.y <= a.high.y + reach;
}

static inline TwBox tw_segment_box(TwPoint a, TwPoint b) {
    return tw_extend((TwBox){a, a}, b);
}

/* 0 for a point inside the box. */
static inline double tw_box_distance2(TwBox box, TwPoint p) {
    TwPoint nearest = {tw_max(box.low.x, tw_min(p.x, box.high.x)),
                       tw_max(box.low.y, tw_min(p.y, box.high.y))};
    return tw_distance2(p, nearest);
}

#endif
