// Abelian runs, in order, with memory that does not grow with the word.
#pragma once

#include <tuple>
#include <vector>

#include "core/control.hpp"

namespace parikh {

struct Run {
    Index start, end, period, head, blocks;

    bool operator<(const Run &other) const {
        return std::tie(start, end, period, head, blocks) <
               std::tie(other.start, other.end, other.period, other.head, other.blocks);
    }
};

struct RunFilter {
    Index min_period, max_period, min_blocks, min_length;
    bool primitive;
    std::vector<Byte> is_break; // by letter; empty if the word is not to be cut
};

template <class Letter> class RunSearch {
  public:
    RunSearch(Word<Letter>, RunFilter);

    // The next runs; empty only when none is left.
    std::vector<Run> next(Control &);

  private:
    Word<Letter> word_;
    RunFilter filter_;
    Index searched_ = 0; // every run that starts before this has been returned
    Index tile_, longest_tile_, capacity_, tiles_per_thread_ = 1;
};

} // namespace parikh
