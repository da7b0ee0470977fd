/* The one description of every option. */
#ifndef BGX_BASE_OPTION_TABLE_H
#define BGX_BASE_OPTION_TABLE_H

#include <stddef.h>
#include <stdint.h>

enum bgx_option_type {
    BGX_BOOLEAN,
    BGX_INTEGER,
    BGX_REAL_NUMBER,
    BGX_STRING,
    BGX_CHOICE
};

struct bgx_option {
    const char *name;
    size_t offset; /* of its field in bgemix_options */
    const char *group, *readers;
    enum bgx_option_type type;
    const char *fallback; /* the default, as text */
    double least, most;   /* a real must exceed `least`, unless that is its default */
    const char *choices;  /* for a real, "learn" if it can be learnt */
    const char *help;
};

/* The option at `index`, or NULL past the last. */
const struct bgx_option *bgx_option_at(int32_t index);

/* An option's default under a preset, as text. */
const char *bgx_option_default(const struct bgx_option *option, int64_t preset);

#endif
