/* KML, streamed through expat. */
#include "formats/kml.h"

#include "formats/number.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEEPEST = 64, CHUNK = 1 << 20 };
enum { ID_COLUMN, FOLDER_COLUMN, NAME_COLUMN, DESCRIPTION_COLUMN };

#define SPACES " \t\r\n"

/* What an open element stands for. */
typedef enum {
    OTHER,
    FOLDER,
    FOLDER_NAME,
    PLACEMARK,
    DATA,
    CELL,
    POLYGON,
    OUTER,
    INNER,
    RING,
    POINT,
    COORDINATES
} Role;

typedef struct {
    int32_t parent;
    const char *name;
} Folder;

typedef struct {
    TwJob *job;
    XML_Parser parser;
    TwRecords *records;
    TwRecords numeric; /* its names are those of the fields that a schema calls numbers */
    TwShapeBuilder built;
    Role roles[DEEPEST], *role;
    TwList folders, text;
    TwList vertices, rings, points; /* of the open polygon, and the open placemark's points */
    int32_t folder, column, line, rings_before;
    bool in_placemark, number;
    int collecting; /* how many open elements want their text */
} Reader;

static bool is(const char *name, const char *wanted) {
    const char *colon = strchr(name, ':');
    return strcmp(colon ? colon + 1 : name, wanted) == 0;
}

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (is(attributes[0], name))
            return attributes[1];
    return "";
}

static int32_t current_line(const Reader *r) {
    return (int32_t)XML_GetCurrentLineNumber(r->parser);
}

static void stop_if_failed(const Reader *r) {
    if (r->job->status != TW_OK)
        XML_StopParser(r->parser, XML_FALSE);
}

static void declare_field(Reader *r, const char **attributes) {
    static const char *const TYPES[] = {"int",  "uint",  "short", "ushort",
                                        "long", "float", "double"};
    const char *name = attribute(attributes, "name");
    for (size_t k = 0; k < sizeof TYPES / sizeof *TYPES; k++)
        if (is(attribute(attributes, "type"), TYPES[k]) &&
            tw_find_column(&r->numeric, name, strlen(name), 0) < 0)
            tw_add_column(r->job, &r->numeric, name, strlen(name));
}

static void choose_column(Reader *r, const char *name, bool by_schema) {
    name = name[0] ? name : "data";
    size_t length = strlen(name);
    r->number = by_schema && tw_find_column(&r->numeric, name, length, 0) >= 0;
    r->column = tw_find_column(r->records, name, length, r->column + 1);
    if (r->column < 0) {
        r->column = r->records->names.count;
        tw_add_column(r->job, r->records, name, length);
    }
}

static Role start_outside(Reader *r, const char *name, const char **attributes) {
    if (is(name, "Folder") || is(name, "Document")) {
        TW_PUSH(r->job, &r->folders, Folder, {r->folder, ""});
        r->folder = r->folders.count;
        return FOLDER;
    }
    if (is(name, "Placemark")) {
        char folder[16];
        const char *id = attribute(attributes, "id");
        int length = snprintf(folder, sizeof folder, "%d", r->folder);
        tw_add_cell(r->job, r->records, ID_COLUMN, id, strlen(id));
        tw_add_number(r->job, r->records, FOLDER_COLUMN, folder, (size_t)length);
        r->in_placemark = true;
        r->line = current_line(r);
        r->rings_before = r->built.rings.count;
        r->points.count = 0;
        return PLACEMARK;
    }
    if (is(name, "SimpleField"))
        declare_field(r, attributes);
    return *r->role == FOLDER && is(name, "name") ? FOLDER_NAME : OTHER;
}

static Role start_in_placemark(Reader *r, const char *name, const char **attributes) {
    Role parent = *r->role;
    if (parent == PLACEMARK && (is(name, "name") || is(name, "description"))) {
        r->column = is(name, "name") ? NAME_COLUMN : DESCRIPTION_COLUMN;
        r->number = false;
        return CELL;
    }
    if (is(name, "Data") || is(name, "SimpleData")) {
        choose_column(r, attribute(attributes, "name"), is(name, "SimpleData"));
        return is(name, "Data") ? DATA : CELL;
    }
    if (parent == DATA && is(name, "value"))
        return CELL;
    if (is(name, "Polygon")) {
        r->vertices.count = r->rings.count = 0;
        return POLYGON;
    }
    if (parent == POLYGON && (is(name, "outerBoundaryIs") || is(name, "innerBoundaryIs")))
        return is(name, "outerBoundaryIs") ? OUTER : INNER;
    if (is(name, "LinearRing") || is(name, "Point"))
        return is(name, "Point") ? POINT : RING;
    return (parent == RING || parent == POINT) && is(name, "coordinates") ? COORDINATES : OTHER;
}

static bool has_text(Role role) {
    return role == FOLDER_NAME || role == CELL || role == COORDINATES;
}

static void on_start(void *data, const char *name, const char **attributes) {
    Reader *r = data;
    if (r->role == &r->roles[DEEPEST - 1])
        tw_fail(r->job, "the nesting is deeper than %d levels", DEEPEST);
    if (r->job->status == TW_OK) {
        Role role = OTHER; /* as is the HTML in a description */
        if (!r->collecting)
            role = r->in_placemark ? start_in_placemark(r, name, attributes)
                                   : start_outside(r, name, attributes);
        if (has_text(role)) {
            r->collecting++;
            r->text.count = 0;
        }
        *++r->role = role;
    }
    stop_if_failed(r);
}

/* Reads a number and the spaces after it. */
static bool read_number(const char **at, double *value) {
    const char *start = *at, *end = start + (*start == '-');
    int digits = 0, stops = 0;
    for (; (*end >= '0' && *end <= '9') || *end == '.'; end++)
        *end == '.' ? stops++ : digits++;
    if (digits > 0 && digits < 40 && stops <= 1 && end[-1] != '.' && *end != 'e' && *end != 'E') {
        *value = tw_parse_number(start, (size_t)(end - start));
    } else {
        char *after;
        *value = strtod(start, &after);
        end = after;
    }
    *at = end + strspn(end, SPACES);
    return end > start;
}

/* "x,y[,z] x,y[,z] ...", where many writers also put spaces after the commas. */
static TwStatus read_positions(Reader *r, const char *at, TwList *into) {
    while (*at) {
        double numbers[3];
        int count = 0;
        bool more = true;
        while (more && *at && count < 3 && read_number(&at, &numbers[count])) {
            count++;
            more = *at == ',';
            at += more;
        }
        if (count < 2 || !tw_in_range((TwPoint){numbers[0], numbers[1]}))
            return tw_fail(r->job,
                           "line %d: its coordinates are not like 8.5,47.4 8.6,47.3\n"
                           "  correct them, or export it anew",
                           current_line(r));
        TW_TRY(TW_PUSH(r->job, into, TwPoint, {numbers[0], numbers[1]}));
        at += strspn(at, SPACES);
    }
    return TW_OK;
}

static TwStatus end_coordinates(Reader *r, const char *text) {
    if (r->role[-1] == POINT)
        return read_positions(r, text, &r->points);
    int32_t first = r->vertices.count;
    TW_TRY(read_positions(r, text, &r->vertices));
    int32_t count = r->vertices.count - first;
    if (count == 0)
        return TW_OK;
    if (r->role[-2] == OUTER || r->role[-2] == INNER)
        return TW_PUSH(r->job, &r->rings, TwRing, {first, count, r->role[-2] == INNER});
    /* A ring outside any polygon. */
    r->vertices.count = first;
    return tw_add_ring(r->job, &r->built, (TwPoints){(TwPoint *)r->vertices.items + first, count},
                       false);
}

/* The holes may have come before the shell. */
static TwStatus end_polygon(Reader *r) {
    const TwRing *rings = r->rings.items;
    int32_t before = r->built.rings.count;
    for (int holes = 0; holes <= (r->built.rings.count > before); holes++)
        for (int32_t i = 0; i < r->rings.count; i++) {
            TwPoints ring = {(TwPoint *)r->vertices.items + rings[i].first, rings[i].count};
            if (rings[i].hole == holes)
                TW_TRY(tw_add_ring(r->job, &r->built, ring, rings[i].hole));
        }
    r->rings.count = 0;
    return TW_OK;
}

static TwStatus end_placemark(Reader *r) {
    r->in_placemark = false;
    /* Beside polygons, a point only says where the label goes. */
    if (r->built.rings.count == r->rings_before)
        for (int32_t i = 0; i < r->points.count; i++)
            TW_TRY(tw_add_ring(r->job, &r->built, (TwPoints){(TwPoint *)r->points.items + i, 1},
                               false));
    TW_TRY(tw_end_shape(r->job, &r->built));
    return tw_end_row(r->job, r->records, r->line);
}

static TwStatus end_text(Reader *r) {
    r->collecting--;
    TW_TRY(TW_PUSH(r->job, &r->text, char, 0));
    const char *text = r->text.items;
    text += strspn(text, SPACES);
    if (*r->role == COORDINATES)
        return end_coordinates(r, text);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]))
        length--;
    if (*r->role == FOLDER_NAME) {
        ((Folder *)r->folders.items)[r->folder - 1].name = tw_copy_text(r->job, text, length);
        return r->job->status;
    }
    if (length == 0)
        return TW_OK;
    return r->number ? tw_add_number(r->job, r->records, r->column, text, length)
                     : tw_add_cell(r->job, r->records, r->column, text, length);
}

static void on_end(void *data, const char *name) {
    Reader *r = data;
    (void)name;
    if (r->job->status != TW_OK)
        return;
    if (has_text(*r->role))
        end_text(r);
    else if (*r->role == POLYGON)
        end_polygon(r);
    else if (*r->role == PLACEMARK)
        end_placemark(r);
    else if (*r->role == FOLDER)
        r->folder = ((Folder *)r->folders.items)[r->folder - 1].parent;
    r->role--;
    stop_if_failed(r);
}

static void on_text(void *data, const char *text, int length) {
    Reader *r = data;
    if (r->collecting)
        tw_append(r->job, &r->text, text, (size_t)length, 1);
    stop_if_failed(r);
}

static void on_doctype(void *data, const char *name, const char *system, const char *public,
                       int subset) {
    Reader *r = data;
    (void)name, (void)system, (void)public;
    if (subset)
        tw_fail(r->job, "line %d: it declares entities, which KML does not: export it anew",
                current_line(r));
    stop_if_failed(r);
}

static TwStatus parse(Reader *r, TwBytes text) {
    XML_SetUserData(r->parser, r);
    XML_SetElementHandler(r->parser, on_start, on_end);
    XML_SetCharacterDataHandler(r->parser, on_text);
    XML_SetStartDoctypeDeclHandler(r->parser, on_doctype);
    do {
        size_t length = text.length < CHUNK ? text.length : CHUNK;
        if (XML_Parse(r->parser, text.at, (int)length, length == text.length) != XML_STATUS_OK)
            return tw_fail(r->job,
                           "line %d: this is not valid XML (%s)\n"
                           "  check that the file is whole, or export it anew",
                           current_line(r), XML_ErrorString(XML_GetErrorCode(r->parser)));
        text = (TwBytes){text.at + length, text.length - length};
    } while (tw_poll(r->job) == TW_OK && text.length > 0);
    return r->job->status;
}

TwStatus tw_read_kml(TwJob *job, TwBytes text, TwShapes *shapes, TwRecords *records,
                     TwRecords *folders) {
    static const char *const COLUMNS[] = {"", "", "name", "description"};
    Reader reader = {.job = job, .records = records};
    reader.role = reader.roles;
    *records = *folders = (TwRecords){0};
    for (int k = 0; k <= DESCRIPTION_COLUMN; k++)
        TW_TRY(tw_add_column(job, records, COLUMNS[k], strlen(COLUMNS[k])));
    reader.parser = XML_ParserCreate("UTF-8");
    if (!reader.parser)
        return tw_out_of_memory(job);
    parse(&reader, text);
    XML_ParserFree(reader.parser);
    TW_TRY(job->status);
    /* Without a schema, numbers are written as text. */
    records->typed = reader.numeric.names.count > 0;
    for (int32_t i = 0; i < reader.folders.count; i++) {
        const Folder *folder = (const Folder *)reader.folders.items + i;
        TW_TRY(tw_add_cell(job, folders, 0, folder->name, strlen(folder->name)));
        TW_TRY(tw_end_row(job, folders, folder->parent));
    }
    return tw_built_shapes(job, &reader.built, shapes);
}
