// Whether a run's blocks lie inside a run of smaller period and proportional vector.
#pragma once

#include "runs/anchors.hpp"
#include "runs/runs.hpp"

namespace parikh {

// Whether [from, to) lies inside an anchored run of the sweep that has just begun, a period
// earlier.
template <class Letter>
bool is_covered(Index from, Index to, Index period, AnchorSweep<Letter> &sweep, Pacer &pacer) {
    bool covered = false;
    Index open = 1; // anchors that start at or before `from`
    const auto ended = [&](const Anchor &anchor, Index end) {
        open -= anchor.start <= from;
        covered |= anchor.start <= from && end >= to && anchor.blocks > 1;
    };
    while (open && !sweep.at_end() && sweep.place() < to + period) {
        pacer.step(4);
        const Anchor &anchor = sweep.step(ended);
        open += anchor.blocks == 0 && anchor.start <= from;
    }
    sweep.finish(ended);
    return covered;
}

// The sweep must have the run's vector loaded. Anchored runs suffice, since each lies inside a run.
template <class Letter>
bool is_primitive(const Run &run, AnchorSweep<Letter> &sweep, Pacer &pacer) {
    const Index gcd = gcd_of(sweep.counts());
    const Index from = run.start + run.head, to = from + run.blocks * run.period;
    for (Index units = 1; units < gcd; units++) {
        const Index period = run.period / gcd * units;
        sweep.begin(std::max<Index>(0, from - period), units, gcd);
        if (is_covered(from, to, period, sweep, pacer)) return false;
    }
    return true;
}

} // namespace parikh
