#include "runs/runs.hpp"

#include "core/thresholds.hpp"
#include "runs/tile.hpp"

namespace parikh {

template <class Letter>
RunSearch<Letter>::RunSearch(Word<Letter> word, RunFilter filter)
    : word_(word), filter_(std::move(filter)) {
    filter_.max_period = std::min(filter_.max_period, word.length / filter_.min_blocks);
    if (filter_.min_period > filter_.max_period || filter_.min_length > word.length)
        searched_ = word.length;
    // A tile reads a few periods past its ends, and clears a count for each letter of the alphabet.
    // It has to be long enough, and to hold runs enough, to pay for that.
    const Index scale = 1 + filter_.max_period / 4096 + word.alphabet / 65536;
    tile_ = longest_tile_ = thresholds.run_tile * scale;
    capacity_ = thresholds.run_capacity * (1 + filter_.max_period / 1024);
}

template <class Letter> std::vector<Run> RunSearch<Letter>::next(Control &control) {
    const Index n = word_.length;
    std::vector<Run> runs;
    while (runs.empty() && searched_ < n) {
        const Index from = searched_, left = (n - from + tile_ - 1) / tile_;
        const Index threads = left > 1 ? control.threads() : 1;
        const Index tiles = std::min(left, threads * tiles_per_thread_);
        std::vector<std::vector<Run>> found(tiles);
        std::vector<Index> ends(tiles);
        const auto start_of = [&](Index k) { return std::min(n, from + k * tile_); };
        control.parallel(tiles, [&](Index k) {
            TileSearch<Letter> tile(word_, filter_, start_of(k), start_of(k + 1), capacity_,
                                    control);
            tile.search([&](Index period) {
                if (k % threads || period % 16) return;
                const Index round = start_of(k + threads) - start_of(k);
                const double share =
                    static_cast<double>(period) / static_cast<double>(filter_.max_period);
                control.report(
                    (static_cast<double>(start_of(k)) + share * static_cast<double>(round)) /
                    static_cast<double>(n));
            });
            found[k] = std::move(tile.runs());
            ends[k] = tile.end();
        });

        // A tile that was cut short leaves a gap, and the tiles after it are searched again.
        Index k = 0;
        for (; k < tiles && searched_ == start_of(k); k++) {
            runs.insert(runs.end(), found[k].begin(), found[k].end());
            found[k] = {};
            searched_ = ends[k];
        }
        const auto per_tile = static_cast<Index>(runs.size()) / k;
        if (searched_ < start_of(k)) {
            tile_ = searched_ - start_of(k - 1);
            tiles_per_thread_ = 1;
        } else if (2 * per_tile < capacity_ && tile_ < longest_tile_) {
            tile_ = std::min(longest_tile_, tile_ + tile_ / 2 + 1);
        } else {
            // Few runs leave room for more tiles at once, and so fewer starts of threads.
            tiles_per_thread_ = std::clamp<Index>(capacity_ / (per_tile + 1), 1,
                                                  std::min<Index>(16, 4 * tiles_per_thread_));
        }
    }
    return runs;
}

template class RunSearch<Byte>;
template class RunSearch<Code>;

} // namespace parikh
