// A word as the core sees it: letters numbered from 0, in memory that someone else owns.
#pragma once

#include <cstdint>

namespace parikh {

using Index = std::int64_t; // lengths, positions and counts
using Byte = std::uint8_t;
using Code = std::uint32_t; // a letter of an alphabet too large for a byte

template <class Letter> struct Word {
    const Letter *letters;
    Index length;
    Index alphabet = 256; // every letter is below this; not all need occur

    Letter operator[](Index i) const { return letters[i]; }
    Word factor(Index start, Index end) const { return {letters + start, end - start, alphabet}; }
};

} // namespace parikh
