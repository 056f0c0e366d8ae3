// P(i), the Parikh vector of any prefix, in O(sigma) time and a few bytes a letter.
//
// Both tables number only the letters that occur, and share one interface: zero() makes a vector,
// and add(v, k, i) adds k * P(i) to it.
#pragma once

#include <array>
#include <cstring>

#include "core/table.hpp"
#include "core/vector.hpp"

namespace parikh {

inline std::vector<Code> ranks_in_support(const Vector &vector) {
    std::vector<Code> ranks(vector.size());
    Code next = 0;
    for (std::size_t letter = 0; letter < vector.size(); letter++)
        if (vector[letter]) ranks[letter] = next++;
    return ranks;
}

// Up to four letters: full counts every 64 places, and one byte a letter for the rest.
class NarrowPrefixes {
  public:
    using Counts = std::array<Index, 4>;

    template <class Letter>
    NarrowPrefixes(Word<Letter> word, const Vector &vector, Control &control)
        : bases_(word.length / row + 1), offsets_(word.length + 1) {
        std::vector<std::uint32_t> weights = ranks_in_support(vector);
        for (std::uint32_t &weight : weights) weight = 1u << 8 * weight;
        Counts counts{};
        Pacer pacer(control);
        for (Index start = 0; start <= word.length; start += row) {
            bases_[start / row] = counts;
            const Index last = std::min(word.length, start + row - 1);
            std::uint32_t offset = 0;
            for (Index i = start; i < last; i++) offsets_[i + 1] = offset += weights[word[i]];
            if (last == word.length) break;
            for (int a = 0; a < 4; a++)
                counts[a] += field(offset, a) + field(weights[word[last]], a);
            pacer.step(row);
        }
    }

    Counts zero() const { return {}; }
    void add(Counts &counts, Index times, Index i) const {
        const Counts &base = bases_[static_cast<std::uint64_t>(i) / row];
        // The sieve of squares mostly asks at whole rows, and so stays out of the larger table.
        const std::uint32_t offset = offsets_[i & (row - 1) ? i : 0];
        for (int a = 0; a < 4; a++) counts[a] += times * (base[a] + field(offset, a));
    }

  private:
    static constexpr Index row = 64;
    static Index field(std::uint32_t offset, int a) { return offset >> 8 * a & 255; }

    Table<Counts> bases_;
    Table<std::uint32_t> offsets_;
};

// Any alphabet: full counts at least sigma / 2 places apart, which is at most 16 bytes a letter.
template <class Letter> class WidePrefixes {
  public:
    using Counts = Vector;

    WidePrefixes(Word<Letter> word, const Vector &vector, Control &control)
        : word_(word), ranks_(ranks_in_support(vector)),
          sigma_(static_cast<Index>(support(vector).size())) {
        while ((Index{2} << shift_) < sigma_) shift_++;
        rows_ = Table<Index>(((word.length >> shift_) + 1) * sigma_);
        Pacer pacer(control);
        for (Index row = 1; row <= word.length >> shift_; row++) {
            Index *counts = &rows_[row * sigma_];
            std::copy_n(counts - sigma_, sigma_, counts);
            for (Index i = (row - 1) << shift_; i < row << shift_; i++) counts[ranks_[word[i]]]++;
            pacer.step(sigma_);
        }
    }

    Counts zero() const { return Counts(sigma_); }
    void add(Counts &counts, Index times, Index i) const {
        const Index *row = &rows_[(i >> shift_) * sigma_];
        Index *const sum = counts.data();
        for (Index a = 0, sigma = sigma_; a < sigma; a++) sum[a] += times * row[a];
        for (Index k = i >> shift_ << shift_; k < i; k++) sum[ranks_[word_[k]]] += times;
    }

  private:
    Word<Letter> word_;
    std::vector<Code> ranks_;
    Index sigma_;
    int shift_ = 0;
    Table<Index> rows_;
};

// The questions about factors that periods ask, on either table.
template <class Prefixes> class Factors {
  public:
    struct Term {
        Index times, prefix;
    };

    template <class Letter>
    Factors(Word<Letter> word, const Vector &vector, Control &control)
        : prefixes_(word, vector, control), scratch_(prefixes_.zero()) {}

    // The cost of one question, in steps.
    Index cost() const { return 4 * static_cast<Index>(scratch_.size()); }

    // The L1 norm of the sum of times * P(prefix).
    template <class... Terms> Index norm(Terms... terms) {
        Index norm = 0;
        for (const Index count : sum(terms...)) norm += std::abs(count);
        return norm;
    }

    // Whether the factor [start, end) is contained in the factor [block, block_end).
    bool contained(Index start, Index end, Index block, Index block_end) {
        Index signs = 0;
        for (const Index count :
             sum(Term{1, block_end}, Term{-1, block}, Term{-1, end}, Term{1, start}))
            signs |= count;
        return signs >= 0;
    }

  private:
    template <class... Terms> const auto &sum(Terms... terms) {
        std::fill(scratch_.begin(), scratch_.end(), 0);
        (prefixes_.add(scratch_, terms.times, terms.prefix), ...);
        return scratch_;
    }

    Prefixes prefixes_;
    typename Prefixes::Counts scratch_;
};

// Calls use(factors, sigma) with the table that suits the word.
template <class Letter, class Use> auto with_factors(Word<Letter> word, Control &control, Use use) {
    const Vector vector = parikh_vector(word, control);
    const auto sigma = static_cast<Index>(support(vector).size());
    if (sigma <= 4) return use(Factors<NarrowPrefixes>(word, vector, control), sigma);
    return use(Factors<WidePrefixes<Letter>>(word, vector, control), sigma);
}

} // namespace parikh
