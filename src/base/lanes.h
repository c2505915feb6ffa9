/* Four doubles at a time. A file that defines TW_AVX2 first gets them in one register, and must be
 * called only where tw_has_avx2 holds. Both forms give the same bits. */
#ifndef TW_BASE_LANES_H
#define TW_BASE_LANES_H

#include <stdbool.h>
#include <string.h>

static inline bool tw_has_avx2(void) {
#ifdef __x86_64__
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

#if defined TW_AVX2 && defined __x86_64__
#include <immintrin.h>

#define TW_WIDE __attribute__((target("avx2")))
typedef __m256d TwLanes;

#define TW_BINARY(name, wide, plain)                           \
    TW_WIDE static inline TwLanes name(TwLanes a, TwLanes b) { \
        return wide(a, b);                                     \
    }

TW_WIDE static inline TwLanes tw_all(double value) {
    return _mm256_set1_pd(value);
}

/* A bit for each lane in which a <= b. */
TW_WIDE static inline unsigned tw_at_most(TwLanes a, TwLanes b) {
    return (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_LE_OQ));
}

/* Exchanges the two halves, or the two lanes of each. */
TW_WIDE static inline TwLanes tw_turn(TwLanes a, bool halves) {
    return halves ? _mm256_permute2f128_pd(a, a, 1) : _mm256_permute_pd(a, 5);
}

#else

#define TW_WIDE
typedef struct {
    double at[4];
} TwLanes;

#define TW_BINARY(name, wide, plain)                                                    \
    static inline double name##_one(double a, double b) {                               \
        return plain;                                                                   \
    }                                                                                   \
    static inline TwLanes name(TwLanes a, TwLanes b) {                                  \
        return (TwLanes){{name##_one(a.at[0], b.at[0]), name##_one(a.at[1], b.at[1]),   \
                          name##_one(a.at[2], b.at[2]), name##_one(a.at[3], b.at[3])}}; \
    }

static inline TwLanes tw_all(double value) {
    return (TwLanes){{value, value, value, value}};
}

static inline unsigned tw_at_most(TwLanes a, TwLanes b) {
    return (unsigned)((a.at[0] <= b.at[0]) | (a.at[1] <= b.at[1]) << 1 | (a.at[2] <= b.at[2]) << 2 |
                      (a.at[3] <= b.at[3]) << 3);
}

static inline TwLanes tw_turn(TwLanes a, bool halves) {
    int step = halves ? 2 : 1;
    return (TwLanes){{a.at[step], a.at[1 ^ step], a.at[2 ^ step], a.at[3 ^ step]}};
}

#endif

// clang-format off
TW_BINARY(tw_add, _mm256_add_pd, a + b)
TW_BINARY(tw_sub, _mm256_sub_pd, a - b)
TW_BINARY(tw_mul, _mm256_mul_pd, a * b)
TW_BINARY(tw_lower, _mm256_min_pd, a < b ? a : b)
TW_BINARY(tw_higher, _mm256_max_pd, a > b ? a : b)
// clang-format on

TW_WIDE static inline TwLanes tw_lanes(const double *four) {
    TwLanes lanes;
    memcpy(&lanes, four, sizeof lanes);
    return lanes;
}

TW_WIDE static inline double tw_first(TwLanes a) {
    double first;
    memcpy(&first, &a, sizeof first);
    return first;
}

/* The least of the four, in all of them. */
TW_WIDE static inline TwLanes tw_lowest(TwLanes a) {
    a = tw_lower(a, tw_turn(a, false));
    return tw_lower(a, tw_turn(a, true));
}

#endif
