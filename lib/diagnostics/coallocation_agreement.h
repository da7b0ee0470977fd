/* Whether the chains agree on how often two rows share a component. */
#ifndef BGX_DIAGNOSTICS_COALLOCATION_AGREEMENT_H
#define BGX_DIAGNOSTICS_COALLOCATION_AGREEMENT_H

#include "bgemix/posterior.h"
#include "posterior/spread.h"

/* Over the pairs of a bounded, evenly spaced set of rows. */
bgemix_status bgx_coallocation_agreement(const bgemix_posterior *posterior,
                                         struct bgx_agreement *worst);

#endif
