/* Rows at the end of a table that sum up the others: totals, means, standard deviations and so on.
 */
#ifndef BGX_SCREEN_SUMMARIES_H
#define BGX_SCREEN_SUMMARIES_H

#include "screen/view.h"

enum {
    BGX_MOST_SUMMARY_ROWS = 12
};

/* What a row's text says of it. */
enum bgx_row_title {
    BGX_NO_TITLE,
    BGX_HINTING_TITLE, /* as "Max" or "SD", which may be a name; or none, where other rows have one
                        */
    BGX_SUMMARY_TITLE  /* as "Total" */
};

enum bgx_row_title bgx_row_title_of(const char *text);

struct bgx_summary_rows {
    int32_t count;
    bool evident; /* or else they might match by chance */
};

/* `titles` are those of the last BGX_MOST_SUMMARY_ROWS rows, from the last upwards. Costs O(m) for
 * a table that has none, and O(m n) for each that it has. */
bgemix_status bgx_find_summary_rows(struct bgx_view view, const enum bgx_row_title *titles,
                                    struct bgx_summary_rows *found);

/* The same without titles, where rows cannot be skipped. Evident ones come off the view, in which
 * they would pass for wild cells. */
bgemix_status bgx_notice_summary_rows(struct bgx_view view, struct bgx_buffer *out);

#endif
