#include "general/general.hpp"

#include <memory>

#include "core/prefixes.hpp"
#include "general/many_blocks.hpp"

namespace parikh {
namespace {

Period least(Period a, Period b) {
    if (!a.length || !b.length) return a.length ? a : b;
    return std::pair(a.length, a.head) < std::pair(b.length, b.head) ? a : b;
}

} // namespace

template <class Letter>
GeneralPeriods::GeneralPeriods(Word<Letter> word, Index max_period, Control &control)
    : n_(word.length), max_period_(std::min(max_period, n_)),
      find_single_([word](Control &c) { return SingleBlockPeriods(word, c); }) {
    with_factors(word, control, [&](auto factors, Index sigma) {
        // A block holds every letter of the word, so it is at least sigma long.
        const auto many = std::make_shared<ManyBlockPeriods<decltype(factors)>>(
            std::move(factors), n_, std::max<Index>(sigma, 1), max_period_);
        next_many_ = [many](std::vector<Index> &heads, Control &c) { return many->next(heads, c); };
    });
}

template GeneralPeriods::GeneralPeriods(Word<Byte>, Index, Control &);
template GeneralPeriods::GeneralPeriods(Word<Code>, Index, Control &);

const SingleBlockPeriods &GeneralPeriods::single(Control &control) {
    if (!single_) single_ = find_single_(control);
    return *single_;
}

Period GeneralPeriods::smallest_single(Control &control) {
    const SingleBlockPeriods &periods = single(control);
    Period best{0, max_period_ + 1};
    for (Index h = 0; h < periods.heads(); h++)
        if (periods.shortest(h) < best.length) best = {h, periods.shortest(h)};
    return best.length <= max_period_ ? best : Period{};
}

Period GeneralPeriods::smallest(Control &control) {
    const Index length = next_many_(many_heads_, control);
    const Period many{length ? many_heads_[0] : 0, length};
    // Head and tail are shorter than a block, so one block is more than a third of the word.
    return length && 3 * length <= n_ ? many : least(many, smallest_single(control));
}

Index GeneralPeriods::next(std::vector<Index> &heads, Control &control) {
    const Index none = max_period_ + 1;
    Pacer pacer(control);
    for (heads.clear(); heads.empty();) {
        if (many_length_ <= length_) {
            many_length_ = next_many_(many_heads_, control);
            if (!many_length_) many_length_ = none;
        }
        if (!first_single_ && 3 * std::min(many_length_, max_period_) > n_) {
            first_single_ = smallest_single(control).length;
            if (!first_single_) first_single_ = none;
        }
        const Index p =
            std::min(many_length_, std::max(length_ + 1, first_single_ ? first_single_ : none));
        if (p >= none) return 0;
        length_ = p;
        if (p == many_length_) heads.swap(many_heads_);
        if (!first_single_ || p < first_single_) continue;
        // shortest() falls by at most 1 from one head to the next.
        const Index stop = std::min(single_->heads(), n_ - p + 1);
        for (Index h = std::max<Index>(0, n_ - 2 * p + 1); h < stop; pacer.step()) {
            const Index excess = single_->shortest(h) - p;
            if (excess <= 0) heads.push_back(h);
            h += std::max<Index>(excess, 1);
        }
    }
    return length_;
}

GeneralPeriods::Census GeneralPeriods::census(Control &control) {
    Census census;
    Pacer pacer(control);
    while (const Index length = next_many_(many_heads_, control)) {
        census.count += many_heads_.size();
        census.smallest = least(census.smallest, {many_heads_[0], length});
        pacer.step(n_);
    }
    census.smallest = least(census.smallest, smallest_single(control));
    for (Index h = 0; h < single_->heads(); h++)
        census.count += std::max<Index>(0, longest(h) - single_->shortest(h) + 1);
    return census;
}

std::vector<Index> GeneralPeriods::density(Index side, Index columns, Control &control) {
    const Index rows = (max_period_ + side - 1) / side;
    std::vector<Index> counts((rows + 1) * columns);
    // Each range of lengths is entered as differences down its column, then summed.
    const auto from_length_on = [&](Index head, Index length, Index sign) {
        const Index row = (length - 1) / side, in_row = (row + 1) * side - length + 1;
        if (row >= rows) return;
        counts[row * columns + head / side] += sign * in_row;
        counts[(row + 1) * columns + head / side] += sign * (side - in_row);
    };
    const SingleBlockPeriods &periods = single(control);
    control.sliced(0, periods.heads(), [&](Index from, Index to) {
        for (Index h = from; h < to; h++) {
            if (periods.shortest(h) > longest(h)) continue;
            from_length_on(h, periods.shortest(h), 1);
            from_length_on(h, longest(h) + 1, -1);
        }
    });
    counts.resize(rows * columns);
    for (Index i = columns; i < rows * columns; i++) counts[i] += counts[i - columns];
    Pacer pacer(control);
    while (const Index length = next_many_(many_heads_, control)) {
        for (const Index h : many_heads_) counts[(length - 1) / side * columns + h / side]++;
        pacer.step(n_);
    }
    return counts;
}

} // namespace parikh
