// Regular periods: those with a tail but no head. This is the question that the paper leaves open.
#pragma once

#include <vector>

#include "core/control.hpp"

namespace parikh {

// The regular periods as maximal ranges, flattened: start, stop, start, stop, ...
// With `only_smallest` it stops at the first period. O(n log log n) time over a fixed alphabet.
template <class Letter>
std::vector<Index> regular_periods(Word<Letter>, bool only_smallest, Control &);

} // namespace parikh
