/* Handles, statuses, the version, and the safe replacement of files. */
#ifndef BGEMIX_CORE_H
#define BGEMIX_CORE_H

#include <stdint.h>

/* The version compiled against; bgemix_version() is the one running. */
#define BGEMIX_VERSION_MAJOR 1
#define BGEMIX_VERSION_MINOR 1
#define BGEMIX_VERSION_PATCH 0

/* A host that compiles the library into its own shared object, and does not want to export it,
 * defines this as empty and compiles the library with -fvisibility=hidden. */
#ifndef BGEMIX_API
#if defined(__GNUC__)
#define BGEMIX_API __attribute__((visibility("default")))
#else
#define BGEMIX_API
#endif
#endif

#ifdef __cplusplus
#define BGEMIX_BEGIN_DECLARATIONS extern "C" {
#define BGEMIX_END_DECLARATIONS }
#else
#define BGEMIX_BEGIN_DECLARATIONS
#define BGEMIX_END_DECLARATIONS
#endif

BGEMIX_BEGIN_DECLARATIONS

typedef struct bgemix_options bgemix_options;
typedef struct bgemix_dataset bgemix_dataset;
typedef struct bgemix_dag bgemix_dag;
typedef struct bgemix_graph_prior bgemix_graph_prior;
typedef struct bgemix_scorer bgemix_scorer;
typedef struct bgemix_parameters bgemix_parameters;
typedef struct bgemix_sampler bgemix_sampler;
typedef struct bgemix_posterior bgemix_posterior;
typedef struct bgemix_summary bgemix_summary;
typedef struct bgemix_fit bgemix_fit;
typedef struct bgemix_comparison bgemix_comparison;

/** The outcome of a call. Later releases may add errors, so compare with BGEMIX_OK. */
typedef int32_t bgemix_status;

enum {
    BGEMIX_OK = 0,
    BGEMIX_ERROR_ARGUMENT = 1,  /**< a null pointer, a number out of range, a wrong shape */
    BGEMIX_ERROR_OPTION = 2,    /**< an unknown option, a bad value, or settings that conflict */
    BGEMIX_ERROR_DATA = 3,      /**< a table that cannot be read or used */
    BGEMIX_ERROR_GRAPH = 4,     /**< a cycle, an absent edge, or contradictory constraints */
    BGEMIX_ERROR_NUMERIC = 5,   /**< not positive definite, or beyond double precision */
    BGEMIX_ERROR_MEMORY = 6,    /**< an allocation failed */
    BGEMIX_ERROR_IO = 7,        /**< a file could not be read or written */
    BGEMIX_ERROR_FORMAT = 8,    /**< saved bytes are cut, altered, newer, or from another run */
    BGEMIX_ERROR_LIMIT = 9,     /**< past a documented size limit */
    BGEMIX_ERROR_UNDEFINED = 10 /**< the quantity does not exist for these inputs */
};

/** The models, as the option "model" names them. */
enum {
    BGEMIX_MODEL_TIED = 0,
    BGEMIX_MODEL_FULL = 1,
    BGEMIX_MODEL_HOMOGENEOUS = 2
};

/**
 * Why the calling thread's last failed call failed; "" before any has.
 *
 * Valid until that thread's next failure. Options appear in it as `name` or `name=value`,
 * between backquotes, so that a front end can respell them as its own flags.
 */
BGEMIX_API const char *bgemix_last_error(void);

/** The running library's version, as major * 10000 + minor * 100 + patch. */
BGEMIX_API int32_t bgemix_version(void);

/** The running library's version, as "major.minor.patch". The string is static. */
BGEMIX_API const char *bgemix_version_string(void);

/**
 * The path of the file that output to `path` should replace: `path` itself, or where its chain of
 * symbolic links ends. That file need not exist. The text is empty for a pipe or a device, which
 * is to be opened and written into.
 *
 * @return BGEMIX_ERROR_IO for a folder, a loop of links, a link to a read-only file, or a path
 *         that may not be followed.
 */
BGEMIX_API bgemix_status bgemix_file_target(const char *path, char *buffer, int64_t capacity,
                                            int64_t *size);

/**
 * Moves finished files into place, so that a reader, even after a crash, finds each one whole:
 * old or new. All the drafts reach the disk before the first is moved, and the folders are synced
 * after the last.
 *
 * A regular file that is replaced hands on its permissions and access control list, and its owner
 * and group as far as the caller may set them. If the group cannot be kept, neither is the list,
 * and the new group gets no more than others have. A new file keeps its draft's permissions. A
 * symbolic link or a pipe is replaced itself: ask bgemix_file_target() first.
 *
 * @param drafts  `count` closed regular files, each on the file system of its entry in `paths`.
 * Keep them in a private folder. Those not moved stay the caller's to remove, and may have been
 * given their new permissions.
 * @return BGEMIX_ERROR_IO, with the cause in errno too. Nothing has been replaced, unless a move
 *         itself failed after others, as one into a missing folder does.
 */
BGEMIX_API bgemix_status bgemix_file_replace(const char *const *paths, const char *const *drafts,
                                             int32_t count);

BGEMIX_END_DECLARATIONS

#endif
