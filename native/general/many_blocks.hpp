// General periods with two blocks or more. Each starts with a square, so the sieve of squares finds
// the candidates. Where it rules nothing out, a period p costs p heads times n / p blocks: O(n^2)
// in all.
#pragma once

#include "core/squares.hpp"

namespace parikh {

template <class Factors> class ManyBlockPeriods {
  public:
    ManyBlockPeriods(Factors factors, Index n, Index min_period, Index max_period)
        : factors_(std::move(factors)), squares_(factors_, n, min_period, max_period, 1), n_(n),
          max_period_(std::min(max_period, n / 2)) {}
    ManyBlockPeriods(const ManyBlockPeriods &) = delete;

    // Finds the next period that has any heads, and those heads, ascending. 0 when none is left.
    Index next(std::vector<Index> &heads, Control &control) {
        Pacer pacer(control);
        const auto last_head = [&](Index period, Index side) {
            control.report(static_cast<double>(period) / static_cast<double>(max_period_));
            return period + side - 2;
        };
        for (Index p; (p = squares_.next(heads, pacer, last_head)) >= 0;) {
            for (Index &middle : heads) middle -= p;
            const auto fails = [&](Index h) { return !is_period(h, p, pacer); };
            heads.erase(std::remove_if(heads.begin(), heads.end(), fails), heads.end());
            if (!heads.empty()) return p;
        }
        return 0;
    }

  private:
    bool is_period(Index h, Index p, Pacer &pacer) {
        Index start = h + p;
        for (; start + 2 * p <= n_; start += p, pacer.step(factors_.cost()))
            if (squares_.difference(start + p, p)) return false;
        pacer.step(factors_.cost());
        return factors_.contained(0, h, h, h + p) && factors_.contained(start + p, n_, h, h + p);
    }

    Factors factors_;
    SquareSieve<Factors> squares_;
    Index n_, max_period_;
};

} // namespace parikh
