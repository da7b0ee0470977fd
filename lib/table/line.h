/* What a line near the top of a file looks like, beside the rows below it. */
#ifndef BGX_TABLE_LINE_H
#define BGX_TABLE_LINE_H

#include "table/survey.h"

/* In order of how like a row they are. */
enum bgx_line_kind {
    BGX_LINE_TITLE,      /* has not the shape of the table */
    BGX_LINE_NAMES,      /* mostly words above numbers */
    BGX_LINE_MIXED,      /* a header with numbers for names, or a row with bad cells */
    BGX_LINE_SPARSE_ROW, /* could as well be a note such as "Year,2020,,," */
    BGX_LINE_ROW
};

struct bgx_line {
    struct bgx_position start, next; /* start.at is null if there is no such line */
    enum bgx_line_kind kind;
    int32_t count, filled, cells; /* `cells` are those that are not empty */
    bool lacks_first;             /* R's write.table gives its row names no heading */
    bool numbered;                /* taken for names though they are numbers */
};

/* Describes the record that the table's lexer last read. */
struct bgx_line bgx_describe_line(const struct bgx_table *table, const struct bgx_survey *survey);

#endif
