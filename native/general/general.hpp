// General periods: those with head and tail.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "general/single_block.hpp"

namespace parikh {

struct Period {
    Index head = 0, length = 0; // length 0 stands for none
};

// One search of one word's periods up to a length. Use one of its methods, and next() repeatedly.
class GeneralPeriods {
  public:
    template <class Letter> GeneralPeriods(Word<Letter>, Index max_period, Control &);

    // The next period length that has any heads, and those heads, ascending. 0 when none is left.
    Index next(std::vector<Index> &heads, Control &);

    Period smallest(Control &);

    struct Census {
        __extension__ unsigned __int128 count = 0; // up to n^2 / 4
        Period smallest;
    };
    Census census(Control &);

    // The number of periods in each square of `side` lengths by `side` heads. A row holds the
    // lengths from row * side + 1 on, and has `columns` squares.
    std::vector<Index> density(Index side, Index columns, Control &);

  private:
    const SingleBlockPeriods &single(Control &);
    Period smallest_single(Control &);
    Index longest(Index head) const { return std::min(n_ - head, max_period_); }

    Index n_, max_period_;
    std::function<Index(std::vector<Index> &, Control &)> next_many_;
    std::function<SingleBlockPeriods(Control &)> find_single_;
    std::optional<SingleBlockPeriods> single_;

    // The state of next().
    Index length_ = 0, many_length_ = 0, first_single_ = 0;
    std::vector<Index> many_heads_;
};

} // namespace parikh
