#include <utility>

#include "bindings/bindings.hpp"
#include "core/vector.hpp"
#include "runs/runs.hpp"

namespace parikh {
namespace {

class RunStream {
  public:
    RunStream(nb::handle object, Index min_period, Index max_period, Index min_blocks,
              Index min_length, bool primitive, const nb::list &breaks, Index threads,
              nb::object progress)
        : letters_(object), threads_(threads), progress_(std::move(progress)) {
        if (min_period < 1 || min_blocks < 2 || min_length < 0)
            throw nb::value_error("no such filter");
        RunFilter filter{min_period, max_period, min_blocks, min_length, primitive, {}};
        letters_.visit([&](auto word) {
            if (breaks.size()) filter.is_break.resize(word.alphabet);
            for (const nb::handle letter : breaks) filter.is_break.at(nb::cast<Code>(letter)) = 1;
            search_ = [search = RunSearch(word, filter)](Control &control) mutable {
                return search.next(control);
            };
            counts_.resize(word.alphabet);
        });
    }

    nb::object next() {
        if (given_ == runs_.size()) {
            runs_ = run(letters_.length() * 64, threads_, progress_, std::ref(search_));
            given_ = 0;
        }
        // A portion is bounded in runs, and in the letters that vectors() has to count.
        portion_ = given_;
        for (Index steps = 0; given_ < runs_.size() && steps < Control::slice; given_++)
            steps += 256 + runs_[given_].period;
        if (given_)
            progress_(static_cast<double>(runs_[given_ - 1].start) /
                      static_cast<double>(letters_.length()));
        return to_bytes(runs_.data() + portion_, given_ - portion_);
    }

    nb::list vectors() {
        nb::list vectors;
        std::vector<Index> pairs;
        std::vector<Code> letters;
        for (std::size_t k = portion_; k < given_; k++) {
            const Index block = runs_[k].start + runs_[k].head;
            letters_.visit([&](auto word) {
                for (Index i = block; i < block + runs_[k].period; i++)
                    if (const Code letter = word[i]; counts_[letter]++ == 0)
                        letters.push_back(letter);
            });
            std::sort(letters.begin(), letters.end());
            for (const Code letter : letters)
                pairs.insert(pairs.end(), {Index{letter}, std::exchange(counts_[letter], 0)});
            vectors.append(to_bytes(pairs));
            pairs.clear();
            letters.clear();
        }
        return vectors;
    }

  private:
    Letters letters_;
    Index threads_;
    nb::object progress_;
    std::function<std::vector<Run>(Control &)> search_;
    std::vector<Run> runs_;
    std::size_t portion_ = 0, given_ = 0; // the last portion is runs_[portion_ .. given_)
    Vector counts_;
};

} // namespace

void bind_runs(nb::module_ &m) {
    nb::class_<RunStream>(m, "RunStream")
        .def(nb::init<nb::handle, Index, Index, Index, Index, bool, const nb::list &, Index,
                      nb::object>())
        .def("next", &RunStream::next)
        .def("vectors", &RunStream::vectors);
}

} // namespace parikh
