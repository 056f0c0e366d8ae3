// Full periods near the speed of memory: algorithm="auto".
#pragma once

#include "full/qlfap.hpp"

namespace parikh {

// `divisors` are those of the word's length, ascending.
std::vector<Index> tuned_periods(Word<Byte>, const std::vector<Index> &divisors, Control &);

} // namespace parikh
