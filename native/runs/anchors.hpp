// All the anchored runs of one Parikh vector V, in one sweep from left to right.
//
// The sweep keeps the longest factor that ends at its place and is contained in V. Every cut
// inside that factor is an *anchor*: a head, zero or more blocks, and a tail so far. When the
// factor is a whole block, the anchor at its left moves to its right. Any other anchor that the
// factor leaves behind has ended. Each letter costs O(1) amortized time, whatever the alphabet.
#pragma once

#include <vector>

#include "core/vector.hpp"

namespace parikh {

struct Anchor {
    Index start;       // of the head
    Index first_block; // where the head ends
    Index blocks;
};

template <class Letter> class AnchorSweep {
  public:
    explicit AnchorSweep(Word<Letter> word) : word_(word), room_(word.alphabet) {}

    // Sets V to the vector of a block.
    void load(Index block, Index period) {
        for (const Letter letter : letters_) room_[letter] = 0;
        letters_.clear();
        for (Index i = block; i < block + period; i++)
            if (const Letter letter = word_[i]; room_[letter]++ == 0) letters_.push_back(letter);
        counts_.clear();
        for (const Letter letter : letters_) counts_.push_back(room_[letter]);
    }
    const std::vector<Letter> &letters() const { return letters_; }
    const Vector &counts() const { return counts_; }

    // Begins a sweep at `from`, for V * numerator / denominator. The word seems to start there.
    void begin(Index from, Index numerator = 1, Index denominator = 1) {
        period_ = 0;
        for (std::size_t k = 0; k < letters_.size(); k++)
            period_ += room_[letters_[k]] =
                denominator == 1 ? counts_[k] : counts_[k] / denominator * numerator;
        std::size_t size = 2;
        while (static_cast<Index>(size) <= period_ + 1) size *= 2;
        if (ring_.size() < size) ring_.resize(size);
        ring_mask_ = static_cast<Index>(size) - 1;
        left_ = place_ = first_anchor_ = from;
        at(from) = {from, from, 0};
    }

    Index place() const { return place_; }
    bool at_end() const { return place_ == word_.length; }

    // Reads one letter, and calls ended(anchor, end) for each anchor that cannot take it. Returns
    // the anchor at the new place; it has blocks if the letter completed one.
    template <class Ended> const Anchor &step(Ended ended) {
        Index &room = room_[word_[place_]];
        for (room--; room < 0 && left_ <= place_; left_++) room_[word_[left_]]++;
        for (; first_anchor_ < left_ && first_anchor_ <= place_; first_anchor_++)
            ended(at(first_anchor_), place_);
        Anchor &anchor = at(++place_);
        if (place_ - left_ == period_) {
            anchor = at(first_anchor_++);
            anchor.blocks++;
        } else {
            anchor = {left_, place_, 0};
        }
        return anchor;
    }

    // Ends the anchors that are left, as if the word stopped here.
    template <class Ended> void finish(Ended ended) {
        for (; first_anchor_ <= place_; first_anchor_++) ended(at(first_anchor_), place_);
    }

  private:
    Anchor &at(Index cut) { return ring_[cut & ring_mask_]; }

    Word<Letter> word_;
    std::vector<Letter> letters_;
    Vector counts_;
    Vector room_; // V less the vector of [left_, place_)
    std::vector<Anchor> ring_;
    Index ring_mask_ = 0, period_ = 0, left_ = 0, place_ = 0, first_anchor_ = 0;
};

} // namespace parikh
