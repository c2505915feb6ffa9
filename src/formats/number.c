/* Whole digits over a power of ten are rounded rightly by one division, if both are exact. */
#include "formats/number.h"

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

double tw_parse_number(const char *text, size_t length) {
    static const double TENS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
                                  1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19};
    bool negative = text[0] == '-';
    size_t at = negative, point = length - 1;
    uint64_t digits = 0;
    for (; at < length && (unsigned)(text[at] - '0') < 10; at++)
        digits = digits * 10 + (unsigned)(text[at] - '0');
    if (at < length && text[at] == '.')
        for (point = at++; at < length && (unsigned)(text[at] - '0') < 10; at++)
            digits = digits * 10 + (unsigned)(text[at] - '0');
    if (at == length && length - negative - (point < length - 1) <= 19) {
        double scale = negative ? -TENS[length - 1 - point] : TENS[length - 1 - point];
        if (digits < UINT64_C(1) << 53 && FLT_EVAL_METHOD == 0)
            return (double)digits / scale;
#if LDBL_MANT_DIG == 64
        /* Rounding twice goes wrong only if the first result is halfway between two doubles. */
        long double wide = (long double)digits / scale, beyond = 2 * wide - (double)wide;
        if ((double)wide == wide || (double)beyond != beyond)
            return (double)wide;
#endif
    }
    char copy[TW_LONGEST_NUMBER + 1];
    memcpy(copy, text, length);
    copy[length] = '\0';
    return strtod(copy, NULL);
}

static size_t digits_at(const char *text) {
    size_t count = 0;
    while ((unsigned)(text[count] - '0') < 10)
        count++;
    return count;
}

TwNumberForm tw_number_form(const char *text, size_t length) {
    const char *start = text + (text[0] == '-'), *end = text + length;
    size_t whole = digits_at(start),
           decimals = start[whole] == '.' ? digits_at(start + whole + 1) : 0;
    const char *at = start + whole + decimals + (decimals > 0);
    if (whole == 0 || whole > 15 || decimals > 40 || (whole > 1 && start[0] == '0'))
        return TW_NOT_PLAIN;
    if (at == end && decimals == 3 && whole <= 3 && start[0] != '0')
        return TW_FRACTION_OR_WHOLE;
    if (at == end)
        return decimals ? TW_FRACTION : TW_WHOLE;
    if (*at != 'e' && *at != 'E')
        return TW_NOT_PLAIN;
    at += 1 + (at[1] == '-' || at[1] == '+');
    if (at == end || end - at > 2 || at + digits_at(at) != end)
        return TW_NOT_PLAIN;
    return decimals ? TW_FRACTION : TW_POWER;
}
