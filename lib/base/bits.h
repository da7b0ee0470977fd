/* Sets of nodes, as arrays of 64-bit words. */
#ifndef BGX_BASE_BITS_H
#define BGX_BASE_BITS_H

#include <stdbool.h>
#include <stdint.h>

static inline int32_t bgx_words(int32_t bits)
{
    return (bits + 63) / 64;
}

static inline bool bgx_bit(const uint64_t *set, int32_t index)
{
    return set[index >> 6] >> (index & 63) & 1;
}

static inline void bgx_set_bit(uint64_t *set, int32_t index)
{
    set[index >> 6] |= UINT64_C(1) << (index & 63);
}

static inline void bgx_clear_bit(uint64_t *set, int32_t index)
{
    set[index >> 6] &= ~(UINT64_C(1) << (index & 63));
}

/* Spelt out, because the builtin is a library call where the build targets no such instruction. */
static inline int32_t bgx_count_bits(uint64_t word)
{
    word -= word >> 1 & UINT64_C(0x5555555555555555);
    word = (word & UINT64_C(0x3333333333333333)) + (word >> 2 & UINT64_C(0x3333333333333333));
    word = (word + (word >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (int32_t)(word * UINT64_C(0x0101010101010101) >> 56);
}

/* The least member from `index` on, or -1. */
static inline int32_t bgx_next_bit(const uint64_t *set, int32_t words, int32_t index)
{
    int32_t word = index >> 6;
    if (word >= words)
        return -1;
    uint64_t rest = set[word] & ~UINT64_C(0) << (index & 63);
    while (!rest) {
        if (++word == words)
            return -1;
        rest = set[word];
    }
    return word * 64 + __builtin_ctzll(rest);
}

#define FOR_EACH_BIT(index, set, words)                                                            \
    for (int32_t index = bgx_next_bit(set, words, 0); (index) >= 0;                                \
         (index) = bgx_next_bit(set, words, (index) + 1))

/* Writes the members in ascending order, and returns their number. */
static inline int32_t bgx_list_bits(const uint64_t *set, int32_t words, int32_t *members)
{
    int32_t count = 0;
    for (int32_t word = 0; word < words; word++)
        for (uint64_t rest = set[word]; rest; rest &= rest - 1)
            members[count++] = word * 64 + __builtin_ctzll(rest);
    return count;
}

#endif
