/* Small tables, and fits and posteriors made from them in one call. */
#ifndef TEST_SUPPORT_FITTING_H
#define TEST_SUPPORT_FITTING_H

#include "bgemix.h"

enum table_kind {
    TABLE_PLAIN,
    TABLE_LABELLED,
    TABLE_WITH_HOLES /* rows 1 and 4 lack their first and their last cell */
};

/* Rows from two overlapping groups in turn, each variable depending on the one before. */
bgemix_dataset *two_group_table(int32_t rows, int32_t variables, enum table_kind kind);

/* `settings` are as for options_from(). */
bgemix_sampler *chain_for(const bgemix_dataset *dataset, const char *settings);
bgemix_fit *fit_for(const bgemix_dataset *dataset, const char *settings);

/* Runs a fit to its end, in calls of `seconds`, and frees it. */
bgemix_posterior *finish_fit(bgemix_fit *fit, double seconds);

/* Free `bytes` afterwards. */
struct saved {
    unsigned char *bytes;
    int64_t size;
};

struct saved saved_posterior(const bgemix_posterior *posterior);
struct saved saved_fit(const bgemix_fit *fit);
struct saved saved_sampler(const bgemix_sampler *sampler);

/* Asserts that both hold the same bytes, and frees the second. */
void assert_same_bytes(struct saved expected, struct saved actual);

/* Whether the verdict is "converged", after asserting that its words include `words`. */
int32_t verdict_with(const bgemix_posterior *posterior, const char *words);

#endif
