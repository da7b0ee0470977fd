/* New rows may be too few to show their own odd cells, so they are judged by the training data. */
#ifndef BGX_SCREEN_STRAYS_H
#define BGX_SCREEN_STRAYS_H

#include "data/dataset.h"

/* Adds a notice on the cells that lie far from it. They are still in the data's units. */
void bgx_notice_strays(bgemix_dataset *rows, const bgemix_dataset *training);

#endif
