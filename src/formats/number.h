/* Decimal numbers, read as strtod would, but sooner. */
#ifndef TW_FORMATS_NUMBER_H
#define TW_FORMATS_NUMBER_H

#include <stddef.h>

enum { TW_LONGEST_NUMBER = 399 };

/* The text is a JSON number of at most that length, and need not be terminated. */
double tw_parse_number(const char *text, size_t length);

/* Digits as a program writes them: with no idle zero, and perhaps a minus, a fraction or a short
 * exponent. 1.234 could also be a whole number with a separator. */
typedef enum { TW_NOT_PLAIN, TW_WHOLE, TW_POWER, TW_FRACTION, TW_FRACTION_OR_WHOLE } TwNumberForm;

/* Of a terminated text. */
TwNumberForm tw_number_form(const char *text, size_t length);

#endif
