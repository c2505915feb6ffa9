/* Properties of characters, by utf8proc. */
#include "render/text.h"

#include <string.h>
#include <utf8proc.h>

/* Returns the character's size in bytes. A byte that is not UTF-8 is the character -1. */
static size_t next_character(const char *text, utf8proc_int32_t *character) {
    utf8proc_ssize_t size = utf8proc_iterate((const utf8proc_uint8_t *)text, -1, character);
    return size < 1 ? 1 : (size_t)size;
}

static bool is_noncharacter(utf8proc_int32_t c) {
    return (c >= 0xfdd0 && c <= 0xfdef) || (c & 0xfffe) == 0xfffe;
}

static bool is_control(utf8proc_int32_t c) {
    utf8proc_category_t category = utf8proc_category(c);
    return category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
           category == UTF8PROC_CATEGORY_ZP;
}

const char *tw_drawable_text(TwJob *job, const char *text) {
    char *copy = TW_NEW(job, char, strlen(text) + 1), *end = copy;
    if (!copy)
        return NULL;
    while (*text) {
        utf8proc_int32_t character;
        size_t size = next_character(text, &character);
        if (character < 0) {
            *end++ = '?';
        } else if (is_control(character)) {
            *end++ = ' ';
        } else if (!is_noncharacter(character)) {
            memcpy(end, text, size);
            end += size;
        }
        text += size;
    }
    *end = '\0';
    return copy;
}

bool tw_is_right_to_left(const char *text) {
    while (*text) {
        utf8proc_int32_t character;
        text += next_character(text, &character);
        switch (utf8proc_get_property(character)->bidi_class) {
        case UTF8PROC_BIDI_CLASS_R:
        case UTF8PROC_BIDI_CLASS_AL:
        case UTF8PROC_BIDI_CLASS_RLE:
        case UTF8PROC_BIDI_CLASS_RLO:
            return true;
        case UTF8PROC_BIDI_CLASS_L:
        case UTF8PROC_BIDI_CLASS_LRE:
        case UTF8PROC_BIDI_CLASS_LRO:
            return false;
        default:
            break;
        }
    }
    return false;
}
