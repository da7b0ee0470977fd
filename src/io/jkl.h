/* Local scores in the .jkl format that programs such as Gibby read. */
#ifndef IO_JKL_H
#define IO_JKL_H

#include "bgemix.h"

#include <stdio.h>

/*
 * Every family that `prior` allows with at most `cap` parents, or with just its required parents
 * if those are more. A score includes the family's log prior weight, which is 0 under the uniform
 * prior. Nodes are numbered from 0.
 */
void put_jkl(FILE *out, bgemix_scorer *scorer, const bgemix_graph_prior *prior, int32_t n,
             int32_t cap);

#endif
