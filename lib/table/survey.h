/* What a sample of the rows shows of a table, by which its first lines are then judged. */
#ifndef BGX_TABLE_SURVEY_H
#define BGX_TABLE_SURVEY_H

#include "table/table.h"

struct bgx_survey {
    int32_t count;           /* the usual number of cells in a row; 0 if no line has a number */
    int32_t width;           /* the same, but for columns at the end that are always empty */
    int32_t measured;        /* columns of numbers */
    bool partial;            /* the file goes on past the sample */
    bool may_have_row_names; /* the first column has no fractions and no repeats */
};

/* Surveys the records from the lexer's position, and leaves it there. Allocates the table's
 * `columns` for `count`, and sets what they seem to be. */
bgemix_status bgx_survey_rows(struct bgx_table *table, struct bgx_survey *survey);

#endif
