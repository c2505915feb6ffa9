/* Seeded random numbers that are the same on every machine. */
#ifndef TW_BASE_RANDOM_H
#define TW_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state;
} TwRandom;

/* Spreads the bits of a number: the finaliser of SplitMix64. */
static inline uint64_t tw_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31);
}

/* Each task takes its own `stream`, so that results do not depend on the thread that runs it. */
static inline TwRandom tw_random(uint64_t seed, uint64_t stream) {
    return (TwRandom){tw_mix(tw_mix(seed + 1) + stream)};
}

static inline uint64_t tw_random_bits(TwRandom *random) {
    return tw_mix(random->state += 0x9E3779B97F4A7C15U);
}

/* Maps 32 random bits to 0 .. count - 1. */
static inline int32_t tw_scale_bits(uint32_t bits, int32_t count) {
    return (int32_t)(((uint64_t)bits * (uint32_t)count) >> 32);
}

static inline int32_t tw_random_below(TwRandom *random, int32_t count) {
    return tw_scale_bits((uint32_t)tw_random_bits(random), count);
}

/* In [0, 1). */
static inline double tw_random_unit(TwRandom *random) {
    return (double)(tw_random_bits(random) >> 11) * 0x1p-53;
}

#endif
