/* When chains count as converged, and when a fit asks. Nothing saved depends on these numbers. */
#ifndef BGX_DIAGNOSTICS_RULES_H
#define BGX_DIAGNOSTICS_RULES_H

#include <math.h>

/* The verdict */

/* The largest standard error of an edge may be "tolerance" over this. Two fits then differ by
 * "tolerance" only at 3.5 standard errors of the difference. The largest of many estimated errors
 * overstates the true ones, which widens that margin as the edges grow in number. */
#define BGX_ERRORS_PER_TOLERANCE 5.0

/* Co-allocation is held to this many times the tolerance of an edge. */
#define BGX_COALLOCATION_SLACK 2.0

/* Co-allocation is read off the kept draws, and longer runs keep no more of them. So its error may
 * always be this many times that of as many independent draws. */
#define BGX_INDEPENDENT_DRAWS_SLACK 1.75

/* Four chains may differ by this many times the limit on the error; more chains, by more. */
#define BGX_DISAGREEMENT_PER_ERROR 10.0

/* With more chains each is shorter, and strays further for the same pooled error. */
static inline double bgx_most_disagreement(double error_limit, double chains)
{
    return BGX_DISAGREEMENT_PER_ERROR * error_limit * sqrt(fmax(chains / 4, 1));
}

/* The limits of Vehtari et al. (2021), before any slack. */
#define BGX_MOST_RHAT 1.01
#define BGX_LEAST_ESS 400.0

/* A tolerance above the usual 0.05 needs a run shorter by its square, and is given that slack. */
static inline double bgx_tolerance_slack(double tolerance)
{
    return tolerance > 0.05 ? tolerance * tolerance / (0.05 * 0.05) : 1;
}

/* A fit of no set length */

/* Before its first check, a chain runs past its burn-in for all of these, so that a rare mode has
 * a chance to show: seconds of nominal work (less the slack), lengths of the burn-in, and tallies.
 */
#define BGX_LEAST_SECONDS 0.03
#define BGX_LEAST_PAPER_SECONDS 0.2 /* since the paper's sampler has no move between modes */
#define BGX_LEAST_BURN_INS 3.0
#define BGX_LEAST_TALLIES 200.0

/* Each check comes this many times as far into the run as the one before. */
#define BGX_CHECK_GROWTH 1.18

/* The share of the run so far that is forgotten, so that a mode found late can prevail. */
#define BGX_FORGOTTEN_SHARE 0.25

#endif
