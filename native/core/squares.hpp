// Rules out most places where an Abelian square, two adjacent anagrams, could lie.
//
// The blocks of p letters that meet at m match when P(m + p) - 2 P(m) + P(m - p) = 0. A step in m
// changes the norm of that by at most 4, and a step in p by at most 2. So one look at the centre of
// a cell of the (m, p) plane can rule out all of it. Cells that survive are quartered, a band of
// periods at a time, which gives the periods in order.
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

    // Finds the next band of `leaf` periods in which any cells survive, and each cell's least m,
    // ascending. Returns the band's least period, or -1 at the end. Among the periods
    // [period, period + side), only squares that start by last_start(period, side) are of interest.
    template <class Last> Index next(std::vector<Index> &corners, Pacer &pacer, Last last_start) {
        while (!bands_.empty()) {
            Band &band = bands_.back();
            const Index side = band.side / 2, period = band.period + band.halves_done++ * side;
            corners.clear();
            if (period + side > min_period_ && period <= max_period_) {
                const Index last =
                    std::min(last_start(period, side) + period + side - 1, n_ - period);
                corners.resize(2 * band.corners.size());
                std::size_t kept = 0;
                for (const Index corner : band.corners) {
                    // With no branch on the outcome, the cache misses of many cells overlap.
                    for (Index m = std::max(corner, period); m <= std::min(corner + side, last);
                         m += side) {
                        corners[kept] = m;
                        kept += difference(m + side / 2, period + side / 2) <= 6 * (side / 2);
                    }
                    pacer.step(2 * factors_.cost());
                }
                corners.resize(kept);
            }
            if (band.halves_done == 2) bands_.pop_back();
            if (corners.empty()) continue;
            if (side == leaf_) return period;
            bands_.push_back({period, side, corners});
        }
        return -1;
    }

    // 0 at a square. Stopping prefixes at the word's ends keeps the bounds on a step.
    Index difference(Index m, Index p) {
        return factors_.norm(Term{1, std::min(m + p, n_)}, Term{-2, std::min(m, n_)},
                             Term{1, std::clamp<Index>(m - p, 0, n_)});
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
