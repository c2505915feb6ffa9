/* The fields of a dBase or FoxPro table. shapelib finds them, but takes every one for text. */
#include "formats/dbase.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { DESCRIPTOR = 32, DESCRIPTOR_FLAGS = 18, NULLABLE = 2, JULIAN_DAY_OF_1970 = 2440588 };

static uint64_t little_endian(const char *at, int width) {
    uint64_t value = 0;
    for (int i = width - 1; i >= 0; i--)
        value = value << 8 | (unsigned char)at[i];
    return value;
}

static TwBytes trimmed(const char *at, int width) {
    TwBytes text = {at, strnlen(at, (size_t)width)};
    while (text.length > 0 && text.at[text.length - 1] == ' ')
        text.length--;
    while (text.length > 0 && text.at[0] == ' ')
        text.at++, text.length--;
    return text;
}

static bool is_numeric(char type) {
    return type == 'N' || type == 'F';
}

static bool has_codes(DBFHandle table, const TwDbaseField *field) {
    for (int record = 0; record < DBFGetRecordCount(table); record++) {
        const char *tuple = DBFReadTuple(table, record);
        if (!tuple)
            return false;
        TwBytes text = trimmed(tuple + field->offset, field->width);
        size_t digits = 0;
        while (digits < text.length && text.at[digits] >= '0' && text.at[digits] <= '9')
            digits++;
        if (digits < text.length && text.at[0] != '*')
            return false;
        if (digits > 1 && text.at[0] == '0')
            return true;
    }
    return false;
}

TwStatus tw_dbase_columns(TwJob *job, DBFHandle table, TwBytes bytes, TwDbase *dbase,
                          TwRecords *records) {
    int count = DBFGetFieldCount(table), bits = 0;
    *dbase = (TwDbase){table, TW_NEW(job, TwDbaseField, count), .count = 0};
    TW_TRY(job->status);
    records->typed = true;
    for (int i = 0; i < count; i++) {
        TwDbaseField field = {DBFGetNativeFieldType(table, i),
                              table->panFieldOffset[i],
                              table->panFieldSize[i],
                              -1,
                              -1,
                              false};
        size_t flags_at = (size_t)(i + 1) * DESCRIPTOR + DESCRIPTOR_FLAGS;
        if (field.offset + field.width > table->nRecordLength || flags_at >= bytes.length)
            return tw_fail(job, "the header of its .dbf file is damaged: export it anew");
        if (field.type == '0') {
            dbase->flags = field;
            continue;
        }
        if (field.type == 'V' || field.type == 'Q')
            field.short_bit = bits++;
        if (bytes.at[flags_at] & NULLABLE)
            field.null_bit = bits++;
        field.codes = is_numeric(field.type) && has_codes(table, &field);
        dbase->fields[dbase->count++] = field;
        char name[XBASE_FLDNAME_LEN_READ + 1];
        DBFGetFieldInfo(table, i, name, NULL, NULL);
        TW_TRY(tw_add_column(job, records, name, strlen(name)));
        TW_TRY(tw_poll(job));
    }
    return TW_OK;
}

static bool is_flagged(const TwDbase *dbase, const char *tuple, int bit) {
    return bit >= 0 && bit / 8 < dbase->flags.width &&
           ((unsigned char)tuple[dbase->flags.offset + bit / 8] >> bit % 8 & 1);
}

/* A numeric field has no separator of thousands, so a comma in it is a decimal mark. */
static TwStatus add_digits(TwJob *job, TwRecords *records, int column, TwBytes text) {
    char digits[256];
    if (text.length >= sizeof digits)
        return tw_add_cell(job, records, column, text.at, text.length);
    memcpy(digits, text.at, text.length);
    digits[text.length] = '\0';
    if (strspn(digits, "0123456789+-.,eE") < text.length)
        return tw_add_cell(job, records, column, text.at, text.length);
    char *comma = strchr(digits, ',');
    if (comma && !strchr(digits, '.') && !strchr(comma + 1, ','))
        *comma = '.';
    return tw_add_number(job, records, column, digits, text.length);
}

/* A Julian day, and the milliseconds since its midnight. */
static TwStatus add_moment(TwJob *job, TwRecords *records, int column, const char *at) {
    int64_t day = (int64_t)little_endian(at, 4);
    int64_t seconds = ((int64_t)little_endian(at + 4, 4) + 500) / 1000;
    time_t moment = (time_t)((day - JULIAN_DAY_OF_1970) * 86400 + seconds);
    struct tm parts;
    char text[64];
    if (day == 0 || memcmp(at, "    ", 4) == 0 || !gmtime_r(&moment, &parts))
        return TW_OK;
    size_t length = strftime(text, sizeof text, seconds ? "%Y-%m-%d %H:%M:%S" : "%Y-%m-%d", &parts);
    return tw_add_cell(job, records, column, text, length);
}

static TwStatus add_binary(TwJob *job, TwRecords *records, int column, char type, const char *at) {
    char digits[40];
    int length;
    if (type == 'I') {
        length = snprintf(digits, sizeof digits, "%d", (int32_t)little_endian(at, 4));
    } else if (type == 'Y') {
        /* Currency counts ten-thousandths. */
        length = snprintf(digits, sizeof digits, "%llde-4", (long long)little_endian(at, 8));
    } else {
        uint64_t bits = little_endian(at, 8);
        double value;
        memcpy(&value, &bits, sizeof value);
        if (!isfinite(value))
            return TW_OK;
        length = snprintf(digits, sizeof digits, "%.17g", value);
    }
    return add_digits(job, records, column, (TwBytes){digits, (size_t)length});
}

/* Numbers that are missing are stars, dates zeros, and truth values a question mark. */
static bool is_missing(char type, TwBytes text) {
    return text.length == 0 || (is_numeric(type) && text.at[0] == '*') ||
           (type == 'D' && text.length == 8 && memcmp(text.at, "00000000", 8) == 0) ||
           (type == 'L' && text.at[0] == '?');
}

static TwStatus add_field(TwJob *job, const TwDbase *dbase, const char *tuple, int column,
                          TwRecords *records) {
    const TwDbaseField *field = &dbase->fields[column];
    const char *at = tuple + field->offset;
    char type = field->type;
    int width = field->width;
    if (is_flagged(dbase, tuple, field->null_bit) || width == 0)
        return TW_OK;
    if ((type == 'I' && width == 4) || ((type == 'B' || type == 'Y') && width == 8))
        return add_binary(job, records, column, type, at);
    if (type == 'T' && width == 8)
        return add_moment(job, records, column, at);
    if (type && strchr("MGPWBQ", type))
        return TW_OK;
    if (is_flagged(dbase, tuple, field->short_bit) && (unsigned char)at[width - 1] < width)
        width = (unsigned char)at[width - 1];
    TwBytes text = trimmed(at, width);
    if (is_missing(type, text))
        return TW_OK;
    if (is_numeric(type) && !field->codes)
        return add_digits(job, records, column, text);
    return tw_add_cell(job, records, column, text.at, text.length);
}

TwStatus tw_dbase_row(TwJob *job, const TwDbase *dbase, int record, TwRecords *records) {
    const char *tuple = DBFReadTuple(dbase->table, record);
    if (!tuple)
        return tw_fail(
            job, "record %d: the .dbf file ends too early\n  copy it again, or export it anew",
            record + 1);
    for (int column = 0; column < dbase->count; column++)
        TW_TRY(add_field(job, dbase, tuple, column, records));
    return tw_end_row(job, records, record + 1);
}
