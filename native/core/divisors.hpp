#pragma once

#include <algorithm>
#include <vector>

#include "core/word.hpp"

namespace parikh {

// The divisors of n, ascending; none for 0. Takes O(sqrt n) time.
inline std::vector<Index> divisors_of(Index n) {
    std::vector<Index> divisors;
    if (n == 0) return divisors;
    divisors.reserve(64);
    divisors.push_back(1);
    for (Index prime = 2; n > 1; prime += prime == 2 ? 1 : 2) {
        if (prime * prime > n) prime = n;
        const std::size_t coprime = divisors.size();
        for (std::size_t i = 0; n % prime == 0; n /= prime)
            for (const std::size_t end = i + coprime; i < end; i++)
                divisors.push_back(divisors[i] * prime);
    }
    std::sort(divisors.begin(), divisors.end());
    return divisors;
}

} // namespace parikh
