// Constant-time gcd queries after O(n) preparation (Kociumaka, Radoszewski and Rytter, 2013).
#pragma once

#include "core/control.hpp"
#include "core/table.hpp"

namespace parikh {

class GcdTable {
  public:
    GcdTable(std::uint32_t limit, Control &);

    // Needs 1 <= x <= limit.
    std::uint32_t gcd(std::uint32_t x, std::uint32_t y) const {
        const Split split = splits_[x];
        std::uint32_t gcd = 1;
        for (const std::uint32_t factor :
             {std::uint32_t{split.least}, std::uint32_t{split.middle}, split.largest}) {
            if (factor == 1) continue;
            const std::uint32_t rest = y % factor;
            const std::uint32_t common = factor <= root_
                                             ? small_[Index{factor} * (root_ + 1) + rest]
                                         : rest ? 1
                                                : factor;
            y /= common;
            gcd *= common;
        }
        return gcd;
    }

  private:
    // Three factors of a number, each prime or at most sqrt(limit).
    struct Split {
        std::uint16_t least, middle;
        std::uint32_t largest;
    };
    std::uint32_t root_;
    Table<Split> splits_;
    Table<std::uint16_t> small_; // the gcd of each pair up to root_
};

} // namespace parikh
