// Numbers the distinct items of any array 0, 1, 2, ... so that the core can read it as a word.
#pragma once

#include <vector>

#include "core/control.hpp"
#include "core/table.hpp"

namespace parikh {

struct RankedWord {
    Table<Byte> bytes;               // the word, if it has at most 256 distinct letters
    Table<Code> codes;               // the word otherwise
    std::vector<Index> first_places; // where each letter first occurs
};

// Items of 1, 2, 4 or 8 bytes are compared by their bits, so sign and byte order do not matter.
RankedWord rank_letters(const Byte *items, Index count, Index item_size, Index stride, Control &);

} // namespace parikh
