// The runs that start in one tile of the word.
//
// For each period, sums of random letter weights find the places where equal blocks may follow one
// another. Each such place starts an exact sweep for its block's vector, which settles all the
// places nearby that have the same vector. A period so costs O(n) on a homopolymer or a satellite.
#pragma once

#include "core/prefixes.hpp"
#include "core/squares.hpp"
#include "core/thresholds.hpp"
#include "runs/primitive.hpp"
#include "runs/runs.hpp"
#include "simd/backend.hpp"

namespace parikh {

template <class Letter> class TileSearch {
  public:
    TileSearch(Word<Letter> word, const RunFilter &filter, Index from, Index to, Index capacity,
               Control &control)
        : word_(word), filter_(filter), from_(from), to_(to), capacity_(capacity),
          control_(control), pacer_(control), sweep_(word) {}

    // Calls done(period) after each period. If the runs pass the capacity, the tile is cut short.
    template <class Done> void search(Done done) {
        add_up_weights();
        if (filter_.max_period - filter_.min_period >= thresholds.sieved_periods) {
            search_sieved(done);
        } else {
            for (Index period = filter_.min_period; period <= filter_.max_period; period++) {
                search_period(period, {{period, word_.length}});
                done(period);
            }
        }
        std::sort(runs_.begin(), runs_.end());
    }

    Index end() const { return to_; }
    std::vector<Run> &runs() { return runs_; }

  private:
    using Stretches = std::vector<std::pair<Index, Index>>; // of offsets from from_, ascending
    static constexpr Index most_filtered_blocks = 8, batch = 4096;

    static std::uint32_t scrambled(std::uint64_t x) {
        x = (x + 1) * 0x9E3779B97F4A7C15;
        return static_cast<std::uint32_t>((x ^ x >> 29) * 0xBF58476D1CE4E5B9 >> 32);
    }

    bool is_break(Letter letter) const {
        return !filter_.is_break.empty() && filter_.is_break[letter];
    }

    // Head and tail are each shorter than a block, so a long run has many blocks.
    Index least_blocks(Index period) const {
        return std::max(filter_.min_blocks, (filter_.min_length + 1) / period - 1);
    }

    void add_up_weights() {
        const Index blocks = std::min(most_filtered_blocks, least_blocks(filter_.min_period));
        const Index length =
            std::min(word_.length, to_ + (blocks + 1) * filter_.max_period) - from_;
        sums_.resize(length + 1);
        swept_.resize(length + 1);
        low_sums_.resize(length + 1 + widest_vector);
        std::uint32_t sum = 0;
        std::uint32_t *const sums = sums_.data();
        const Letter *const letters = word_.letters + from_;
        // A break weighs something else at each place, so that a gap does not look like a repeat.
        for (Index i = 0; i < length; i++, pacer_.step())
            sums[i + 1] = sum += scrambled(is_break(letters[i]) ? ~i : letters[i]);
        std::copy(sums_.begin(), sums_.end(), low_sums_.begin());
    }

    // At long periods, few places are left once those that start no square are ruled out.
    template <class Done> void search_sieved(Done done) {
        const Word<Letter> window =
            word_.factor(from_, std::min(word_.length, to_ + 3 * filter_.max_period));
        with_factors(window, control_, [&](auto factors, Index sigma) {
            // Below this side, filtering a cell costs less than a look at its centre.
            Index leaf = std::max<Index>(1, thresholds.sieved_periods / 128);
            while (leaf < sigma) leaf *= 2;
            SquareSieve sieve(factors, window.length, filter_.min_period, filter_.max_period, leaf);
            const auto last_start = [&](Index period, Index side) {
                return to_ + period + side - from_;
            };
            std::vector<Index> corners;
            for (Index band; (band = sieve.next(corners, pacer_, last_start)) >= 0;) {
                Stretches stretches;
                for (const Index corner : corners) {
                    if (stretches.empty() || corner > stretches.back().second + leaf)
                        stretches.push_back({corner, 0});
                    stretches.back().second = corner + leaf;
                }
                const Index last = std::min(filter_.max_period, band + leaf - 1);
                for (Index period = std::max(filter_.min_period, band); period <= last; period++) {
                    search_period(period, stretches);
                    done(period);
                }
            }
        });
    }

    // The stretches hold the places where the first two blocks may meet.
    void search_period(Index period, const Stretches &stretches) {
        const Index needed = least_blocks(period), blocks = std::min(most_filtered_blocks, needed);
        if (needed > (word_.length - from_) / period) return;
        const auto find_chains = backend().find_chains;
        std::uint16_t hits[batch];
        for (const auto &stretch : stretches) {
            // The tile may be cut short on the way.
            const auto stop = [&] {
                return std::min({stretch.second - period, to_ + period - 1 - from_,
                                 word_.length - needed * period + 1 - from_});
            };
            for (Index x = std::max<Index>(0, stretch.first - period); x < stop(); x += batch) {
                const Index count = std::min(batch, stop() - x);
                const Index found = find_chains(&low_sums_[x], count, period, blocks, hits);
                for (Index k = 0; k < found && x + hits[k] < stop(); k++) {
                    const Index offset = x + hits[k];
                    if (sums_agree(offset, period, blocks) && !swept_[offset])
                        sweep_from(from_ + offset, period);
                }
                pacer_.step(8 + count / 8);
            }
        }
        for (const auto &[start, end] : marked_) std::fill(&swept_[start], &swept_[end], 0);
        marked_.clear();
    }

    bool sums_agree(Index offset, Index period, Index blocks) const {
        const std::uint32_t *cut = &sums_[offset];
        for (Index k = 1; k < blocks; k++)
            if (cut[(k + 1) * period] - cut[k * period] != cut[period] - cut[0]) return false;
        return true;
    }

    // Finds the runs with the vector of the block at `block`, whose first block lies between there
    // and the place where that vector stops recurring. The sweep starts two periods early, to see
    // the anchored runs that could contain them.
    void sweep_from(Index block, Index period) {
        sweep_.load(block, period);
        pacer_.step(period);
        // A run holds only the letters of its vector, so this is the same as cutting the word.
        for (const Letter letter : sweep_.letters())
            if (is_break(letter)) return;
        const auto is_ours = [&](const Anchor &anchor) {
            return anchor.first_block >= block && anchor.start < to_;
        };
        Index open = 0, last_block_end = block + period;
        const auto ended = [&](const Anchor &anchor, Index end) {
            if (anchor.blocks == 0) return;
            open -= is_ours(anchor);
            if (anchor.blocks > 1 && anchor.start < to_)
                keep_if_maximal(
                    {anchor.start, end, period, anchor.first_block - anchor.start, anchor.blocks});
        };
        maximal_.clear();
        sweep_.begin(std::max<Index>(0, block - 2 * period));
        while (!sweep_.at_end() &&
               (open || sweep_.place() < std::min(last_block_end + period, to_ + 2 * period))) {
            pacer_.step(4);
            const Anchor &anchor = sweep_.step(ended);
            if (anchor.blocks == 0) continue;
            open += anchor.blocks == 1 && is_ours(anchor);
            const Index start = sweep_.place() - period;
            if (start < block || start >= to_ + period) continue;
            swept_[start - from_] = 1;
            last_block_end = sweep_.place();
        }
        sweep_.finish(ended);
        const Index marks_end = last_block_end - period + 1 - from_;
        if (marked_.empty() || marked_.back().second < block - from_)
            marked_.push_back({block - from_, 0});
        marked_.back().second = std::max(marked_.back().second, marks_end);
        for (const Run &run : maximal_)
            if (run.start + run.head >= block && is_wanted(run)) add(run);
    }

    // Anchored runs come in order of their ends; maximal_ keeps those inside no other.
    void keep_if_maximal(const Run &run) {
        if (!maximal_.empty() && maximal_.back().end == run.end) {
            const Run &rival = maximal_.back();
            if (std::tuple(rival.start, -rival.blocks, rival.head) <
                std::tuple(run.start, -run.blocks, run.head))
                return;
        }
        while (!maximal_.empty() && maximal_.back().start >= run.start) maximal_.pop_back();
        maximal_.push_back(run);
    }

    bool is_wanted(const Run &run) {
        return from_ <= run.start && run.start < to_ && run.blocks >= filter_.min_blocks &&
               run.end - run.start >= filter_.min_length &&
               (!filter_.primitive || is_primitive(run, sweep_, pacer_));
    }

    void add(const Run &run) {
        runs_.push_back(run);
        if (static_cast<Index>(runs_.size()) <= capacity_) return;
        const auto middle = runs_.begin() + static_cast<Index>(runs_.size() / 2);
        std::nth_element(runs_.begin(), middle, runs_.end());
        to_ = middle->start + 1;
        runs_.erase(
            std::remove_if(middle, runs_.end(), [&](const Run &r) { return r.start >= to_; }),
            runs_.end());
        // Runs that share one start cannot be split between tiles.
        capacity_ = std::max(capacity_, static_cast<Index>(runs_.size()) * 3 / 2);
    }

    Word<Letter> word_;
    const RunFilter &filter_;
    Index from_, to_, capacity_;
    Control &control_;
    Pacer pacer_;
    AnchorSweep<Letter> sweep_;
    std::vector<std::uint32_t> sums_; // of the weights from from_ on
    std::vector<Byte> low_sums_;      // the same modulo 256
    std::vector<Byte> swept_;         // the blocks of this period that a sweep has settled
    Stretches marked_;                // where swept_ is not all 0
    std::vector<Run> maximal_, runs_;
};

} // namespace parikh
