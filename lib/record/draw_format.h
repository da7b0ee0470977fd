/* A run of draws as bytes, laid out in docs/formats.md. */
#ifndef BGX_RECORD_DRAW_FORMAT_H
#define BGX_RECORD_DRAW_FORMAT_H

#include "record/draw.h"

/* A draw leaves out an allocation that equals that of `previous`, which may be NULL. */
void bgx_draw_put(struct bgx_buffer *out, const struct bgx_problem *problem,
                  const struct bgx_draw *draw, const struct bgx_draw *previous);

/* What reading draws needs besides the bytes. Starts as {in, problem}. */
struct bgx_draw_reader {
    struct bgx_input *in;
    const struct bgx_problem *problem;
    bgemix_dag *dag;
    int32_t *order; /* 2 n */
    bool *occupied; /* one for each possible component */
};

/* Release it whatever the outcome. */
bgemix_status bgx_draw_reader_init(struct bgx_draw_reader *reader);
void bgx_draw_reader_release(struct bgx_draw_reader *reader);

/* Reads a draw of any version. Free *draw whatever the outcome. */
bgemix_status bgx_draw_get(const struct bgx_draw_reader *reader, const struct bgx_draw *previous,
                           struct bgx_draw **draw);

/* Whether `pair` is to * n + from for two different nodes. */
static inline bool bgx_is_pair(int32_t pair, int32_t n)
{
    return pair >= 0 && pair < n * n && pair / n != pair % n;
}

static inline int32_t bgx_most_components(const struct bgx_problem *problem)
{
    return problem->dataset->rows < BGX_MOST_COMPONENTS ? problem->dataset->rows
                                                        : BGX_MOST_COMPONENTS;
}

#endif
