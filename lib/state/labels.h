/* Partial labels: rows with the same label share a component, and rows with different ones do not.
 * Both calls do nothing for a problem that has none. */
#ifndef BGX_STATE_LABELS_H
#define BGX_STATE_LABELS_H

#include "state/problem.h"

/* Fails, naming two rows, unless an allocation with so many components obeys the labels. O(m). */
bgemix_status bgx_check_labels(const struct bgx_problem *problem, const int32_t *allocation,
                               int32_t components);

/* Mends an allocation that leaves no number below K unused, so that it obeys the labels and the
 * bounds on K. Each class goes where most of its rows are, unless another class is there. O(m). */
bgemix_status bgx_obey_labels(const struct bgx_problem *problem, int32_t *allocation);

#endif
