#pragma once

#include "kernels/common.hpp"

namespace parikh::kernels {

// A filter for chains of equal blocks. `sums` holds prefix sums of letter weights, modulo 256.
// Lists each x < count at which `blocks` adjacent blocks (up to 4 are looked at) have equal sums,
// and returns their number. Needs count <= 2^16, and reads a vector past the last block's sum.
template <class V, int Blocks = 4>
Index find_chains(const Byte *sums, Index count, Index period, Index blocks, std::uint16_t *hits) {
    if constexpr (Blocks > 2)
        if (blocks < Blocks) return find_chains<V, Blocks - 1>(sums, count, period, blocks, hits);
    constexpr std::uint64_t one_byte = (1u << V::mask_bits) - 1;
    Index found = 0;
    for (Index x = 0; x < count; x += V::width) {
        V cut = V::load(sums + x + period), differs = V::splat(0);
        const V first = cut - V::load(sums + x);
        for (int k = 2; k <= Blocks; k++) {
            const V next = V::load(sums + x + k * period);
            differs = differs | ((next - cut) ^ first);
            cut = next;
        }
        for (std::uint64_t mask = differs.equals(V::splat(0)).mask(); mask;) {
            const int bit = __builtin_ctzll(mask);
            mask &= ~(one_byte << bit);
            const Index hit = x + bit / V::mask_bits;
            if (hit < count) hits[found++] = static_cast<std::uint16_t>(hit);
        }
    }
    return found;
}

} // namespace parikh::kernels
