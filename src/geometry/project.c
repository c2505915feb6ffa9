/* Map projections. PROJ takes longer to load than all our other libraries together, so it is only
 * opened when a map needs it. */
#include "geometry/project.h"

#include "base/library.h"
#include "base/parallel.h"

#include <proj.h>
#include <stdio.h>

// clang-format off
#define FUNCTIONS(X) \
    X(proj_context_create) X(proj_context_destroy) X(proj_log_func) X(proj_create) \
    X(proj_create_crs_to_crs) X(proj_normalize_for_visualization) X(proj_destroy) \
    X(proj_trans) X(proj_degree_output) X(proj_context_set_enable_network) \
    X(proj_get_type) X(proj_get_source_crs) X(proj_crs_get_sub_crs) X(proj_get_prime_meridian) \
    X(proj_crs_get_coordinate_system) X(proj_cs_get_axis_info) X(proj_prime_meridian_get_parameters) \
    X(proj_as_wkt)
// clang-format on

typedef struct {
    FUNCTIONS(TW_POINTER)
    char reason[200];
} Proj;

static void on_log(void *data, int level, const char *message) {
    Proj *proj = data;
    if (level == PJ_LOG_ERROR)
        snprintf(proj->reason, sizeof proj->reason, "%s", message);
}

static PJ_CONTEXT *open_context(Proj *proj) {
    PJ_CONTEXT *context = proj->proj_context_create();
    if (context) {
        proj->proj_log_func(context, proj, on_log);
        /* Downloaded grids would change results. */
        proj->proj_context_set_enable_network(context, 0);
    }
    return context;
}

static PJ *create(const Proj *proj, PJ_CONTEXT *context, const char *from, const char *to) {
    if (!from)
        return proj->proj_create(context, to);
    PJ *official = proj->proj_create_crs_to_crs(context, from, to, NULL);
    PJ *east_first = official ? proj->proj_normalize_for_visualization(context, official) : NULL;
    proj->proj_destroy(official);
    return east_first;
}

/* The inverses of equal-area projections are series, which miss by a millimetre or so. They miss
 * by as much when the result is projected and taken back, so that is taken off. */
static PJ_COORD corrected(const Proj *proj, PJ *inverse, PJ_COORD found) {
    PJ_COORD again = proj->proj_trans(inverse, PJ_FWD, proj->proj_trans(inverse, PJ_INV, found));
    double dx = again.xy.x - found.xy.x, dy = again.xy.y - found.xy.y;
    if (fabs(dx) < 1e-6 && fabs(dy) < 1e-6) {
        found.xy.x -= dx;
        found.xy.y -= dy;
    }
    return found;
}

static TwStatus transform(TwJob *job, const Proj *proj, PJ *operation, double unit, bool to_degrees,
                          TwPoints points) {
    for (int32_t i = 0; i < points.count; i++) {
        TwPoint p = points.at[i];
        PJ_COORD result =
            proj->proj_trans(operation, PJ_FWD, (PJ_COORD){{p.x * unit, p.y * unit, 0, HUGE_VAL}});
        if (to_degrees)
            result = corrected(proj, operation, result);
        points.at[i] = (TwPoint){result.xy.x, result.xy.y};
        if (!tw_in_range(points.at[i]))
            return tw_fail(job, "the position %g, %g lies outside it", p.x, p.y);
        if (i % 4096 == 0)
            TW_TRY(tw_report(job, (double)i / points.count));
    }
    return TW_OK;
}

typedef struct {
    Proj proj;
    TwPoints points;
    const char *from, *to;
    bool to_degrees;
} Projection;

/* Large enough to be worth a context of its own. */
enum { PIECE = 1 << 18 };

static TwStatus project_piece(TwJob *job, int32_t index, void *data) {
    const Projection *all = data;
    Proj proj = all->proj;
    int32_t first = index * PIECE, left = all->points.count - first;
    PJ_CONTEXT *context = open_context(&proj);
    if (!context)
        return tw_out_of_memory(job);
    PJ *operation = create(&proj, context, all->from, all->to);
    if (operation && !all->to_degrees && proj.proj_degree_output(operation, PJ_FWD))
        tw_fail(job, "it is in degrees, and a layout needs a projected system");
    else if (operation)
        transform(job, &proj, operation, all->from ? 1 : TW_PI / 180, all->to_degrees,
                  (TwPoints){all->points.at + first, left < PIECE ? left : PIECE});
    else
        tw_fail(job, "%s", proj.reason);
    proj.proj_destroy(operation);
    proj.proj_context_destroy(context);
    return job->status;
}

static TwStatus project_all(TwJob *job, Projection all) {
    all.proj = (Proj){.reason = "PROJ does not know it"};
    TW_TRY(TW_LOAD(job, TW_SONAME_proj, FUNCTIONS, &all.proj));
    return tw_parallel(job, all.points.count / PIECE + 1, project_piece, &all);
}

TwStatus tw_project(TwJob *job, TwShapes *shapes, const char *from, const char *to) {
    return project_all(job, (Projection){.points = shapes->points, .from = from, .to = to});
}

TwStatus tw_unproject(TwJob *job, TwShapes *shapes, const char *from) {
    Projection all = {
        .points = shapes->points, .from = from, .to = "OGC:CRS84", .to_degrees = true};
    return project_all(job, all);
}

/* Destroys the system, and gives it without its heights and its way to another datum. */
static PJ *horizontal_part(const Proj *proj, PJ_CONTEXT *context, PJ *system) {
    while (system) {
        PJ_TYPE type = proj->proj_get_type(system);
        if (type != PJ_TYPE_BOUND_CRS && type != PJ_TYPE_COMPOUND_CRS)
            break;
        PJ *part = type == PJ_TYPE_BOUND_CRS ? proj->proj_get_source_crs(context, system)
                                             : proj->proj_crs_get_sub_crs(context, system, 0);
        proj->proj_destroy(system);
        system = part;
    }
    return system;
}

static TwPoint compass(const char *direction) {
    return (TwPoint){(strcmp(direction, "east") == 0) - (strcmp(direction, "west") == 0),
                     (strcmp(direction, "north") == 0) - (strcmp(direction, "south") == 0)};
}

static double prime_meridian(const Proj *proj, PJ_CONTEXT *context, const PJ *system) {
    double longitude = 0, radians = 0;
    PJ *meridian = proj->proj_get_prime_meridian(context, system);
    if (meridian)
        proj->proj_prime_meridian_get_parameters(context, meridian, &longitude, &radians, NULL);
    proj->proj_destroy(meridian);
    return longitude * radians * 180 / TW_PI;
}

static void read_axes(const Proj *proj, PJ_CONTEXT *context, const PJ *system, TwCrs *crs) {
    PJ *ordered = proj->proj_normalize_for_visualization(context, system);
    PJ *axes = proj->proj_crs_get_coordinate_system(context, ordered ? ordered : system);
    const char *directions[2] = {"", ""};
    double unit = TW_PI / 180;
    for (int k = 0; axes && k < 2; k++)
        proj->proj_cs_get_axis_info(context, axes, k, NULL, NULL, &directions[k], &unit, NULL, NULL,
                                    NULL);
    TwPoint x = compass(directions[0]), y = compass(directions[1]);
    /* Around a pole both axes point north, or both south, and the map is right as it is. */
    if (tw_cross(x, y) != 0) {
        double scale = crs->kind == TW_GEOGRAPHIC ? unit * 180 / TW_PI : 1;
        if (fabs(scale - 1) < 1e-6) /* files round the degree */
            scale = 1;
        crs->upright = (TwAffine){x.x * scale, y.x * scale, 0, x.y * scale, y.y * scale, 0};
    }
    if (crs->kind == TW_GEOGRAPHIC)
        crs->upright.c = prime_meridian(proj, context, system);
    proj->proj_destroy(axes);
    proj->proj_destroy(ordered);
}

TwStatus tw_describe_crs(TwJob *job, const char *definition, TwCrs *crs) {
    Proj proj = {.reason = ""};
    *crs = (TwCrs){TW_UNKNOWN_CRS, {1, 0, 0, 0, 1, 0}};
    TW_TRY(TW_LOAD(job, TW_SONAME_proj, FUNCTIONS, &proj));
    PJ_CONTEXT *context = open_context(&proj);
    if (!context)
        return tw_out_of_memory(job);
    PJ *system = horizontal_part(&proj, context, proj.proj_create(context, definition));
    if (system) {
        PJ_TYPE type = proj.proj_get_type(system);
        if (type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS)
            crs->kind = TW_GEOGRAPHIC;
        else
            crs->kind = type == PJ_TYPE_PROJECTED_CRS ? TW_PROJECTED : TW_OTHER_CRS;
        if (crs->kind != TW_OTHER_CRS)
            read_axes(&proj, context, system, crs);
    }
    proj.proj_destroy(system);
    proj.proj_context_destroy(context);
    return TW_OK;
}

TwStatus tw_crs_as_wkt(TwJob *job, const char *definition, char *wkt, size_t size) {
    Proj proj = {.reason = "PROJ cannot write it as WKT"};
    TW_TRY(TW_LOAD(job, TW_SONAME_proj, FUNCTIONS, &proj));
    PJ_CONTEXT *context = open_context(&proj);
    if (!context)
        return tw_out_of_memory(job);
    PJ *system = horizontal_part(&proj, context, proj.proj_create(context, definition));
    const char *text = system ? proj.proj_as_wkt(context, system, PJ_WKT1_ESRI, NULL) : NULL;
    if (text && strlen(text) < size)
        memcpy(wkt, text, strlen(text) + 1);
    else
        tw_fail(job, "%s", proj.reason);
    proj.proj_destroy(system);
    proj.proj_context_destroy(context);
    return job->status;
}

void tw_clamp_latitudes(TwShapes *shapes) {
    for (int32_t i = 0; i < shapes->points.count; i++)
        shapes->points.at[i].y = fmax(-90, fmin(90, shapes->points.at[i].y));
}

static double turns_between(double from, double to) {
    return 360 * round((to - from) / 360);
}

void tw_unwrap_longitudes(TwShapes *shapes, double centre) {
    for (int32_t r = 0; r < shapes->first_ring[shapes->count]; r++) {
        TwPoints ring = tw_ring_points(shapes, &shapes->rings[r]);
        double winding = 0;
        for (int32_t i = 0, j = ring.count - 1; i < ring.count; j = i++)
            winding += turns_between(ring.at[j].x, ring.at[i].x);
        /* A ring around a pole has to jump somewhere, and the file has chosen where. */
        if (winding != 0)
            continue;
        for (int32_t i = 1; i < ring.count; i++)
            ring.at[i].x -= turns_between(ring.at[i - 1].x, ring.at[i].x);
        double shift = turns_between(centre, tw_box_centre(tw_bounds(ring)).x);
        for (int32_t i = 0; i < ring.count; i++)
            ring.at[i].x -= shift;
    }
}
