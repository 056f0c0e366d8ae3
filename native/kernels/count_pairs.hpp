#pragma once

#include "kernels/common.hpp"

namespace parikh::kernels {

// Counts two letters with each look-up: in a lane one weighs 1 and one weighs 16, and the two
// nibbles are emptied into wide totals before they can overflow. Lane k fills counts[2k] and
// counts[2k + 1]. Needs widest_vector <= length < 2^28.
template <class V, int Lanes = LetterGroup::most_lanes>
void count_pairs(const LetterGroup &group, const Byte *letters, Index length, Index *counts) {
    if constexpr (Lanes > 1)
        if (group.lanes < Lanes) return count_pairs<V, Lanes - 1>(group, letters, length, counts);
    constexpr Index w = V::width;
    const V zero = V::splat(0), high_nibbles = V::table(group.high_nibble);
    V totals[Lanes];
    for (V &total : totals) total = zero;
    for (Index i = 0; i < length;) {
        V nibbles[Lanes];
        for (V &pair : nibbles) pair = zero;
        const auto add = [&](Index at, V padding) {
            const V index = index_in_group(high_nibbles, V::load(letters + at), padding);
            for (int k = 0; k < Lanes; k++)
                nibbles[k] = nibbles[k] + V::table(group.weight[k]).lookup(index);
        };
        const Index stop = length - i < 15 * w ? length : i + 15 * w;
        for (; i + w <= stop; i += w) {
            prefetch_ahead<V>(letters + i);
            add(i, zero);
        }
        if (i < stop) add(length - w, leading<V>(w - (length - i)));
        i = stop;
        for (int k = 0; k < Lanes; k++)
            totals[k] = totals[k]
                            .add_slots((nibbles[k] & V::splat(15)).sum_slots())
                            .add_slots(nibbles[k].sum_slots().slots_shifted_32());
    }
    for (int k = 0; k < Lanes; k++) {
        const std::uint64_t total = totals[k].total_of_slots(), ones = total & 0xFFFFFFFF;
        counts[2 * k] = static_cast<Index>(ones);
        counts[2 * k + 1] = static_cast<Index>(((total >> 32) - ones) / 16);
    }
}

} // namespace parikh::kernels
