// General periods with one block only, which are nearly all the periods of most words.
#pragma once

#include "core/table.hpp"
#include "core/vector.hpp"

namespace parikh {

// With head h, the periods that have one block are those from shortest(h) to n - h: a longer block
// contains more, and leaves a shorter tail. The block's least end never moves left as h grows, so
// one sweep finds it for every head, in O(n) time whatever the alphabet.
class SingleBlockPeriods {
  public:
    template <class Letter>
    SingleBlockPeriods(Word<Letter> word, Control &control) : shortest_((word.length + 1) / 2) {
        const Index n = word.length;
        // By how much the block's count of each letter exceeds the head's, and the tail's.
        Vector over_head(word.alphabet), over_tail = parikh_vector(word, control);
        Index deficits = static_cast<Index>(support(over_tail).size());
        for (Index &count : over_tail) count = -count;
        const auto change = [&deficits](Index &excess, Index by) {
            deficits += (excess + by < 0) - (excess < 0);
            excess += by;
        };
        Pacer pacer(control);
        for (Index end = 0; 2 * heads_ < n; heads_++, pacer.step()) {
            const Index h = heads_, least_end = std::max(2 * h, (n + h) / 2) + 1;
            for (; end < n && (deficits || end < least_end); end++, pacer.step()) {
                change(over_head[word[end]], 1);
                change(over_tail[word[end]], 2);
            }
            if (deficits) break;
            shortest_[h] = end - h;
            change(over_head[word[h]], -2);
            change(over_tail[word[h]], -1);
        }
    }

    Index heads() const { return heads_; } // each head below this has such a period
    Index shortest(Index head) const { return shortest_[head]; }

  private:
    Table<Index> shortest_;
    Index heads_ = 0;
};

} // namespace parikh
