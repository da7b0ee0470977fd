/**
 * libbgemix: Bayesian mixtures of Gaussian Bayesian networks under the BGe score.
 *
 * This is the one header to include. These rules hold for every function, and are not repeated.
 *
 * Notation   n variables (nodes), m rows, K components, E edges. Indices start at 0. Entry
 *            (i, j) of a matrix over nodes is about the edge i -> j.
 * Arguments  The handle comes first, and a chain, component or model before the constant that
 *            picks what to read of it.
 * Errors     A call that can fail returns a bgemix_status, and bgemix_last_error() names the
 *            cause. A failed call leaves its handles unchanged, except that a run of many steps
 *            keeps those it finished. It sets no handle output, and its other outputs are
 *            unspecified. Any such call may return BGEMIX_ERROR_MEMORY, and BGEMIX_ERROR_ARGUMENT
 *            for a null pointer, a number out of range or a wrong shape. A call that returns a
 *            count gives 0, and one that returns a string gives NULL, for a null handle or an
 *            index out of range.
 * Ownership  Inputs are copied. A handle returned through the last argument is the caller's to
 *            free. Handles may be freed in any order, and freeing NULL does nothing. A returned
 *            `const char *` is UTF-8 and lives as long as the handle it came from.
 * Text       passed in is UTF-8, except paths, and files, whose encoding is worked out.
 * Options    Wherever `options` is taken outside options.h, NULL means the defaults.
 * Vectors    come as (pointer, length), and the length must be exactly the one stated. One
 *            with an entry for each row or column of another argument, such as names, has no
 *            length of its own.
 * Matrices   come as (pointer, rows, columns, row_stride, column_stride). Entry (i, j) is
 *            pointer[i * row_stride + j * column_stride]; strides count elements and may be
 *            negative. C order is (columns, 1), and R's, Fortran's and Julia's is (1, rows).
 * Buffers    Output of unknown size comes as (buffer, capacity, size). *size is set to the
 *            number of elements needed, which for text includes the final NUL. Pass a NULL buffer
 *            to ask for it. One that is too small is BGEMIX_ERROR_ARGUMENT, and still sets *size.
 * Threads    Any number of threads may pass one handle as `const` at once. A handle passed
 *            without `const` must not be in use by another thread during the call.
 * Cost       is constant, or linear in the size of the arguments, unless stated.
 */
#ifndef BGEMIX_H
#define BGEMIX_H

#include "bgemix/accuracy.h"
#include "bgemix/comparison.h"
#include "bgemix/core.h"
#include "bgemix/dag.h"
#include "bgemix/dataset.h"
#include "bgemix/fit.h"
#include "bgemix/frame.h"
#include "bgemix/graph_prior.h"
#include "bgemix/model_check.h"
#include "bgemix/options.h"
#include "bgemix/parameters.h"
#include "bgemix/posterior.h"
#include "bgemix/sampler.h"
#include "bgemix/scorer.h"
#include "bgemix/summary.h"

#endif
