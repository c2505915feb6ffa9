/* GeoJSON and Esri JSON, streamed through yajl. Members may come in any order, so a geometry's
 * coordinates are kept until its object ends and its type is known. */
#include "formats/geojson.h"

#include "formats/json.h"
#include "formats/number.h"
#include "geometry/nest.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK = 1 << 20, LONGEST_VALUE = 32 /* chunks */, NAME_SIZE = 32 };

/* What the object or array that is being read stands for. */
typedef enum {
    TOP,
    IGNORED,
    FEATURES,
    FEATURE, /* or the collection, or a bare geometry: they differ by what they turn out to hold */
    PROPERTIES,
    LIST, /* among the properties */
    GEOMETRIES,
    GEOMETRY,
    COORDINATES,
    CRS,
    METADATA, /* a collection's properties */
    SPATIAL_REFERENCE,
    FIELDS,
    FIELD,
    SERVER_ERROR
} Role;

typedef struct {
    Role role;
    char key[NAME_SIZE], type[NAME_SIZE];
    bool has_features, bare; /* `bare`: it may be a geometry without a feature around it */
    int32_t items;
    int32_t prefix; /* of properties: the bytes of the name that they share */
} Level;

typedef struct {
    TwJob *job;
    TwShapeBuilder built;
    TwRecords *records, *remarks;
    Level levels[TW_JSON_DEPTH], *level;
    int32_t column;
    TwList name, list;    /* the text of the current property's or field's name, and of its list */
    int axes;             /* how many of an Esri point's x and y have come */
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

static void remark(Reader *r, const char *name, const char *text, size_t length) {
    tw_add_cell(r->job, r->remarks, 0, name, strlen(name));
    tw_add_cell(r->job, r->remarks, 1, text, length);
    tw_end_row(r->job, r->remarks, 0);
}

/* Of the current property, or 0 if it has no name or the job has failed. */
static int32_t column_of(Reader *r) {
    size_t length = (size_t)r->name.count;
    if (length == 0)
        return 0;
    r->column = tw_find_column(r->records, r->name.items, length, r->column + 1);
    if (r->column < 0) {
        r->column = r->records->names.count;
        tw_add_column(r->job, r->records, r->name.items, length);
    }
    return r->job->status == TW_OK ? r->column : 0;
}

/* The members in which Esri's geometries, which have no type, keep their coordinates. */
static bool is_esri_kind(const char *key) {
    return is(key, "rings") || is(key, "points") || is(key, "paths") || is(key, "curveRings") ||
           is(key, "curvePaths");
}

static bool is_geojson_feature(const Level *level) {
    return is(level->type, "Feature") || is(level->type, "FeatureCollection");
}

static Role list_in_feature(const Level *feature) {
    const char *key = feature->key;
    if (is(key, "features"))
        return FEATURES;
    if (is_geojson_feature(feature))
        return IGNORED;
    if (is(key, "fields"))
        return FIELDS;
    if (feature->bare && is(key, "geometries"))
        return feature[-1].role == TOP ? FEATURES : GEOMETRIES;
    return feature->bare && (is(key, "coordinates") || is(key, "rings")) ? COORDINATES : IGNORED;
}

static Role object_in_feature(const Level *feature) {
    const char *key = feature->key;
    if (is(key, "properties"))
        return feature->has_features || is(feature->type, "FeatureCollection") ? METADATA
                                                                               : PROPERTIES;
    if (is(key, "geometry"))
        return GEOMETRY;
    if (is(key, "crs"))
        return CRS;
    if (is_geojson_feature(feature))
        return IGNORED;
    if (is(key, "attributes"))
        return PROPERTIES;
    if (is(key, "error"))
        return SERVER_ERROR;
    return is(key, "spatialReference") ? SPATIAL_REFERENCE : IGNORED;
}

static Role role_within(const Level *parent, bool object) {
    const char *key = parent->key;
    switch (parent->role) {
    case TOP:
        return object ? FEATURE : FEATURES;
    case FEATURES:
        return object ? FEATURE : IGNORED;
    case FEATURE:
        return object ? object_in_feature(parent) : list_in_feature(parent);
    case PROPERTIES:
        return object ? PROPERTIES : LIST;
    case FIELDS:
        return object ? FIELD : IGNORED;
    case GEOMETRIES:
        return object ? GEOMETRY : IGNORED;
    case GEOMETRY:
        if (object)
            return is(key, "spatialReference") ? SPATIAL_REFERENCE : IGNORED;
        if (is(key, "coordinates") || (!parent->type[0] && is_esri_kind(key)))
            return COORDINATES;
        return is(key, "geometries") ? GEOMETRIES : IGNORED;
    case COORDINATES:
    case CRS:
        return parent->role;
    default:
        return IGNORED;
    }
}

static TwStatus start_coordinates(Reader *r) {
    Level *geometry = r->level;
    if (strncmp(geometry->key, "curve", 5) == 0)
        return bad_geometry(r,
                            "it has curves\n  ask the server again, with returnTrueCurves=false");
    if (is_esri_kind(geometry->key))
        memcpy(geometry->type, geometry->key, NAME_SIZE);
    r->points.count = r->rings.count = r->position_depth = 0;
    r->coordinates_depth = (int)(geometry - r->levels);
    return TW_OK;
}

static int open_level(Reader *r, bool object) {
    Level *parent = r->level;
    if (parent == &r->levels[TW_JSON_DEPTH - 1])
        return !tw_fail(r->job, "the nesting is deeper than %d levels", TW_JSON_DEPTH);
    Role role = role_within(parent, object);
    r->idle = 0;
    if (role == COORDINATES && (object || r->numbers > 0))
        return !bad_geometry(r, "its coordinates are not nested lists of numbers");
    parent->items++;
    Level *level = parent + 1;
    level->role = role;
    level->key[0] = level->type[0] = '\0';
    level->has_features = level->bare = false;
    level->items = level->prefix = 0;
    if (role == COORDINATES && parent->role != COORDINATES) {
        start_coordinates(r);
    } else if (role == FEATURES) {
        parent->has_features = true;
        forget_open_row(r->records);
    } else if (role == FEATURE) {
        level->bare = parent->role == TOP || !is(parent[-1].key, "features");
    } else if (role == GEOMETRY) {
        r->axes = r->points.count = 0;
    } else if (role == LIST) {
        r->list.count = 0;
    } else if (role == PROPERTIES && parent->role == PROPERTIES) {
        TW_PUSH(r->job, &r->name, char, '.');
        level->prefix = r->name.count;
    } else if (role == PROPERTIES && is(parent->key, "attributes") && !r->records->lines.count) {
        remark(r, "esri", "true", 4);
    }
    r->level = level;
    return r->job->status == TW_OK;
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

/* Esri's rings should run clockwise unless they are holes, but not every writer sees to that. */
static TwStatus add_esri_rings(Reader *r) {
    const TwRing *rings = r->rings.items;
    TwShapes unused;
    TW_TRY(tw_built_shapes(r->job, &r->built, &unused)); /* so that its lists outlive the mark */
    TwMark mark = tw_mark(r->job);
    TwPoints *all = TW_NEW(r->job, TwPoints, r->rings.count);
    TW_TRY(r->job->status);
    for (int32_t i = 0; i < r->rings.count; i++)
        all[i] = (TwPoints){(TwPoint *)r->points.items + rings[i].first, rings[i].count};
    TW_TRY(tw_add_nested(r->job, &r->built, all, r->rings.count));
    tw_release(r->job, mark);
    return TW_OK;
}

static TwStatus end_geometry(Reader *r) {
    const char *type = r->level->type;
    TwPoint *points = r->points.items;
    const TwRing *rings = r->rings.items;
    int depth = r->position_depth;
    bool line = strstr(type, "Line") || is(type, "paths");
    bool member = r->level[-1].role != TOP && is(r->level[-2].key, "geometries");
    if (r->axes == 2 && !type[0] && r->points.count == 0)
        TW_TRY(tw_add_ring(r->job, &r->built, (TwPoints){&r->position, 1}, false));
    r->axes = 0;
    if (r->points.count == 0)
        return TW_OK;
    if (is(type, "rings") && depth == 3) {
        TW_TRY(add_esri_rings(r));
    } else if ((is(type, "Point") && depth == 1) ||
               ((is(type, "MultiPoint") || is(type, "points")) && depth == 2)) {
        for (int32_t i = 0; i < r->points.count; i++)
            TW_TRY(tw_add_ring(r->job, &r->built, (TwPoints){points + i, 1}, false));
    } else if ((is(type, "Polygon") && depth == 3) || (is(type, "MultiPolygon") && depth == 4)) {
        for (int32_t i = 0; i < r->rings.count; i++)
            TW_TRY(tw_add_ring(r->job, &r->built,
                               (TwPoints){points + rings[i].first, rings[i].count}, rings[i].hole));
    } else if (!member || !line) {
        /* A repair elsewhere often leaves stray lines beside a region's polygons. */
        return bad_geometry(r, line ? "it is a line, and a map needs polygons or points"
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
    const char *type = r->level->type;
    bool geometry = strstr(type, "Polygon") || strstr(type, "Point") ||
                    strstr(type, "LineString") || is(type, "rings");
    if (geometry)
        TW_TRY(end_geometry(r));
    r->points.count = 0;
    /* Without features, a file that is Esri's has at least a remark. */
    if (r->level[-1].role == TOP && !geometry && !is(type, "Feature") && !r->remarks->lines.count)
        return tw_fail(r->job, "this is JSON, but not a GeoJSON feature, collection or geometry");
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
    else if (r->level->role == LIST && column_of(r))
        tw_add_cell(r->job, r->records, r->column, r->list.items, (size_t)r->list.count);
    else if (r->level->role == FIELD && is(r->level->type, "esriFieldTypeDate"))
        remark(r, "date", r->name.items, (size_t)r->name.count);
    r->level--;
    return r->job->status == TW_OK;
}

static int on_key(void *reader, const unsigned char *key, size_t length) {
    Reader *r = reader;
    keep_name(r->level->key, (const char *)key, length);
    if (r->level->role != PROPERTIES)
        return 1;
    r->name.count = r->level->prefix;
    return tw_append(r->job, &r->name, key, length, 1) == TW_OK;
}

/* A plain value that is neither a cell nor a coordinate. */
static void on_member(Reader *r, const char *text, size_t length) {
    Role role = r->level->role;
    const char *key = r->level->key;
    if (role == CRS && (is(key, "name") || is(key, "code"))) {
        remark(r, "crs", text, length);
    } else if (role == SERVER_ERROR && is(key, "message")) {
        remark(r, "error", text, length);
    } else if (role == SPATIAL_REFERENCE &&
               (is(key, "wkid") || is(key, "latestWkid") || is(key, "wkt"))) {
        if (r->level[-1].role == FEATURE || r->records->lines.count == 0)
            remark(r, key, text, length);
    } else if (role == FIELD && is(key, "name")) {
        r->name.count = 0;
        tw_append(r->job, &r->name, text, length, 1);
    } else if (is(key, "type")) {
        keep_name(r->level->type, text, length);
    } else if (is(key, "exceededTransferLimit")) {
        remark(r, key, text, length);
    }
}

static int on_text(Reader *r, const char *text, size_t length) {
    Level *level = r->level;
    if (level->role == PROPERTIES) {
        if (column_of(r))
            tw_add_cell(r->job, r->records, r->column, text, length);
    } else if (level->role == LIST) {
        if (r->list.count > 0)
            tw_append(r->job, &r->list, "; ", 2, 1);
        tw_append(r->job, &r->list, text, length, 1);
    } else if (level->role == FEATURE && is(level->key, "id")) {
        tw_add_cell(r->job, r->records, 0, text, length);
    } else if (level->role == COORDINATES) {
        /* Esri writes null for a height or a measure that is missing. */
        if (r->numbers < 2 || length > 0)
            bad_geometry(r, "a coordinate is not a number");
    } else {
        on_member(r, text, length);
    }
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
    if (r->level->role == PROPERTIES) {
        if (column_of(r))
            tw_add_number(r->job, r->records, r->column, text, length);
        return r->job->status == TW_OK;
    }
    const char *key = r->level->key;
    if (r->level->role == GEOMETRY && (is(key, "x") || is(key, "y")) &&
        length <= TW_LONGEST_NUMBER) {
        *(is(key, "x") ? &r->position.x : &r->position.y) = tw_parse_number(text, length);
        r->axes++;
        return 1;
    }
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
                         TwRecords *remarks) {
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_key,
                                             on_end,    on_array,   on_end};
    Reader reader = {.job = job, .records = records, .remarks = remarks};
    reader.level = reader.levels;
    *records = (TwRecords){.typed = true};
    *remarks = (TwRecords){0};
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
