/* Guesses at what the moves take, in seconds, from the problem's size alone. They share an
 * iteration out among the moves, and size burn-in and the first check, so they need only be right
 * beside each other. No clock is ever asked, and so a seed gives the same draws on any machine. */
#ifndef BGX_SAMPLE_COST_H
#define BGX_SAMPLE_COST_H

#include <stdbool.h>

/* Weighing one row against the components, and moving it now and then. */
static inline double bgx_row_seconds(double n)
{
    return 4e-8 + 1e-8 * n;
}

/* The paper's iteration: a single edge, and a row that moves more often than most. */
static inline double bgx_paper_seconds(double n, bool latent)
{
    return 1e-7 + (latent ? 2 * bgx_row_seconds(n) : 0);
}

static inline double bgx_exact_draw_seconds(double n)
{
    return 2e-6 * n;
}

/* A round of local moves: each node tries every other as a parent. */
static inline double bgx_round_seconds(double n)
{
    return n * (6e-7 + 1e-8 * n);
}

static inline double bgx_excursion_seconds(double n)
{
    double members = n < 24 ? n : 24;
    return 1e-6 + 6e-7 * members * members + 2e-8 * n;
}

static inline double bgx_exchange_seconds(double n)
{
    return 1e-6 + 6e-8 * n * n;
}

static inline double bgx_parent_sums_seconds(double sums)
{
    return 4e-8 * sums;
}

/* A row in a sweep is weighed in a fraction of the time, and then summed into the statistics. */
static inline double bgx_sweep_seconds(double n, double m)
{
    return m * (bgx_row_seconds(n) / 6 + 3e-11 * n * n);
}

static inline double bgx_imputing_seconds(double n, double missing_cells)
{
    return missing_cells * 4 * bgx_row_seconds(n);
}

/* Two passes over the rows, and the sweeps of blocks of at least a few dozen shifts. */
static inline double bgx_shift_seconds(double n, double m, double contrasts)
{
    double block = n * contrasts < 48 ? n * contrasts : contrasts < 48 ? 48 : contrasts;
    return 2 * bgx_sweep_seconds(n, m) + n * contrasts * (2e-7 + 5e-10 * block * block);
}

/* Most attempts are merges that fail without a look at the rows. */
static inline double bgx_regroup_seconds(double n, double m, int attempts, bool tied)
{
    return attempts * (tied ? 0.005 : 0.06) * m * bgx_row_seconds(n);
}

#endif
