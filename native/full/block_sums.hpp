// Sums of the letters in any block, reading each part of the word about once.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/thresholds.hpp"
#include "simd/backend.hpp"

namespace parikh {

// Keeps suffix sums at O(sqrt n) cuts, and only as far into the word as it has been asked. It works
// from the end, because that is the part of a word just read or built that is still in the cache.
class BlockSums {
  public:
    BlockSums(Word<Byte> word, Control &control, Index least_tile)
        : word_(word), control_(control), tile_(least_tile) {
        while (2 * tile_ * tile_ < word.length) tile_ *= 2;
    }

    // From this length on, a block's sum costs much less than reading the block.
    Index long_block() const { return 2 * tile_; }

    Index of(Index start, Index length) {
        if (length < long_block()) return direct(start, length);
        const Index after = suffix(word_.length - start - length);
        return suffix(word_.length - start) - after;
    }

    // By reading the block, however long.
    Index direct(Index start, Index length) const {
        return sum_bytes_(word_.letters + start, length);
    }

    // From now on, sum the letters scrambled.
    void scramble() {
        sum_bytes_ = backend().sum_scrambled;
        suffixes_.clear();
    }

  private:
    Index suffix(Index length) {
        const Index tiles = length / tile_;
        if (tiles >= static_cast<Index>(suffixes_.size())) extend(tiles);
        return suffixes_[tiles] + direct(word_.length - length, length - tiles * tile_);
    }

    void extend(Index tiles) {
        const Index known = std::max<Index>(1, static_cast<Index>(suffixes_.size()));
        suffixes_.resize(tiles + 1);
        const Index per_task = std::max<Index>(1, 2 * thresholds.task / tile_);
        const Index per_stretch = std::max<Index>(1, per_task / 16);
        control_.parallel((tiles - known + per_task) / per_task, [&](Index k) {
            const Index end = std::min(tiles + 1, known + (k + 1) * per_task);
            // Memory is fastest when read forwards, so each stretch is.
            for (Index from = known + k * per_task; from < end; from += per_stretch)
                for (Index t = std::min(end, from + per_stretch); t-- > from;)
                    suffixes_[t] = direct(word_.length - t * tile_, tile_);
        });
        for (Index t = known; t <= tiles; t++) suffixes_[t] += suffixes_[t - 1];
    }

    Word<Byte> word_;
    Control &control_;
    decltype(Backend::sum_bytes) sum_bytes_ = backend().sum_bytes;
    Index tile_;
    std::vector<Index> suffixes_;
};

} // namespace parikh
