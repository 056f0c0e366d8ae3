#include "core/blocks.hpp"

#include "core/lanes.hpp"
#include "core/thresholds.hpp"

namespace parikh {
namespace {

// Compares blocks with the word's first, by the cheapest method that its vector allows.
class BlockMatcher {
  public:
    BlockMatcher(Word<Byte> word, Index period)
        : word_(word), period_(period), first_(word.letters, period) {
        method_ = choose_method();
    }

    // The first block in [from, to) that differs, or `to`. Both are multiples of the period.
    Index mismatch(Index from, Index to) const {
        // Kernels that take the letters group by group get a cached tile at a time.
        const Index tile = std::max<Index>(65536 / period_, 64) / 4 * 4 * period_;
        for (; from < to; from += tile) {
            const Index stop = std::min(to, from + tile), found = mismatch_in_tile(from, stop);
            if (found < stop) return found;
        }
        return to;
    }

  private:
    enum class Method { letters, one_letter, packed, paired, counted };

    Method choose_method() {
        if (first_.size == 1) return Method::one_letter;
        const bool many_blocks = word_.length >= 16 * period_;
        // A paired lane holds two letters, and costs a little more than a packed one.
        if (many_blocks && lanes_.lay_out(first_, Lanes::packed) &&
            (period_ < 64 || 8 * lanes_.size() <= 5 * (first_.size + 1)))
            return Method::packed;
        if (period_ < 64 || !lanes_.lay_out(first_, Lanes::pairs)) return Method::letters;
        return many_blocks && period_ <= longest_paired_block ? Method::paired : Method::counted;
    }

    Index mismatch_in_tile(Index from, Index to) const {
        const Byte *const letters = word_.letters + from;
        // The kernels read whole slots, so they may need a few letters past the last block.
        const Index readable = std::min(to + std::min<Index>(7, period_ - 1), word_.length) - from;
        switch (method_) {
        case Method::one_letter:
            return from +
                   backend().span(letters, to - from, word_[0], word_[0]) / period_ * period_;
        case Method::packed:
            return by_letters(from + lanes_.match_blocks(letters, readable, period_), to);
        case Method::paired:
            return by_counts(from + lanes_.match_pairs(letters, readable, period_), to);
        case Method::counted: return by_counts(from, to);
        default: return by_letters(from, to);
        }
    }

    Index by_counts(Index from, Index to) const {
        for (; from < to; from += period_) {
            Index differs = 0;
            lanes_.count(word_.letters + from, period_, [&](Byte letter, Index count) {
                differs |= count ^ first_.count[letter];
            });
            if (differs) break;
        }
        return from;
    }

    Index by_letters(Index from, Index to) const {
        if (from == to) return to;
        // Counts run on from block to block, which spares clearing them.
        std::array<std::uint32_t, 256> seen{};
        for (std::uint32_t blocks = 1; from < to; from += period_, blocks++) {
            const Byte *block = word_.letters + from;
            for (Index i = 0; i < period_; i++) seen[block[i]]++;
            for (int k = 0; k < first_.size; k++)
                if (seen[first_.letters[k]] != blocks * first_.count[first_.letters[k]])
                    return from;
        }
        return to;
    }

    Word<Byte> word_;
    Index period_;
    ByteVector first_;
    Lanes lanes_;
    Method method_;
};

Index mismatch_of_long_blocks(Word<Byte> word, Index period, Control &control) {
    const Vector first = parikh_vector(word.factor(0, period), control);
    Index start = period;
    for (; start < word.length; start += period) {
        if (parikh_vector(word.factor(start, start + period), control) != first) break;
        control.check();
    }
    return start;
}

} // namespace

Index first_mismatch(Word<Byte> word, Index period, Control &control) {
    word.length -= word.length % period;
    if (period >= 2 * thresholds.task) return mismatch_of_long_blocks(word, period, control);
    const BlockMatcher matcher(word, period);
    const Index task = (thresholds.task + period - 1) / period * period;
    // Most candidates fail at once, so threads start only after a first stretch has passed.
    const Index alone =
        word.length <= 4 * task ? word.length : std::max(period, task / period / 8 * period);
    const Index early = matcher.mismatch(period, alone);
    if (early < alone || alone == word.length) return early;

    std::atomic<Index> first{word.length};
    control.parallel((word.length - alone + task - 1) / task, [&](Index k) {
        const Index from = alone + k * task, to = std::min(word.length, from + task);
        if (from > first) return;
        const Index found = matcher.mismatch(from, to);
        if (found == to) return;
        for (Index best = first; found < best && !first.compare_exchange_weak(best, found);) {}
    });
    return first;
}

} // namespace parikh
