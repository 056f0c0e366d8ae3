// ComputeL and QLFAP, from Fici, Lecroq, Lefebvre, Prieur-Gaston and Smyth (arXiv:1510.00634).
// docs/algorithms.md lists where this departs from the printed pseudocode.
#pragma once

#include "core/divisors.hpp"
#include "core/table.hpp"
#include "core/vector.hpp"

namespace parikh {

struct ScaledFactorization {
    Index gcd;            // g: of the counts in the word's vector
    Index unit;           // s = n / g: every scaled factor's length is a multiple of it
    Index most_units;     // T: the longest irreducible scaled factor has s * T letters
    Table<Byte> is_start; // L: 1 where an irreducible scaled factor starts
};

// ComputeL. Needs a word that is not empty, and its vector. Takes O(n) time.
template <class Letter>
ScaledFactorization compute_l(Word<Letter> word, const Vector &vector, Control &control) {
    const Index n = word.length, g = gcd_of(vector), s = n / g;
    ScaledFactorization scaled{g, s, 0, Table<Byte>(n)};
    const std::vector<Code> letters = support(vector);
    const std::size_t sigma = letters.size();
    Vector unit_vector, counts(word.alphabet);
    for (const Code letter : letters) unit_vector.push_back(vector[letter] / g);

    Index *const count = counts.data();
    Byte *const is_start = scaled.is_start.data();
    const Code *const letter = letters.data();
    const Index *const unit_count = unit_vector.data();
    Index t = 0, most_units = 0;
    for (Index i = 0; i < n; control.check()) {
        for (const Index stop = std::min(n, i + Control::slice); i < stop;) {
            if (s > Control::slice)
                control.sliced(i, i + s, [word, count](Index from, Index to) {
                    for (Index k = from; k < to; k++) count[word[k]]++;
                });
            else
                for (Index k = i; k < i + s; k++) count[word[k]]++;
            i += s;
            t++;
            std::size_t j = 0;
            while (j < sigma && count[letter[j]] == t * unit_count[j]) j++;
            if (j < sigma) continue;
            is_start[i - t * s] = 1;
            most_units = std::max(most_units, t);
            for (j = 0; j < sigma; j++) count[letter[j]] = 0;
            t = 0;
        }
    }
    scaled.most_units = most_units;
    return scaled;
}

// QLFAP, given the word's vector. Takes O(n log log n) time and n bytes.
template <class Letter>
std::vector<Index> qlfap(Word<Letter> word, const Vector &vector, Control &control) {
    const Index n = word.length;
    if (n == 0) return {};
    if (gcd_of(vector) == 1) return {n};
    const ScaledFactorization scaled = compute_l(word, vector, control);
    const Byte *const is_start = scaled.is_start.data();
    std::vector<Index> periods;
    for (const Index d : divisors_of(scaled.gcd)) {
        if (d < scaled.most_units) continue;
        const Index period = d * scaled.unit;
        Index cut = period;
        while (cut < n && is_start[cut]) {
            const Index stop = std::min(n, cut + 64 * Control::slice);
            while (cut < stop && is_start[cut]) cut += period;
            if (n > Control::slice) control.check();
        }
        if (cut >= n) periods.push_back(period);
    }
    return periods;
}

} // namespace parikh
