// General periods with two blocks or more.
//
// The first two blocks of (h, p) match when P(h + 2p) - 2 P(h + p) + P(h) = 0, and a step in h or
// p changes the norm of that by at most 4. So one look at the centre of a square of the (h, p)
// plane can rule out all of it. Squares that survive are quartered, a band of periods at a time,
// which gives the periods in order. Where nothing is ruled out, each period p costs p heads times
// n / p blocks: O(n^2) in all.
#pragma once

#include <vector>

#include "core/control.hpp"

namespace parikh {

template <class Factors> class ManyBlockPeriods {
    using Term = typename Factors::Term;

  public:
    ManyBlockPeriods(Factors factors, Index n, Index min_period, Index max_period)
        : factors_(std::move(factors)), n_(n), min_period_(min_period),
          max_period_(std::min(max_period, n / 2)) {
        Index side = 1;
        while (side <= max_period_) side *= 2;
        if (min_period_ <= max_period_) bands_.push_back({0, std::max<Index>(side, 2), {0}});
    }

    // Finds the next period that has any heads, and those heads, ascending. 0 when none is left.
    Index next(std::vector<Index> &heads, Control &control) {
        Pacer pacer(control);
        while (!bands_.empty()) {
            Band &band = bands_.back();
            const Index side = band.side / 2, period = band.period + band.halves_done++ * side;
            control.report(static_cast<double>(period) / static_cast<double>(max_period_));
            heads.clear();
            if (period + side > min_period_ && period <= max_period_) {
                const Index last_head = std::min(period + side - 2, n_ - 2 * period);
                for (const Index corner : band.corners)
                    for (Index h = corner; h <= std::min(corner + side, last_head); h += side) {
                        pacer.step(factors_.cost());
                        if (side == 1 ? is_period(h, period, pacer) : may_match(h, period, side))
                            heads.push_back(h);
                    }
            }
            if (band.halves_done == 2) bands_.pop_back();
            if (heads.empty()) continue;
            if (side == 1) return period;
            bands_.push_back({period, side, heads});
        }
        return 0;
    }

  private:
    // The squares that survive among the periods [period, period + side), by their least heads.
    struct Band {
        Index period, side;
        std::vector<Index> corners;
        int halves_done = 0;
    };

    // Stopping prefixes at the word's end keeps the bound on a step.
    Index difference(Index h, Index p) {
        return factors_.norm(Term{1, std::min(h + 2 * p, n_)}, Term{-2, std::min(h + p, n_)},
                             Term{1, std::min(h, n_)});
    }

    bool may_match(Index h, Index p, Index side) {
        return difference(h + side / 2, p + side / 2) <= 4 * side;
    }

    bool is_period(Index h, Index p, Pacer &pacer) {
        Index start = h;
        for (; start + 2 * p <= n_; start += p, pacer.step(factors_.cost()))
            if (difference(start, p)) return false;
        return factors_.contained(0, h, h, h + p) && factors_.contained(start + p, n_, h, h + p);
    }

    Factors factors_;
    Index n_, min_period_, max_period_;
    std::vector<Band> bands_;
};

} // namespace parikh
