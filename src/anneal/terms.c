/* Cost terms, computed from their definitions. */
#include "anneal/terms.h"

void tw_standardise(double *values, int32_t count) {
    double low = INFINITY, high = -INFINITY, known = 0, mean = 0, variance = 0;
    for (int32_t i = 0; i < count; i++) {
        low = fmin(low, values[i] / 2);
        high = fmax(high, values[i] / 2);
        known += !isnan(values[i]);
    }
    /* By way of 0 .. 1, so that neither huge values nor rounding among equal ones matter. */
    for (int32_t i = 0; i < count; i++) {
        values[i] = (values[i] / 2 - low) / (high > low ? high - low : 1);
        mean += isnan(values[i]) ? 0 : values[i] / known;
    }
    for (int32_t i = 0; i < count; i++) {
        values[i] -= mean;
        variance += isnan(values[i]) ? 0 : values[i] * values[i] / known;
    }
    for (int32_t i = 0; variance > 0 && i < count; i++)
        values[i] /= sqrt(variance);
}

TwStatus tw_set_profiles(TwJob *job, TwTerm *term, double *const *columns, const double *shares,
                         int32_t count, int32_t regions) {
    int32_t width = count + count % 2;
    double *scores = TW_NEW(job, double, regions);
    double *profiles = TW_NEW(job, double, (size_t)regions *width);
    TW_TRY(job->status);
    double described = 0; /* regions with any value */
    for (int32_t i = 0; i < regions; i++) {
        scores[i] = NAN;
        for (int32_t k = 0; k < count; k++)
            if (!isnan(columns[k][i]))
                scores[i] = 0;
        described += !isnan(scores[i]);
    }
    for (int32_t k = 0; k < count; k++) {
        tw_standardise(columns[k], regions);
        double known = 0;
        for (int32_t i = 0; i < regions; i++)
            known += !isnan(columns[k][i]);
        for (int32_t i = 0; i < regions; i++)
            if (!isnan(columns[k][i]))
                profiles[(size_t)i * width + k] =
                    columns[k][i] * sqrt(shares[k]) * described / known;
    }
    term->scores = scores;
    term->profiles = profiles;
    term->width = width;
    return TW_OK;
}

TwCost tw_weigh(const TwTerm *terms, int count, const TwTally *tallies) {
    TwCost cost = {0, 0};
    for (int i = 0; i < count; i++) {
        cost.objective += terms[i].weight * tw_mean(tallies[i]);
        cost.constraint += terms[i].limit_weight * tw_mean(tallies[i]);
    }
    return cost;
}

bool tw_over_pairs(const TwTerm *term) {
    return term->kind != TW_DISPLACEMENT && term->kind != TW_PLACE_TABLE && term->kind != TW_MOVES;
}

double tw_pair_cost(const TwArena *arena, const TwTerm *term, int32_t a, int32_t b, TwPoint step) {
    if (term->kind == TW_DISTORTION)
        return tw_distance2(tw_minus(arena->sites.at[b], arena->sites.at[a]), step);
    if (term->kind == TW_CORRELATION)
        return term->scores[a] * term->scores[b] + tw_profile_product(term, a, b);
    return term->table[(size_t)term->class_of[a] * term->classes + term->class_of[b]];
}

TwTally tw_tally_at(const TwArena *arena, const TwTerm *term, const int32_t *holder, int32_t tile,
                    int32_t except) {
    TwTally tally = {0, 0};
    int32_t region = holder[tile];
    const TwPoint *tiles = arena->tiles.at;
    if (region < 0)
        return tally;
    double weight = arena->importance ? arena->importance[region] : 1;
    if (term->kind == TW_DISPLACEMENT)
        return (TwTally){weight * tw_distance2(arena->sites.at[region], tiles[tile]), weight};
    if (term->kind == TW_MOVES)
        return (TwTally){weight * (term->class_of[region] != tile), weight};
    if (term->kind == TW_PLACE_TABLE)
        return (TwTally){
            weight * term->table[(size_t)term->class_of[region] * arena->tiles.count + tile],
            weight};
    TW_EACH_EDGE(&arena->sides, tile, edge) {
        int32_t other = arena->sides.to[edge];
        if (other == except || holder[other] < 0)
            continue;
        double cost =
            tw_pair_cost(arena, term, region, holder[other], tw_minus(tiles[other], tiles[tile]));
        double share = arena->importance ? (weight + arena->importance[holder[other]]) / 2 : 1;
        if (!isnan(cost))
            tally = (TwTally){tally.sum + share * cost, tally.count + share};
    }
    return tally;
}

TwTally tw_tally(const TwArena *arena, const TwTerm *term, const int32_t *holder) {
    double share = tw_over_pairs(term) ? 0.5 : 1; /* a pair is met from both ends */
    TwTally total = {0, 0};
    for (int32_t tile = 0; tile < arena->tiles.count; tile++) {
        TwTally part = tw_tally_at(arena, term, holder, tile, -1);
        total = (TwTally){total.sum + share * part.sum, total.count + share * part.count};
    }
    return total;
}
