/* The cosine transform comes from a real Fourier transform of the same length (Makhoul 1980). */
#include "layout/poisson.h"

#include "geometry/point.h"

#include <kiss_fftr.h>

typedef struct {
    int32_t length;
    kiss_fftr_cfg forwards, backwards;
    kiss_fft_cpx *twiddles, *spectrum;
    float *line;
} Axis;

int32_t tw_poisson_size(int32_t wanted) {
    return 2 * kiss_fft_next_fast_size(wanted < 4 ? 2 : (wanted + 1) / 2);
}

static kiss_fftr_cfg plan(TwJob *job, int32_t length, bool inverse) {
    size_t size = 0;
    kiss_fftr_alloc(length, inverse, NULL, &size);
    void *memory = tw_alloc(job, size, 1);
    return memory ? kiss_fftr_alloc(length, inverse, memory, &size) : NULL;
}

static TwStatus prepare(TwJob *job, int32_t length, Axis *axis) {
    *axis = (Axis){length,
                   plan(job, length, false),
                   plan(job, length, true),
                   TW_NEW(job, kiss_fft_cpx, length / 2 + 1),
                   TW_NEW(job, kiss_fft_cpx, length / 2 + 1),
                   TW_NEW(job, float, length)};
    TW_TRY(job->status);
    for (int32_t k = 0; k <= length / 2; k++) {
        double angle = TW_PI * k / (2 * length);
        axis->twiddles[k] = (kiss_fft_cpx){(float)cos(angle), (float)sin(angle)};
    }
    return TW_OK;
}

static void transform(const Axis *axis, float *values, size_t stride) {
    size_t length = (size_t)axis->length;
    for (size_t i = 0; i < length / 2; i++) {
        axis->line[i] = values[2 * i * stride];
        axis->line[length - 1 - i] = values[(2 * i + 1) * stride];
    }
    kiss_fftr(axis->forwards, axis->line, axis->spectrum);
    for (size_t k = 0; k <= length / 2; k++) {
        kiss_fft_cpx wave = axis->spectrum[k], twiddle = axis->twiddles[k];
        if (k > 0)
            values[(length - k) * stride] = wave.r * twiddle.i - wave.i * twiddle.r;
        values[k * stride] = wave.r * twiddle.r + wave.i * twiddle.i;
    }
}

/* Leaves the values `length` times too large. */
static void transform_back(const Axis *axis, float *values, size_t stride) {
    size_t length = (size_t)axis->length;
    for (size_t k = 0; k <= length / 2; k++) {
        float real = values[k * stride], imaginary = k > 0 ? -values[(length - k) * stride] : 0;
        kiss_fft_cpx twiddle = axis->twiddles[k];
        axis->spectrum[k] = (kiss_fft_cpx){real * twiddle.r - imaginary * twiddle.i,
                                           real * twiddle.i + imaginary * twiddle.r};
    }
    kiss_fftri(axis->backwards, axis->spectrum, axis->line);
    for (size_t i = 0; i < length / 2; i++) {
        values[2 * i * stride] = axis->line[i];
        values[(2 * i + 1) * stride] = axis->line[length - 1 - i];
    }
}

static void both_ways(void (*change)(const Axis *, float *, size_t), const Axis *across,
                      const Axis *up, float *values) {
    for (int32_t row = 0; row < up->length; row++)
        change(across, values + (size_t)row * across->length, 1);
    for (int32_t col = 0; col < across->length; col++)
        change(up, values + col, (size_t)across->length);
}

TwStatus tw_poisson(TwJob *job, int32_t columns, int32_t rows, double blur, float *density,
                    float *potential) {
    TwMark mark = tw_mark(job);
    Axis across, up;
    double *kept_across = TW_NEW(job, double, columns);
    TW_TRY(prepare(job, columns, &across));
    TW_TRY(prepare(job, rows, &up));
    both_ways(transform, &across, &up, density);
    for (int32_t col = 0; col < columns; col++)
        kept_across[col] = exp(-pow(blur * TW_PI * col / columns, 2) / 2) / columns;
    for (int32_t row = 0; row < rows; row++) {
        double ky = TW_PI * row / rows, kept_up = exp(-pow(blur * ky, 2) / 2) / rows;
        for (int32_t col = 0; col < columns; col++) {
            size_t cell = (size_t)row * columns + col;
            double kx = TW_PI * col / columns, wave = density[cell] * kept_across[col] * kept_up;
            density[cell] = (float)wave;
            potential[cell] = cell > 0 ? (float)(-wave / (kx * kx + ky * ky)) : 0;
        }
    }
    both_ways(transform_back, &across, &up, density);
    both_ways(transform_back, &across, &up, potential);
    tw_release(job, mark);
    return tw_poll(job);
}
