#include "support/fitting.h"

#include "base/random.h"
#include "support/check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bgemix_dataset *two_group_table(int32_t rows, int32_t variables, enum table_kind kind)
{
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    double *values = test_calloc((size_t)rows * (size_t)variables, sizeof *values);
    int32_t *labels = test_calloc((size_t)rows, sizeof *labels);
    for (int64_t i = 0; i < rows; i++) {
        labels[i] = i % 2 == 0;
        double value = 0;
        for (int64_t j = 0; j < variables; j++) {
            value = 0.7 * value + bgx_random_normal(&random);
            values[i * variables + j] = 100 + 10 * (value + 3 * labels[i] * (j % 2 ? -1 : 1));
        }
    }
    if (kind == TABLE_WITH_HOLES)
        values[variables] = values[5 * variables - 1] = NAN;
    bgemix_dataset *dataset = NULL;
    bool labelled = kind == TABLE_LABELLED;
    OK(bgemix_dataset_new(values, rows, variables, variables, 1, NULL, labelled ? labels : NULL,
                          NULL, labelled ? 2 : 0, NULL, &dataset));
    test_free(values);
    test_free(labels);
    return dataset;
}

/* Makes whichever of the two is asked for. */
static void construct(const bgemix_dataset *dataset, const char *settings, bgemix_sampler **sampler,
                      bgemix_fit **fit)
{
    bgemix_options *options = options_from(settings);
    bgemix_scorer *scorer = NULL;
    OK(bgemix_scorer_new(dataset, options, &scorer));
    OK(fit ? bgemix_fit_new(scorer, NULL, options, fit)
           : bgemix_sampler_new(scorer, NULL, NULL, options, sampler));
    bgemix_scorer_free(scorer);
    bgemix_options_free(options);
}

bgemix_sampler *chain_for(const bgemix_dataset *dataset, const char *settings)
{
    bgemix_sampler *sampler = NULL;
    construct(dataset, settings, &sampler, NULL);
    return sampler;
}

bgemix_fit *fit_for(const bgemix_dataset *dataset, const char *settings)
{
    bgemix_fit *fit = NULL;
    construct(dataset, settings, NULL, &fit);
    return fit;
}

bgemix_posterior *finish_fit(bgemix_fit *fit, double seconds)
{
    while (bgemix_fit_state(fit) == BGEMIX_FIT_RUNNING)
        OK(bgemix_fit_advance(fit, seconds));
    bgemix_posterior *posterior = NULL;
    OK(bgemix_fit_posterior(fit, &posterior));
    bgemix_fit_free(fit);
    return posterior;
}

/* Saves whichever of the three is given. */
static struct saved save(const bgemix_posterior *posterior, const bgemix_fit *fit,
                         const bgemix_sampler *sampler)
{
    struct saved saved = {0};
    for (int64_t asked = 0;; asked = saved.size) {
        OK(fit       ? bgemix_fit_save(fit, saved.bytes, asked, &saved.size)
           : sampler ? bgemix_sampler_save(sampler, saved.bytes, asked, &saved.size)
                     : bgemix_posterior_save(posterior, saved.bytes, asked, &saved.size));
        if (saved.bytes) {
            assert_int_equal(saved.size, asked);
            return saved;
        }
        saved.bytes = malloc((size_t)saved.size + 1);
        assert_non_null(saved.bytes);
    }
}

struct saved saved_posterior(const bgemix_posterior *posterior)
{
    return save(posterior, NULL, NULL);
}

struct saved saved_fit(const bgemix_fit *fit)
{
    return save(NULL, fit, NULL);
}

struct saved saved_sampler(const bgemix_sampler *sampler)
{
    return save(NULL, NULL, sampler);
}

void assert_same_bytes(struct saved expected, struct saved actual)
{
    assert_int_equal(actual.size, expected.size);
    assert_true(memcmp(actual.bytes, expected.bytes, (size_t)expected.size) == 0);
    free(actual.bytes);
}

int32_t verdict_with(const bgemix_posterior *posterior, const char *words)
{
    char text[2048] = "";
    int32_t converged = -1, without_words = -2;
    int64_t size;
    OK(bgemix_posterior_verdict(posterior, &converged, text, sizeof text, &size));
    OK(bgemix_posterior_verdict(posterior, &without_words, NULL, 0, NULL));
    assert_int_equal(converged, without_words);
    if (!strstr(text, words))
        fail_msg("the verdict lacks '%s': %s", words, text);
    return converged;
}
