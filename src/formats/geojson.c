/* GeoJSON, streamed through yajl. Members may come in any order, so a geometry's coordinates are
 * kept until its object ends and its type is known. */
#include "formats/geojson.h"

#include "formats/json.h"
#include "formats/number.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK = 1 << 20, LONGEST_VALUE = 32 /* chunks */, NAME_SIZE = 32 };

/* What the object or array that is being read stands for. */
typedef enum {
    TOP,
    IGNORED,
    FEATURES,
    FEATURE, /* or the collection: they differ by what they turn out to hold */
    PROPERTIES,
    GEOMETRIES,
    GEOMETRY,
    COORDINATES,
    CRS
} Role;

typedef struct {
    Role role;
    char key[NAME_SIZE], type[NAME_SIZE];
    bool has_features;
    int32_t items;
} Level;

typedef struct {
    TwJob *job;
    TwShapeBuilder built;
    TwRecords *records;
    const char **crs;
    Level levels[TW_JSON_DEPTH], *level;
    int32_t column;
    TwList points, rings; /* of the geometry that is being read */
    TwPoint position;
    int idle; /* chunks since anything opened */
    int numbers, position_depth, coordinates_depth;
} Reader;

static bool is(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static void keep_name(char *name, const char *text, size_t length) {
    length = length < NAME_SIZE ? length : NAME_SIZE - 1;
    memcpy(name, text, length);
    name[length] = '\0';
}

static TwStatus bad_geometry(Reader *r, const char *cause) {
    return tw_fail(r->job, "feature %d: %s", r->records->lines.count + 1, cause);
}

/* A collection's own id and properties belong to none of its features. */
static void forget_open_row(TwRecords *records) {
    const TwCell *cells = records->cells.items;
    while (records->cells.count > 0 && cells[records->cells.count - 1].row == records->lines.count)
        records->cells.count--;
}

static Role role_within(const Level *parent, bool object) {
    const char *key = parent->key;
    switch (parent->role) {
    case TOP:
        return object ? FEATURE : FEATURES;
    case FEATURES:
        return object ? FEATURE : IGNORED;
    case FEATURE:
        if (!object)
            return is(key, "features") ? FEATURES : IGNORED;
        if (is(key, "properties"))
            return PROPERTIES;
        if (is(key, "geometry"))
            return GEOMETRY;
        return is(key, "crs") ? CRS : IGNORED;
    case GEOMETRIES:
        return object ? GEOMETRY : IGNORED;
    case GEOMETRY:
        if (!object && is(key, "coordinates"))
            return COORDINATES;
        return !object && is(key, "geometries") ? GEOMETRIES : IGNORED;
    case COORDINATES:
    case CRS:
        return parent->role;
    default:
        return IGNORED;
    }
}

static int open_level(Reader *r, bool object) {
    if (r->level == &r->levels[TW_JSON_DEPTH - 1])
        return !tw_fail(r->job, "the nesting is deeper than %d levels", TW_JSON_DEPTH);
    Role role = role_within(r->level, object);
    r->idle = 0;
    if (role == COORDINATES && (object || r->numbers > 0))
        return !bad_geometry(r, "its coordinates are not nested lists of numbers");
    if (role == COORDINATES && r->level->role == GEOMETRY) {
        r->points.count = r->rings.count = r->position_depth = 0;
        r->coordinates_depth = (int)(r->level - r->levels);
    }
    if (role == FEATURES) {
        r->level->has_features = true;
        forget_open_row(r->records);
    }
    r->level->items++;
    r->level++;
    r->level->role = role;
    r->level->key[0] = r->level->type[0] = '\0';
    r->level->has_features = false;
    r->level->items = 0;
    return 1;
}

static int on_object(void *reader) {
    return open_level(reader, true);
}

static int on_array(void *reader) {
    return open_level(reader, false);
}

static TwStatus end_coordinates(Reader *r) {
    int depth = (int)(r->level - r->levels) - r->coordinates_depth;
    if (r->numbers > 0) {
        if (r->numbers == 1 || (r->position_depth && r->position_depth != depth))
            return bad_geometry(r, "its coordinates are not evenly nested pairs of numbers");
        r->numbers = 0;
        r->position_depth = depth;
        if (r->points.count >= TW_MAX_VERTICES)
            return bad_geometry(
                r, "it has more than the limit of 50,000,000 vertices: simplify it first");
        if (!tw_in_range(r->position))
            return bad_geometry(r, "a coordinate is out of range");
        return TW_PUSH(r->job, &r->points, TwPoint, r->position);
    }
    if (depth != r->position_depth - 1 || r->level->items == 0)
        return TW_OK;
    const TwRing *last = r->rings.count ? (TwRing *)r->rings.items + r->rings.count - 1 : NULL;
    int32_t first = last ? last->first + last->count : 0;
    return TW_PUSH(r->job, &r->rings, TwRing,
                   {first, r->points.count - first, last && r->level[-1].items > 1});
}

static TwStatus end_geometry(Reader *r) {
    const char *type = r->level->type;
    TwPoint *points = r->points.items;
    const TwRing *rings = r->rings.items;
    int depth = r->position_depth;
    if (r->points.count == 0)
        return TW_OK;
    if ((is(type, "Point") && depth == 1) || (is(type, "MultiPoint") && depth == 2)) {
        for (int32_t i = 0; i < r->points.count; i++)
            TW_TRY(tw_add_ring(r->job, &r->built, (TwPoints){points + i, 1}, false));
    } else if ((is(type, "Polygon") && depth == 3) || (is(type, "MultiPolygon") && depth == 4)) {
        for (int32_t i = 0; i < r->rings.count; i++)
            TW_TRY(tw_add_ring(r->job, &r->built,
                               (TwPoints){points + rings[i].first, rings[i].count}, rings[i].hole));
    } else if (r->level[-1].role != GEOMETRIES || !strstr(type, "Line")) {
        /* A repair elsewhere often leaves stray lines beside a region's polygons. */
        return bad_geometry(r, strstr(type, "Line")
                                   ? "it is a line, and a map needs polygons or points"
                                   : "its coordinates do not fit the type of its geometry");
    }
    r->points.count = 0;
    return TW_OK;
}

static TwStatus end_feature(Reader *r) {
    if (is(r->level->type, "Topology"))
        return tw_fail(r->job, "this is TopoJSON");
    if (r->level->has_features) {
        forget_open_row(r->records);
        return TW_OK;
    }
    if (r->level[-1].role == TOP && !is(r->level->type, "Feature"))
        return tw_fail(r->job, "this is JSON, but not a GeoJSON Feature or FeatureCollection");
    TW_TRY(tw_end_shape(r->job, &r->built));
    return tw_end_row(r->job, r->records, r->records->lines.count + 1);
}

static int on_end(void *reader) {
    Reader *r = reader;
    if (r->level->role == COORDINATES)
        end_coordinates(r);
    else if (r->level->role == GEOMETRY)
        end_geometry(r);
    else if (r->level->role == FEATURE)
        end_feature(r);
    r->level--;
    return r->job->status == TW_OK;
}

static int on_key(void *reader, const unsigned char *key, size_t length) {
    Reader *r = reader;
    keep_name(r->level->key, (const char *)key, length);
    if (r->level->role != PROPERTIES)
        return 1;
    r->column = tw_find_column(r->records, (const char *)key, length, r->column + 1);
    if (r->column >= 0)
        return 1;
    r->column = r->records->names.count;
    return tw_add_column(r->job, r->records, (const char *)key, length) == TW_OK;
}

static int on_text(Reader *r, const char *text, size_t length) {
    Level *level = r->level;
    if (level->role == PROPERTIES && r->column > 0)
        tw_add_cell(r->job, r->records, r->column, text, length);
    else if (level->role == FEATURE && is(level->key, "id"))
        tw_add_cell(r->job, r->records, 0, text, length);
    else if (level->role == CRS && (is(level->key, "name") || is(level->key, "code")))
        *r->crs = tw_copy_text(r->job, text, length);
    else if (level->role == COORDINATES)
        bad_geometry(r, "a coordinate is not a number");
    else if (is(level->key, "type"))
        keep_name(level->type, text, length);
    return r->job->status == TW_OK;
}

static int on_string(void *reader, const unsigned char *text, size_t length) {
    return on_text(reader, (const char *)text, length);
}

static int on_boolean(void *reader, int value) {
    return on_text(reader, value ? "true" : "false", value ? 4 : 5);
}

static int on_null(void *reader) {
    return on_text(reader, "", 0);
}

static int on_number(void *reader, const char *text, size_t length) {
    Reader *r = reader;
    if (r->level->role != COORDINATES || r->level->items > 0 || length > TW_LONGEST_NUMBER)
        return on_text(r, text, length);
    if (r->numbers < 2)
        *(r->numbers ? &r->position.y : &r->position.x) = tw_parse_number(text, length);
    r->numbers += r->numbers < 2;
    return 1;
}

static TwStatus parse(Reader *r, FILE *file, yajl_handle parser) {
    TwJob *job = r->job;
    unsigned char *chunk = TW_NEW(job, unsigned char, CHUNK);
    TW_TRY(job->status);
    int32_t line = 1;
    size_t length = fread(chunk, 1, CHUNK, file);
    if (length >= 3 && memcmp(chunk, "\xEF\xBB\xBF", 3) == 0)
        memset(chunk, ' ', 3);
    for (; length > 0; length = fread(chunk, 1, CHUNK, file)) {
        /* RFC 8142 puts this byte before each feature of a sequence. */
        for (unsigned char *mark = chunk;
             (mark = memchr(mark, 0x1e, length - (size_t)(mark - chunk)));)
            *mark = ' ';
        if (r->idle++ > LONGEST_VALUE)
            return tw_fail(job, "line %d: one value is longer than the limit of 32 MB: remove it",
                           line);
        if (yajl_parse(parser, chunk, length) != yajl_status_ok)
            return tw_json_error(job, parser, line, chunk, length);
        line += tw_count_lines(chunk, length);
        TW_TRY(tw_poll(job));
    }
    if (ferror(file))
        return tw_fail(job, "%s", strerror(errno));
    return yajl_complete_parse(parser) == yajl_status_ok
               ? TW_OK
               : tw_json_error(job, parser, line, chunk, 0);
}

TwStatus tw_read_geojson(TwJob *job, FILE *file, TwShapes *shapes, TwRecords *records,
                         const char **crs) {
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_key,
                                             on_end,    on_array,   on_end};
    Reader reader = {.job = job, .records = records, .crs = crs};
    reader.level = reader.levels;
    *records = (TwRecords){0};
    *crs = NULL;
    TW_TRY(tw_add_column(job, records, "", 0));
    yajl_handle parser = yajl_alloc(&callbacks, NULL, &reader);
    if (!parser)
        return tw_out_of_memory(job);
    yajl_config(parser, yajl_allow_multiple_values, 1);
    yajl_config(parser, yajl_dont_validate_strings, 1); /* the caller decodes them */
    parse(&reader, file, parser);
    yajl_free(parser);
    TW_TRY(job->status);
    if (reader.level != reader.levels)
        return tw_fail(job, "feature %d: the file ends too early\n  check that it is whole",
                       records->lines.count + 1);
    return tw_built_shapes(job, &reader.built, shapes);
}
