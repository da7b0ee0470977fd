/* The generator against its published answers, and the variates against their distributions. */
#include "base/random.h"

#include "base/memory.h"
#include "base/special.h"
#include "support/check.h"

#include <math.h>

enum {
    DRAWS = 40000,
    STATE_BITS = 256
};

TEST(outputs_are_those_of_the_reference_implementation)
{
    static const uint64_t expected[] = {41943041U,
                                        58720359U,
                                        3588806011781223U,
                                        3591011842654386U,
                                        9228616714210784205U,
                                        9973669472204895162U,
                                        14011001112246962877U,
                                        12406186145184390807U,
                                        15849039046786891736U,
                                        10450023813501588000U};
    struct bgx_random random = {{1, 2, 3, 4}};
    for (int i = 0; i < LENGTH(expected); i++)
        assert_true(bgx_random_bits(&random) == expected[i]);
}

TEST(seeds_go_through_splitmix64)
{
    struct bgx_random random = bgx_random_seeded(0, 0, 0);
    assert_true(random.state[0] == UINT64_C(0xE220A8397B1DCDAF));
    assert_true(random.state[1] == UINT64_C(0x6E789E6AA1B965F4));
}

/* A linear map of the state over GF(2), as the image of each bit. */
struct map {
    struct bgx_random image[STATE_BITS];
};

static struct bgx_random apply(const struct map *map, struct bgx_random from)
{
    struct bgx_random to = {{0}};
    for (int bit = 0; bit < STATE_BITS; bit++)
        if (from.state[bit / 64] >> (bit % 64) & 1)
            for (int word = 0; word < 4; word++)
                to.state[word] ^= map->image[bit].state[word];
    return to;
}

static void square(struct map *map, int times)
{
    for (; times > 0; times--) {
        struct map old = *map;
        for (int bit = 0; bit < STATE_BITS; bit++)
            map->image[bit] = apply(&old, old.image[bit]);
    }
}

static void assert_same_state(struct bgx_random a, struct bgx_random b)
{
    assert_memory_equal(a.state, b.state, sizeof a.state);
}

/* Squaring the step's own matrix owes nothing to the published jump polynomials. */
TEST(chains_and_streams_lie_the_stated_distances_apart)
{
    struct map map = {0};
    for (int bit = 0; bit < STATE_BITS; bit++) {
        map.image[bit].state[bit / 64] = UINT64_C(1) << (bit % 64);
        (void)bgx_random_bits(&map.image[bit]);
    }
    square(&map, 128);
    assert_same_state(apply(&map, bgx_random_seeded(7, 0, 0)), bgx_random_seeded(7, 0, 1));
    assert_same_state(apply(&map, bgx_random_seeded(7, 3, 4)), bgx_random_seeded(7, 3, 5));
    square(&map, 64);
    assert_same_state(apply(&map, bgx_random_seeded(7, 0, 0)), bgx_random_seeded(7, 1, 0));
    assert_same_state(apply(&map, bgx_random_seeded(7, 2, 4)), bgx_random_seeded(7, 3, 4));
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Kolmogorov's test, which a true sample fails about once in 100,000 times. */
static void assert_uniform(double *values)
{
    qsort(values, DRAWS, sizeof *values, ascending);
    double distance = 0;
    for (int i = 0; i < DRAWS; i++) {
        assert_true(values[i] >= 0 && values[i] <= 1 + 1e-9);
        distance = fmax(distance, fabs(values[i] - (i + 0.5) / DRAWS));
    }
    NEAR(distance * sqrt(DRAWS), 0, 2.47);
}

/* The series x^a e^-x sum x^k / Gamma(a + k + 1), from log x so that tiny shapes work. */
static double gamma_probability(double shape, double log_x)
{
    double x = exp(log_x), term = 1, sum = 1;
    for (int k = 1; term > 1e-14 * sum; k++) {
        term *= x / (shape + k);
        sum += term;
    }
    return sum * exp(shape * log_x - x - bgx_log_gamma(shape + 1));
}

/* The hypergeometric series of the incomplete beta function, for x up to 1/2. */
static double beta_lower_tail(double a, double b, double x)
{
    double term = 1, sum = 1;
    for (int k = 0; term > 1e-14 * sum; k++) {
        term *= x * (a + b + k) / (a + 1 + k);
        sum += term;
    }
    return sum * exp(a * log(x) + b * log1p(-x) + bgx_log_gamma(a + b) - bgx_log_gamma(a + 1) -
                     bgx_log_gamma(b));
}

TEST(normal_variates_are_normal_and_uncorrelated)
{
    static double values[DRAWS];
    struct bgx_random random = bgx_random_seeded(1, 0, 0);
    for (int i = 0; i < DRAWS; i++)
        values[i] = erfc(-bgx_random_normal(&random) / sqrt(2)) / 2;
    assert_uniform(values);

    const int many = 1000000;
    double previous = 0, lagged = 0, fourth = 0, in_tails = 0;
    for (int i = 0; i < many; i++) {
        double x = bgx_random_normal(&random);
        lagged += x * previous;
        fourth += x * x * x * x;
        in_tails += fabs(x) > 3.5;
        previous = x;
    }
    double expected = many * erfc(3.5 / sqrt(2));
    NEAR(lagged / many, 0, 4.5 / sqrt(many));
    NEAR(fourth / many, 3, 4.5 * sqrt(96.0 / many));
    NEAR(in_tails, expected, 4.5 * sqrt(expected));
}

TEST(gamma_variates_have_their_distribution)
{
    static double values[DRAWS];
    const double shapes[] = {0.05, 0.3, 0.5, 0.999, 1, 1.5, 4, 30, 2500};
    struct bgx_random random = bgx_random_seeded(2, 0, 0);
    for (int s = 0; s < LENGTH(shapes); s++) {
        for (int i = 0; i < DRAWS; i++)
            values[i] = gamma_probability(shapes[s], log(bgx_random_gamma(&random, shapes[s])));
        assert_uniform(values);
    }
}

TEST(log_gamma_variates_hold_where_the_variate_underflows)
{
    static double values[DRAWS];
    const double shapes[] = {1e-8, 1e-3, 0.5, 3};
    struct bgx_random random = bgx_random_seeded(3, 0, 0);
    for (int s = 0; s < LENGTH(shapes); s++) {
        for (int i = 0; i < DRAWS; i++)
            values[i] = gamma_probability(shapes[s], bgx_random_log_gamma(&random, shapes[s]));
        assert_uniform(values);
    }
}

/* The share of `part` in part + rest, through the beta distribution function. */
static double beta_probability(double a, double b, double part, double rest)
{
    return part <= rest ? beta_lower_tail(a, b, part / (part + rest))
                        : 1 - beta_lower_tail(b, a, rest / (part + rest));
}

/* Breaking the stick gives two independent betas, and these define the distribution. */
TEST(dirichlet_draws_break_into_independent_betas)
{
    static double first[DRAWS], second[DRAWS];
    const double shapes[][3] = {{1, 1, 1}, {2, 51, 8}, {0.05, 0.1, 0.05}, {0.3, 6, 1}};
    struct bgx_random random = bgx_random_seeded(4, 0, 0);
    for (int s = 0; s < LENGTH(shapes); s++) {
        const double *a = shapes[s];
        double covariance = 0;
        for (int i = 0; i < DRAWS; i++) {
            double w[3] = {a[0], a[1], a[2]};
            bgx_random_dirichlet(&random, w, 3);
            NEAR(w[0] + w[1] + w[2], 1, 1e-15);
            first[i] = beta_probability(a[0], a[1] + a[2], w[0], w[1] + w[2]);
            second[i] = beta_probability(a[1], a[2], w[1], w[2]);
            covariance += (first[i] - 0.5) * (second[i] - 0.5) / DRAWS;
        }
        NEAR(12 * covariance, 0, 4.5 / sqrt(DRAWS));
        assert_uniform(first);
        assert_uniform(second);
    }
}

/* As the shapes vanish, all the weight goes to one corner, chosen in proportion to them. */
TEST(dirichlet_draws_survive_shapes_that_underflow)
{
    struct bgx_random random = bgx_random_seeded(5, 0, 0);
    double mean = 0;
    for (int i = 0; i < DRAWS; i++) {
        double w[2] = {1e-6, 3e-6};
        bgx_random_dirichlet(&random, w, 2);
        NEAR(w[0] + w[1], 1, 1e-15);
        mean += w[0] / DRAWS;
    }
    NEAR(mean, 0.25, 4.5 * sqrt(0.25 * 0.75 / DRAWS));
}

static void assert_share(double count, double probability)
{
    NEAR(count / DRAWS, probability, 4.5 * sqrt(probability * (1 - probability) / DRAWS));
}

TEST(choices_follow_their_weights_and_shuffles_are_uniform)
{
    struct bgx_random random = bgx_random_seeded(6, 0, 0);
    const double weights[] = {0, 1, 0, 6, 3, 0};
    double chosen[LENGTH(weights)] = {0}, orders[3][3] = {{0}};
    for (int i = 0; i < DRAWS; i++) {
        chosen[bgx_random_choice(&random, weights, LENGTH(weights))]++;
        int32_t order[] = {0, 1, 2};
        bgx_random_shuffle(&random, order, 3);
        orders[order[0]][order[1]]++;
    }
    for (int k = 0; k < LENGTH(weights); k++)
        assert_share(chosen[k], weights[k] / 10);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            assert_share(orders[i][j], i == j ? 0 : 1.0 / 6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(outputs_are_those_of_the_reference_implementation),
        cmocka_unit_test(seeds_go_through_splitmix64),
        cmocka_unit_test(chains_and_streams_lie_the_stated_distances_apart),
        cmocka_unit_test(normal_variates_are_normal_and_uncorrelated),
        cmocka_unit_test(gamma_variates_have_their_distribution),
        cmocka_unit_test(log_gamma_variates_hold_where_the_variate_underflows),
        cmocka_unit_test(dirichlet_draws_break_into_independent_betas),
        cmocka_unit_test(dirichlet_draws_survive_shapes_that_underflow),
        cmocka_unit_test(choices_follow_their_weights_and_shuffles_are_uniform),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
