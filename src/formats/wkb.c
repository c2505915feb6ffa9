/* Well-known binary behind GeoPackage's header. GEOS reads it too, but refuses rings that are not
 * closed, knows no curves, and sets no bound on nesting. */
#include "formats/geopackage.h"

#include <string.h>

enum { POINT = 1, LINE, POLYGON, POINTS, LINES, POLYGONS, COLLECTION };
enum { ARCS = 8, COMPOUND_CURVE, CURVED_POLYGON, CURVES, SURFACES };
enum { POLYHEDRON = 15, TRIANGLES, TRIANGLE };
enum { DEEPEST = 8 };

/* The most that one straight piece of an arc turns by, as in GDAL. */
static const double ARC_STEP = 4 * TW_PI / 180;

typedef struct {
    TwJob *job;
    TwShapeBuilder *builder;
    const unsigned char *at, *end;
    int32_t row;
    bool little;
    size_t stride; /* of a position */
} Reader;

static TwStatus bad(const Reader *r, const char *cause) {
    return tw_fail(r->job, "row %d: %s", r->row, cause);
}

static TwStatus need(const Reader *r, uint64_t bytes) {
    return bytes <= (uint64_t)(r->end - r->at)
               ? TW_OK
               : bad(r, "its geometry is damaged or cut off\n  export it anew");
}

static uint64_t word(const Reader *r, const unsigned char *at, int size) {
    uint64_t value = 0;
    for (int i = 0; i < size; i++)
        value = value << 8 | at[r->little ? size - 1 - i : i];
    return value;
}

static TwStatus read_count(Reader *r, uint32_t *count) {
    *count = 0;
    TW_TRY(need(r, 4));
    *count = (uint32_t)word(r, r->at, 4);
    r->at += 4;
    return TW_OK;
}

static TwStatus read_type(Reader *r, int depth, uint32_t *type) {
    uint32_t code;
    *type = 0;
    TW_TRY(need(r, depth < DEEPEST ? 1 : UINT64_MAX));
    r->little = *r->at++;
    TW_TRY(read_count(r, &code));
    /* ISO adds thousands for Z and M; older writers set the two top bits. */
    uint32_t extra = (code & 0xffff) / 1000;
    *type = (code & 0xffff) % 1000;
    r->stride = 8 * (size_t)(2 + (extra + 1) / 2 + (code >> 31) + (code >> 30 & 1));
    bool known =
        (*type >= POINT && *type <= SURFACES) || (*type >= POLYHEDRON && *type <= TRIANGLE);
    return need(r, known && extra <= 3 ? 0 : UINT64_MAX);
}

static bool precedes(TwPoint a, TwPoint b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static double angle_of(TwPoint p) {
    return atan2(p.y, p.x);
}

/* Adds what lies between the ends of the arc through three points. It is always worked out from the
 * same end, so that two regions which share it get the same vertices. */
static TwStatus add_arc(TwJob *job, TwList *ring, TwPoint from, TwPoint through, TwPoint to) {
    bool backwards = precedes(to, from);
    TwPoint start = backwards ? to : from;
    TwPoint b = tw_minus(through, start), c = tw_minus(backwards ? from : to, start);
    double bb = b.x * b.x + b.y * b.y, cc = c.x * c.x + c.y * c.y, cross = tw_cross(b, c);
    TwPoint centre = tw_times(b, 0.5); /* of a whole circle, relative to the start */
    double sweep = 2 * TW_PI;
    if (cc > 0) {
        if (fabs(cross) <= 1e-9 * (bb + cc))
            return TW_PUSH(job, ring, TwPoint, through);
        centre = tw_times((TwPoint){c.y * bb - b.y * cc, b.x * cc - c.x * bb}, 0.5 / cross);
        sweep = angle_of(tw_minus(c, centre)) - angle_of(tw_times(centre, -1));
        if (sweep * cross < 0)
            sweep += copysign(2 * TW_PI, cross);
    }
    double first = angle_of(tw_times(centre, -1)), radius = hypot(centre.x, centre.y);
    int pieces = (int)fmax(2, ceil(fabs(sweep) / ARC_STEP));
    for (int k = 1; k < pieces; k++) {
        double angle = first + sweep * (backwards ? pieces - k : k) / pieces;
        TwPoint offset = tw_plus(centre, tw_times((TwPoint){cos(angle), sin(angle)}, radius));
        TW_TRY(TW_PUSH(job, ring, TwPoint, tw_plus(start, offset)));
    }
    return ring->count > TW_MAX_VERTICES
               ? tw_fail(job,
                         "it has more than the limit of 50,000,000 vertices: simplify it first")
               : TW_OK;
}

/* Adds positions to the open ring. As `arcs`, every second one lies on an arc between the others.
 */
static TwStatus read_positions(Reader *r, uint32_t count, bool arcs, TwList *ring) {
    TW_TRY(need(r, arcs && count > 0 && count % 2 == 0 ? UINT64_MAX : (uint64_t)count * r->stride));
    TwPoint p = {0}, from = {0}, through = {0};
    for (uint32_t i = 0; i < count; i++, r->at += r->stride) {
        uint64_t bits[] = {word(r, r->at, 8), word(r, r->at + 8, 8)};
        memcpy(&p, bits, sizeof bits);
        if (count == 1 && isnan(p.x)) /* an empty point */
            continue;
        if (!tw_in_range(p))
            return bad(r, "a coordinate is out of range");
        if (arcs && i % 2 == 1) {
            through = p;
            continue;
        }
        if (arcs && i > 0)
            TW_TRY(add_arc(r->job, ring, from, through, p));
        TW_TRY(TW_PUSH(r->job, ring, TwPoint, p));
        from = p;
    }
    return TW_OK;
}

static TwStatus read_curve(Reader *r, uint32_t type, int depth, TwList *ring) {
    uint32_t count, part;
    TW_TRY(need(r, type == LINE || type == ARCS || type == COMPOUND_CURVE ? 0 : UINT64_MAX));
    TW_TRY(read_count(r, &count));
    if (type != COMPOUND_CURVE)
        return read_positions(r, count, type == ARCS, ring);
    for (uint32_t i = 0; i < count; i++) {
        TW_TRY(read_type(r, depth + 1, &part));
        TW_TRY(read_curve(r, part, depth + 1, ring));
    }
    return TW_OK;
}

typedef enum { SHELL, HOLE, DROPPED } Use;

/* Of a point or a curve. */
static TwStatus read_ring(Reader *r, uint32_t type, int depth, Use use) {
    TwMark mark = tw_mark(r->job);
    TwList ring = {0};
    TW_TRY(type == POINT ? read_positions(r, 1, false, &ring) : read_curve(r, type, depth, &ring));
    if (use != DROPPED)
        TW_TRY(tw_add_ring(r->job, r->builder, (TwPoints){ring.items, ring.count}, use == HOLE));
    tw_release(r->job, mark);
    return TW_OK;
}

static TwStatus read_geometry(Reader *r, int depth, bool stray_lines) {
    uint32_t type, count;
    TW_TRY(read_type(r, depth, &type));
    bool curve = type == LINE || type == ARCS || type == COMPOUND_CURVE;
    if ((curve || type == LINES || type == CURVES) && !stray_lines)
        return bad(r, "it is a line, and a map needs polygons or points");
    if (curve || type == POINT)
        return read_ring(r, type, depth, curve ? DROPPED : SHELL);
    TW_TRY(read_count(r, &count));
    int32_t before = r->builder->rings.count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t part = LINE;
        if (type == CURVED_POLYGON)
            TW_TRY(read_type(r, depth + 1, &part));
        if (type == POLYGON || type == TRIANGLE || type == CURVED_POLYGON)
            TW_TRY(read_ring(r, part, depth + 1, r->builder->rings.count > before ? HOLE : SHELL));
        else
            TW_TRY(read_geometry(r, depth + 1, stray_lines || type == COLLECTION));
    }
    return TW_OK;
}

TwStatus tw_add_blob(TwJob *job, TwBytes blob, int32_t row, TwShapeBuilder *builder) {
    static const size_t envelopes[8] = {0, 32, 48, 48, 64};
    const unsigned char *at = (const unsigned char *)blob.at;
    Reader r = {job, builder, at, at + blob.length, .row = row};
    TW_TRY(need(&r, 8));
    size_t envelope = at[3] >> 1 & 7;
    TW_TRY(need(&r, at[0] == 'G' && at[1] == 'P' && !(at[3] & 0x20) && envelope <= 4
                        ? 8 + envelopes[envelope]
                        : UINT64_MAX));
    r.at += 8 + envelopes[envelope];
    return at[3] & 0x10 ? TW_OK : read_geometry(&r, 0, false);
}
