/* Settings keyed by name. One set serves every constructor; each takes those it needs. */
#ifndef BGEMIX_OPTIONS_H
#define BGEMIX_OPTIONS_H

#include "core.h"

BGEMIX_BEGIN_DECLARATIONS

/** A set of options, all at their defaults. */
BGEMIX_API bgemix_status bgemix_options_new(bgemix_options **options);

BGEMIX_API void bgemix_options_free(bgemix_options *options);

/**
 * Sets a boolean option; any value but 0 is true.
 *
 * @return BGEMIX_ERROR_OPTION, as all the setters do, for an unknown name, a value out of range
 *         or an option of another type.
 */
BGEMIX_API bgemix_status bgemix_options_set_boolean(bgemix_options *options, const char *name,
                                                    int32_t value);

/** Sets an integer option, or a real one. */
BGEMIX_API bgemix_status bgemix_options_set_integer(bgemix_options *options, const char *name,
                                                    int64_t value);

/** Sets a real option, or an integer one if the value is whole. */
BGEMIX_API bgemix_status bgemix_options_set_real(bgemix_options *options, const char *name,
                                                 double value);

/**
 * Sets an option of any type from text: "tied", "true", "1000", "0.5" in every locale, "auto"
 * where that is the default, or "learn" where the help says so.
 *
 * "preset" changes the options that have not been set, whether they are set before it or after.
 */
BGEMIX_API bgemix_status bgemix_options_set_string(bgemix_options *options, const char *name,
                                                   const char *value);

/**
 * An option's value as text that bgemix_options_set_string() reads back exactly.
 *
 * @return BGEMIX_ERROR_OPTION for an unknown name.
 */
BGEMIX_API bgemix_status bgemix_options_get_string(const bgemix_options *options, const char *name,
                                                   char *buffer, int64_t capacity, int64_t *size);

/** What bgemix_options_describe() can tell of an option. */
enum {
    BGEMIX_OPTION_NAME = 0,
    BGEMIX_OPTION_TYPE = 1,    /**< "boolean", "integer", "real", "string" or "choice" */
    BGEMIX_OPTION_DEFAULT = 2, /**< as text */
    BGEMIX_OPTION_CHOICES = 3, /**< such as "tied|full|homogeneous"; "" for other types */
    BGEMIX_OPTION_GROUP = 4,   /**< "reading", "model", "graph", "run", "prediction", "compare" */
    BGEMIX_OPTION_HELP = 5,
    /**
     * What reads it, so that a front end can say when an option would have no effect: any of
     * "file|frame|new_file|new_frame|scorer|graph_prior|sampler|fit|summary|comparison". The first
     * four are datasets, and those of new rows. A sampler, fit or comparison that is given no graph
     * prior makes one, and then reads the group "graph" too.
     */
    BGEMIX_OPTION_READERS = 6
};

/**
 * One BGEMIX_OPTION_* field of the option at `index`, as a static string; NULL past the last
 * option. Indices may differ between releases, names do not.
 */
BGEMIX_API const char *bgemix_options_describe(int32_t index, int32_t field);

BGEMIX_END_DECLARATIONS

#endif
