/* Tables inside something else. Each is rewritten as a plain one, on the same lines. */
#ifndef BGX_TABLE_WRAPPERS_H
#define BGX_TABLE_WRAPPERS_H

#include "table/encoding.h"

enum bgx_wrapper {
    BGX_NO_WRAPPER,
    BGX_GEO,         /* a series matrix or a SOFT file, whose table has tabs and a header */
    BGX_ARFF,        /* Weka's, whose attributes become a header */
    BGX_QUOTED_LINES /* as a spreadsheet saves a CSV file that it read as one column */
};

bgemix_status bgx_unwrap(struct bgx_text *text, enum bgx_wrapper *wrapper);

#endif
