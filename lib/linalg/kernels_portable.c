#include "linalg/kernels.h"

#define WIDTH 2
#define TARGET
#include "linalg/kernel_set.h"

const struct bgx_kernels bgx_kernels_portable = KERNEL_SET("portable");
