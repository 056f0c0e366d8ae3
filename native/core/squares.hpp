// Rules out most places where an Abelian square, two adjacent anagrams, could start.
//
// The blocks of p letters at x match when P(x + 2p) - 2 P(x + p) + P(x) = 0, and a step in x or p
// changes the norm of that by at most 4. So one look at the centre of a cell of the (x, p) plane
// can rule out all of it. Cells that survive are quartered, a band of periods at a time, which
// gives the periods in order.
#pragma once

#include <vector>

#include "core/control.hpp"

namespace parikh {

template <class Factors> class SquareSieve {
    using Term = typename Factors::Term;

  public:
    // Cells are quartered down to the side `leaf`, a power of two. At side 1 they are the squares.
    SquareSieve(Factors &factors, Index n, Index min_period, Index max_period, Index leaf)
        : factors_(factors), n_(n), min_period_(min_period),
          max_period_(std::min(max_period, n / 2)), leaf_(leaf) {
        Index side = 2 * leaf;
        while (side <= n) side *= 2;
        if (min_period_ <= max_period_) bands_.push_back({0, side, {0}});
    }

    // Finds the next band of `leaf` periods in which any cells survive, and the cells' least
    // starts, ascending. Returns the band's least period, or -1 at the end. Only the starts up to
    // last_start(period, side) are of interest among the periods [period, period + side).
    template <class Last> Index next(std::vector<Index> &corners, Pacer &pacer, Last last_start) {
        while (!bands_.empty()) {
            Band &band = bands_.back();
            const Index side = band.side / 2, period = band.period + band.halves_done++ * side;
            corners.clear();
            if (period + side > min_period_ && period <= max_period_) {
                const Index last = std::min(last_start(period, side), n_ - 2 * period);
                for (const Index corner : band.corners)
                    for (Index x = corner; x <= std::min(corner + side, last); x += side) {
                        pacer.step(factors_.cost());
                        if (difference(x + side / 2, period + side / 2) <= 8 * (side / 2))
                            corners.push_back(x);
                    }
            }
            if (band.halves_done == 2) bands_.pop_back();
            if (corners.empty()) continue;
            if (side == leaf_) return period;
            bands_.push_back({period, side, corners});
        }
        return -1;
    }

    // 0 at a square. Stopping prefixes at the word's end keeps the bound on a step.
    Index difference(Index x, Index p) {
        return factors_.norm(Term{1, std::min(x + 2 * p, n_)}, Term{-2, std::min(x + p, n_)},
                             Term{1, std::min(x, n_)});
    }

  private:
    // The cells that survive among the periods [period, period + side).
    struct Band {
        Index period, side;
        std::vector<Index> corners;
        int halves_done = 0;
    };

    Factors &factors_;
    Index n_, min_period_, max_period_, leaf_;
    std::vector<Band> bands_;
};

} // namespace parikh
