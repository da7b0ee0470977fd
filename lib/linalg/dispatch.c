#include "linalg/kernels.h"

#include <stddef.h>

const struct bgx_kernels *bgx_kernels(int32_t index)
{
#if defined(__x86_64__)
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (avx512 && index-- == 0)
        return &bgx_kernels_avx512;
    if (avx2 && index-- == 0)
        return &bgx_kernels_avx2;
#endif
    return index == 0 ? &bgx_kernels_portable : NULL;
}
