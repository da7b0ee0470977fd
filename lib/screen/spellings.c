/* Texts are compared in lower case, with their accents and Hangul syllables taken apart. That
 * covers the letters of most European languages, Vietnamese, Japanese and Korean, and not all of
 * Unicode. */
#include "screen/spellings.h"

#include "base/memory.h"
#include "base/number.h"
#include "data/names.h"
#include "data/notice.h"

#include <string.h>
#include <uchar.h>

/* A combining mark, the letters that have it built in, and the same without it. */
static const struct {
    char32_t mark;
    const char32_t *composed, *bare;
} accents[] = {
    {0x300, U"àèìòùѐѝầằềồờ", U"aeiouеиâăêôơ"},
    {0x300, U"ừỳ", U"ưy"},
    {0x301, U"áéíóúýćĺńŕśź", U"aeiouyclnrsz"},
    {0x301, U"ΐάέήίΰόύώѓќấ", U"ϊαεηιϋουωгкâ"},
    {0x301, U"ắếốớứ", U"ăêôơư"},
    {0x302, U"âêîôûĉĝĥĵŝŵŷ", U"aeioucghjswy"},
    {0x302, U"ậệộ", U"ạẹọ"},
    {0x303, U"ãñõĩũẫẵẽễỗỡữ", U"anoiuâăeêôơư"},
    {0x303, U"ỹ", U"y"},
    {0x304, U"āēīōū", U"aeiou"},
    {0x306, U"ăĕğĭŏŭйўặ", U"aegiouиуạ"},
    {0x307, U"ċėġż", U"cegz"},
    {0x308, U"äëïöüÿϊϋёї", U"aeiouyιυеі"},
    {0x309, U"ảẩẳẻểỉỏổởủửỷ", U"aâăeêioôơuưy"},
    {0x30A, U"åů", U"au"},
    {0x30B, U"őű", U"ou"},
    {0x30C, U"čďěľňřšťž", U"cdelnrstz"},
    {0x31B, U"ơư", U"ou"},
    {0x323, U"ạẹịọợụựỵ", U"aeioơuưy"},
    {0x326, U"șț", U"st"},
    {0x327, U"çģķļņŗşţ", U"cgklnrst"},
    {0x328, U"ąęįų", U"aeiu"},
    {0x3099, U"がぎぐげござじずぜぞだぢ", U"かきくけこさしすせそたち"},
    {0x3099, U"づでどばびぶべぼゔゞガギ", U"つてとはひふへほうゝカキ"},
    {0x3099, U"グゲゴザジズゼゾダヂヅデ", U"クケコサシスセソタチツテ"},
    {0x3099, U"ドバビブベボヴヷヸヹヺ", U"トハヒフヘホウワヰヱヲ"},
    {0x309A, U"ぱぴぷぺぽパピプペポ", U"はひふへほハヒフヘホ"},
};

/* From `first` to `last`, each `step`th code point stands for the one so far on. */
static const struct {
    uint_least32_t first, last, step;
    int32_t shift;
} variants[] = {
    {0xFF01, 0xFF5E, 1, -0xFEE0}, /* full-width ASCII, which may then be a capital */
    {0xA0, 0xA0, 1, ' ' - 0xA0},
    {0xB5, 0xB5, 1, 0x3BC - 0xB5}, /* the no-break space and the micro sign */
    {'A', 'Z', 1, 32},
    {0xC0, 0xD6, 1, 32},
    {0xD8, 0xDE, 1, 32},
    {0x100, 0x12E, 2, 1},
    {0x132, 0x136, 2, 1},
    {0x139, 0x147, 2, 1},
    {0x14A, 0x176, 2, 1},
    {0x179, 0x17D, 2, 1},
    {0x218, 0x21A, 2, 1},
    {0x391, 0x3AB, 1, 32},
    {0x400, 0x40F, 1, 80},
    {0x410, 0x42F, 1, 32},
    {0x1EA0, 0x1EF8, 2, 1},
};

/* Of well-formed UTF-8. */
static uint_least32_t take_code_point(const unsigned char **at)
{
    int more = **at >= 0xF0 ? 3 : **at >= 0xE0 ? 2 : **at >= 0xC0;
    uint_least32_t code = *(*at)++ & (more ? 0x3FU >> more : 0x7FU);
    for (; more > 0; more--)
        code = code << 6 | (*(*at)++ & 0x3FU);
    return code;
}

/* Takes the last mark off a letter and returns it, or 0 if there is none. */
static uint_least32_t take_mark(uint_least32_t *code)
{
    if (*code >= 0xAC00 && *code <= 0xD7A3) {
        uint_least32_t syllable = *code - 0xAC00, final = syllable % 28;
        *code = final ? *code - final : 0x1100 + syllable / 588;
        return final ? 0x11A7 + final : 0x1161 + syllable % 588 / 28;
    }
    for (int32_t k = 0; k < LENGTH(accents) && *code >= 0x80; k++) {
        for (int32_t i = 0; accents[k].composed[i]; i++) {
            if (accents[k].composed[i] == *code) {
                *code = accents[k].bare[i];
                return accents[k].mark;
            }
        }
    }
    return 0;
}

static void append_key(struct bgx_buffer *key, const char *text)
{
    double number;
    if (bgx_parse_real(text, strlen(text), '.', &number)) {
        bgx_buffer_print(key, "=%s", bgx_format_real(number, 0).text);
        return;
    }
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        uint_least32_t code = take_code_point(&at);
        for (int32_t i = 0; i < LENGTH(variants); i++)
            if (code >= variants[i].first && code <= variants[i].last &&
                (code - variants[i].first) % variants[i].step == 0)
                code = (uint_least32_t)((int32_t)code + variants[i].shift);
        uint_least32_t last = take_mark(&code), first = take_mark(&code);
        const uint_least32_t parts[] = {code, first, last};
        for (int32_t i = 0; i < LENGTH(parts); i++)
            if (parts[i])
                bgx_buffer_print(key, "%x ", (unsigned)parts[i]);
    }
}

struct twins {
    struct bgx_name_set keys;
    struct bgx_buffer key;
    int32_t *first_with; /* each key */
    int32_t count, first, second;
};

static bgemix_status find_twins(struct twins *twins, char *const *texts, int32_t count)
{
    TRY(ALLOCATE(twins->first_with, count));
    for (int32_t i = 0, number; i < count; i++) {
        int32_t known = twins->keys.count;
        twins->key.size = 0;
        bgx_buffer_append(&twins->key, ":", 1);
        append_key(&twins->key, texts[i]);
        TRY(twins->key.status);
        TRY(bgx_name_set_add(&twins->keys, twins->key.bytes, twins->key.size, &number));
        if (number == known) {
            twins->first_with[number] = i;
        } else if (twins->count++ == 0) {
            twins->first = twins->first_with[number];
            twins->second = i;
        }
    }
    return BGEMIX_OK;
}

bgemix_status bgx_notice_spellings(const char *column, char *const *texts, int32_t count,
                                   struct bgx_buffer *notices)
{
    struct twins twins = {0};
    bgemix_status status = find_twins(&twins, texts, count);
    if (twins.count > 0)
        BGX_NOTICE(notices,
                   "In '%s', '%s' and '%s' differ only in letter case, Unicode form or zeros%s, "
                   "and were kept "
                   "apart. If they are the same, spell them alike.",
                   BGX_SHOWN(column), BGX_SHOWN(texts[twins.first]), BGX_SHOWN(texts[twins.second]),
                   twins.count > 1 ? ", as others do" : "");
    bgx_name_set_release(&twins.keys);
    bgx_buffer_release(&twins.key);
    free(twins.first_with);
    return status;
}
