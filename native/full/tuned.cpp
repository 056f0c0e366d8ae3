// Tries the divisors of n in ascending order, each by the cheapest test that settles it:
//
//  1. A multiple of a period is a period.
//  2. Once the word's vector is known, a period is a multiple of the paper's s.
//  3. Once a period is known, a cut is checked within the block that it falls in.
//  4. Blocks with different sums are no anagrams.
//  5. Else the blocks are compared, first where the last candidate failed.
//
// When the comparisons have cost about as much as QLFAP would, QLFAP takes over, which keeps the
// bound of O(n log log n).
#include "full/tuned.hpp"

#include "core/blocks.hpp"
#include "core/lanes.hpp"
#include "full/block_sums.hpp"

namespace parikh {
namespace {

class Search {
  public:
    Search(Word<Byte> word, Control &control)
        : word_(word), n_(word.length), control_(control), sums_(word, control) {}

    std::vector<Index> periods(const std::vector<Index> &divisors) {
        std::vector<Index> periods;
        periods.reserve(divisors.size());
        for (const Index d : divisors) {
            const auto divides = [d](Index period) { return d % period == 0; };
            if (d == n_ || std::any_of(minimal_.begin(), minimal_.end(), divides)) {
                periods.push_back(d);
            } else if (unit_ == 1 || d % unit_ == 0) {
                if (!vector_.empty() && work_ > budget()) return qlfap(word_, vector_, control_);
                if (!is_period(d)) continue;
                periods.push_back(d);
                minimal_.push_back(d);
            }
        }
        return periods;
    }

  private:
    // In letters compared. Lanes make a comparison several times cheaper than counting.
    Index budget() const { return (sigma_ <= 32 ? 6 : 2) * n_ + 4096; }

    bool is_period(Index period) {
        if (!minimal_.empty() && period >= 16 * minimal_[0]) return cuts_are_scaled(period);
        if (!sums_agree(period) || differs_at_last_failure(period)) return false;
        const Index matched = first_mismatch(word_, period, control_);
        work_ += matched + period;
        if (matched < n_ && matched >= failure_end_) {
            failure_ = matched;
            failure_end_ = matched + period;
        }
        if (vector_.empty() && (matched == n_ || work_ > n_ / 2 + 1024))
            learn_vector(period, matched);
        return matched == n_;
    }

    // The last few blocks, or all when they are long enough to be nearly free.
    bool sums_agree(Index period) {
        const Index last = sums_.of(n_ - period, period);
        const auto differs = [&](Index start) { return sums_.of(start, period) != last; };
        const Index lowest =
            period >= 8 * sums_.long_block() ? 0 : std::max<Index>(0, n_ - 16 * period);
        for (Index start = n_ - 2 * period; start >= lowest; start -= period)
            if (differs(start)) return false;
        return !any_block_at_last_failure(period, differs);
    }

    bool differs_at_last_failure(Index period) {
        if (failure_ < 8 * period) return false;
        const Vector first = parikh_vector(word_.factor(0, period), control_);
        return any_block_at_last_failure(period, [&](Index start) {
            work_ += 2 * period;
            return parikh_vector(word_.factor(start, start + period), control_) != first;
        });
    }

    // Candidates only grow, so at most two blocks overlap the one that failed.
    template <class Test> bool any_block_at_last_failure(Index period, Test test) const {
        if (!failure_) return false;
        for (Index start = failure_ / period * period; start < failure_end_; start += period)
            if (test(start)) return true;
        return false;
    }

    // Calls found(letter, count) for each letter of a factor; a short one skips the absent letters.
    template <class Found> void count_letters(Index start, Index end, Found found) {
        if (end - start <= 256) {
            const ByteVector vector(word_.letters + start, end - start);
            for (int k = 0; k < vector.size; k++)
                found(vector.letters[k], Index{vector.count[vector.letters[k]]});
        } else {
            const Vector vector = parikh_vector(word_.factor(start, end), control_);
            for (const Code letter : support(vector)) found(letter, vector[letter]);
        }
    }

    // The blocks that matched need not be counted again.
    void learn_vector(Index period, Index matched) {
        vector_.resize(256);
        const Index blocks = matched / period;
        Index block_gcd = 0;
        count_letters(0, period, [&](Code letter, Index count) {
            vector_[letter] = count * blocks;
            if (block_gcd != 1) block_gcd = std::gcd(block_gcd, count);
            sigma_++;
        });
        if (matched < n_)
            count_letters(matched, n_, [&](Code letter, Index count) { vector_[letter] += count; });
        gcd_ = matched < n_ ? gcd_of(vector_) : block_gcd * blocks;
        unit_ = n_ / gcd_;
    }

    // The known period's cuts are scaled, so only the letters since the last of them matter.
    bool cuts_are_scaled(Index period) {
        Pacer pacer(control_);
        bool scaled = true;
        for (Index cut = period; scaled && cut < n_; cut += period) {
            const Index rest = cut % minimal_[0], units = rest / unit_;
            if (rest == 0) continue;
            count_letters(cut - rest, cut, [&](Code letter, Index count) {
                scaled &= count == vector_[letter] / gcd_ * units;
            });
            work_ += rest + 256;
            pacer.step(rest + 256);
        }
        return scaled;
    }

    Word<Byte> word_;
    Index n_;
    Control &control_;
    BlockSums sums_;
    std::vector<Index> minimal_; // the periods that no other divides
    Vector vector_;              // the word's; empty until it is learnt
    Index sigma_ = 0, gcd_ = 0, unit_ = 1;
    Index failure_ = 0, failure_end_ = 0; // the furthest block that has failed
    Index work_ = 0;
};

} // namespace

std::vector<Index> tuned_periods(Word<Byte> word, const std::vector<Index> &divisors,
                                 Control &control) {
    return Search(word, control).periods(divisors);
}

} // namespace parikh
