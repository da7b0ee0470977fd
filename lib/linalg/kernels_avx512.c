#include "linalg/kernels.h"

#if defined(__x86_64__)
#define WIDTH 8
#define TARGET __attribute__((target("avx512f,avx512dq,avx2,fma")))
#include "linalg/kernel_set.h"

const struct bgx_kernels bgx_kernels_avx512 = KERNEL_SET("avx512");
#endif
