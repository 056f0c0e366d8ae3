#pragma once

#include <algorithm>

#include "io/parser.hpp"

namespace parikh {

class FastaParser : public Parser {
  public:
    using Parser::Parser;

  private:
    enum class State { line_start, sequence, spaced_sequence, header, comment };

    void advance() override {
        if (state_ == State::header || state_ == State::comment) {
            if (take_line(state_ == State::header ? &header_ : nullptr)) state_ = State::line_start;
        } else if (state_ == State::spaced_sequence && at_letter()) {
            // `cat` puts a later file's title among the letters. Prose has an O; sequences hardly
            // ever.
            const Byte *const start = next_;
            take_letters(false);
            if (!prose_line_ && std::any_of(start, next_, [](Byte c) { return (c | 32) == 'o'; }))
                prose_line_ = line_;
        } else if (in_record_ && at_letter()) {
            take_letters(true);
            state_ = State::sequence;
        } else {
            take(take_character());
        }
    }

    void take(Character c) {
        if (c.kind == Kind::space) {
            if (state_ == State::sequence) state_ = State::spaced_sequence;
        } else if (c.kind == Kind::line_end) {
            state_ = State::line_start;
        } else if (c.value == '>') {
            // Also inside a line: `cat` leaves it there when a file lacks its last line end.
            finish();
            begin_record();
            in_record_ = true;
            has_digits_ = false;
            state_ = State::header;
        } else if (state_ == State::line_start &&
                   (c.value == ';' || c.value == '#' || c.value == '!')) {
            state_ = State::comment;
        } else if (!in_record_) {
            fail_on(c, "where a FASTA header should start with '>'");
        } else if (c.kind == Kind::other) {
            fail_on(c, "in " + this_record() + ", and it is no FASTA letter");
        } else {
            if (c.kind == Kind::letter) add_letter(c.value);
            else has_digits_ = true;
            if (state_ == State::line_start) state_ = State::sequence;
        }
    }

    void finish() override {
        if (!in_record_) return;
        if (has_digits_ && length_ == 0)
            throw ParseError{header_line_,
                             this_record() + " has only digits, which FASTA takes for position "
                                             "numbers; save such words as text, one on each line"};
        end_record();
    }

    State state_ = State::line_start;
    bool in_record_ = false, has_digits_ = false;
};

} // namespace parikh
