/* Well-known binary behind GeoPackage's header. GEOS reads it too, but refuses rings that are not
 * closed, and sets no bound on nesting. */
#include "formats/geopackage.h"

#include <string.h>

enum { POINT = 1, LINE, POLYGON, POINTS, LINES, POLYGONS, COLLECTION, DEEPEST = 8 };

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

static TwStatus read_ring(Reader *r, uint32_t count, bool hole) {
    TW_TRY(need(r, (uint64_t)count * r->stride));
    TwMark mark = tw_mark(r->job);
    TwPoints ring = {TW_NEW(r->job, TwPoint, count), 0};
    TW_TRY(r->job->status);
    for (uint32_t i = 0; i < count; i++, r->at += r->stride) {
        uint64_t bits[] = {word(r, r->at, 8), word(r, r->at + 8, 8)};
        memcpy(&ring.at[ring.count], bits, sizeof bits);
        if (tw_in_range(ring.at[ring.count]))
            ring.count++;
        else if (count > 1 || !isnan(ring.at[0].x)) /* which is an empty point */
            return bad(r, "a coordinate is out of range");
    }
    TW_TRY(tw_add_ring(r->job, r->builder, ring, hole));
    tw_release(r->job, mark);
    return TW_OK;
}

static TwStatus read_geometry(Reader *r, int depth, bool stray_lines) {
    uint32_t code, count = 1;
    TW_TRY(need(r, depth < DEEPEST ? 1 : UINT64_MAX));
    r->little = *r->at++;
    TW_TRY(read_count(r, &code));
    /* ISO adds thousands for Z and M; older writers set the two top bits. */
    uint32_t type = (code & 0xffff) % 1000, extra = (code & 0xffff) / 1000;
    r->stride = 8 * (size_t)(2 + (extra + 1) / 2 + (code >> 31) + (code >> 30 & 1));
    if (type < POINT || type > COLLECTION || extra > 3)
        return bad(
            r, "its geometry has curves or surfaces, or is damaged\n  export it as plain polygons");
    if ((type == LINE || type == LINES) && !stray_lines)
        return bad(r, "it is a line, and a map needs polygons or points");
    if (type == POINT)
        return read_ring(r, 1, false);
    TW_TRY(read_count(r, &count));
    if (type == LINE) {
        TW_TRY(need(r, (uint64_t)count * r->stride));
        r->at += count * r->stride;
        return TW_OK;
    }
    int32_t before = r->builder->rings.count;
    for (uint32_t i = 0, points; i < count; i++) {
        if (type != POLYGON) {
            TW_TRY(read_geometry(r, depth + 1, stray_lines || type == COLLECTION));
            continue;
        }
        TW_TRY(read_count(r, &points));
        TW_TRY(read_ring(r, points, r->builder->rings.count > before));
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
