#pragma once

#include "kernels/common.hpp"

namespace parikh::kernels {

// The sum of the letters as numbers, at the speed of reading them. Anagrams have equal sums.
template <class V> Index sum_bytes(const Byte *letters, Index length) {
    constexpr Index w = V::width;
    if (length < w) {
        Index sum = 0;
        for (Index i = 0; i < length; i++) sum += letters[i];
        return sum;
    }
    const auto at = [&](Index i) { return V::load(letters + i).sum_slots(); };
    // A masked first vector aligns the others, so that none straddles two cache lines.
    Index i = static_cast<Index>(-reinterpret_cast<std::uintptr_t>(letters) % w);
    V sums = (V::load(letters) & leading<V>(i)).sum_slots();
    for (; i + 4 * w <= length; i += 4 * w) {
        prefetch_ahead<V>(letters + i);
        prefetch_ahead<V>(letters + i + 2 * w);
        sums = sums.add_slots(
            at(i).add_slots(at(i + w)).add_slots(at(i + 2 * w).add_slots(at(i + 3 * w))));
    }
    for (; i + w <= length; i += w) sums = sums.add_slots(at(i));
    const V last = V::load(letters + length - w);
    const V unseen = last ^ (last & leading<V>(w - (length - i)));
    return static_cast<Index>(sums.add_slots(unseen.sum_slots()).total_of_slots());
}

} // namespace parikh::kernels
