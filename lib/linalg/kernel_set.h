/* The kernels, written once. A variant defines WIDTH and TARGET, then includes this. */
#ifndef BGX_LINALG_KERNEL_SET_H
#define BGX_LINALG_KERNEL_SET_H

#include "linalg/kernel_factors.h"
#include "linalg/kernel_parts.h"
#include "linalg/kernel_predict.h"
#include "linalg/kernel_rows.h"

#define KERNEL_SET(name)                                                                           \
    {                                                                                              \
        name, factorize, remove_member, penalty, toggle, toggle_block, predict, weigh_rows,        \
            weigh_parts, gather, subtract, add_outer                                               \
    }

#endif
