#include "linalg/kernels.h"

#if defined(__x86_64__)
#define WIDTH 4
#define TARGET __attribute__((target("avx2,fma")))
#include "linalg/kernel_set.h"

const struct bgx_kernels bgx_kernels_avx2 = KERNEL_SET("avx2");
#endif
