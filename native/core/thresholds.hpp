// The sizes at which the core changes method. Tests shrink them, so that short words reach the
// code meant for long ones. No answer depends on them.
#pragma once

#include "core/word.hpp"

namespace parikh {

struct Thresholds {
    Index task = 1 << 20;           // letters that a thread takes at a time
    Index run_tile = 1 << 16;       // starts of runs that are searched at a time
    Index run_capacity = 1 << 14;   // runs that one tile may hold
    Index sieved_periods = 1 << 12; // a search for runs over this many periods sieves squares first
};

inline Thresholds thresholds;

} // namespace parikh
