// The host of the machine for any top-down grammar, with backtracking and memoisation but no
// values. It explains why a parse has failed, and logs the steps that make a tree.
//
// `expected_` holds every token that was wanted at `furthest_`, the furthest place where any was.
// On `a d`, the rule `"a" "b" || "a" "c"` fails twice at the second token, and so expects `b` or
// `c`.
#pragma once

#include <razbor/lexer/syntax_error.hpp>
#include <razbor/top_down/backtracking.hpp>
#include <razbor/top_down/machine/interpreter.hpp>
#include <razbor/top_down/machine/log_replay.hpp>

namespace razbor::detail {

// Without `Complete`, it leaves out the code for attempts, logs, nonassoc levels and hand-written
// rules.
template <class Reader, bool Complete>
class checking_machine : public machine_base<Reader> {
  template <class Part>
  using if_complete = std::conditional_t<Complete, Part, std::type_identity<Part>>;

 public:
  using machine_base<Reader>::steers;
  using window = window_for<Reader>;
  using cursor_adapter = machine_cursor_host<checking_machine>;
  using hand_written_function = bool (*)(cursor_adapter&);

  static constexpr bool backtracks = Complete;
  static constexpr bool uses_spans = false;
  static constexpr bool streams = false;

  template <class... Arguments>
  constexpr checking_machine(session& parse, const program& code,
                             const hand_written_function* functions, bool records,
                             const Arguments&... arguments)
      : machine_base<Reader>(parse, arguments...),
        code_(code),
        functions_(functions),
        records_(records),
        words_(words_for(code.labels.size)) {}

  // On failure, leaves the error in the session. `arguments` are the reader's, once more.
  template <class... Arguments>
  RAZBOR_COLD constexpr bool check(const Arguments&... arguments) {
    if constexpr (steers) restart_counts();
    if (const size_t end = run_machine(*this, this->initial_state()))
      return this->note_sentence(end), true;
    if constexpr (Complete)
      if (refused_at_ == furthest_ && !this->run.failure) {
        // The refusal hid what else could have come. A run to which the token is unreadable shows
        // it.
        checking_machine again(this->run, code_, functions_, false, arguments...);
        again.overlooked_ = furthest_;
        if constexpr (steers) restart_counts();
        if (run_machine(again, again.initial_state()) == 0 && again.furthest_ == furthest_)
          for (size_t i = 0; i != words_; ++i) expected_[i] = again.expected_[i];
      }
    if constexpr (steers && Complete)
      if (!this->run.failure && furthest_ != 0) this->tokens.restore(failed_at_);
    if (!this->run.failure)
      this->run.failure.set(
          syntax_error(this->run.input, code_.labels, expected_, found_, this->tokens.reader));
    return false;
  }

  // The same, for a machine that records: `builder` gets all that no attempt can take back.
  template <class Builder, class... Arguments>
  constexpr void check_into(Builder& builder, const Arguments&... arguments) {
    const std::string_view input = this->run.input;
    log_replay<Builder> replay(builder, input.data());
    reader_ = &replay;
    if (check(arguments...)) {
      replay.empty(replay, log);
      replay.release(this->run.is_front ? this->run.sentence_end : input.data() + input.size());
    }
    reader_ = nullptr;
  }

  [[no_unique_address]] if_complete<trail> log;

  constexpr const program& code() const { return code_; }
  constexpr size_t attempt_count() const {
    if constexpr (Complete) return attempts_.size;
    return 0;
  }
  constexpr std::uint32_t look_up(size_t row, token_index kind) const {
    return code_.look_up(row, kind);
  }
  constexpr void push_text(token_index, std::string_view) {}

  constexpr size_t advance(size_t at) {
    note_token(this->tokens[at]);
    return this->tokens.next(at);
  }

  constexpr void note_token([[maybe_unused]] const raw_token& token) {
    if constexpr (Complete) {
      if (!records_) return;
      log.add(logged_token), log.add(token.kind);
      log.add(this->run.offset_of(token.begin)), log.add(this->run.offset_of(token.end));
      if (reader_ != nullptr && attempts_.size == 0) reader_->empty(*reader_, log);
    }
  }

  // Counts come from the log of a parse that had types.
  constexpr void begin_count() { this->frames.push({0, 0, 0, this->tokens.reader.last_end()}); }
  constexpr bool end_count(const instruction& step) {
    const size_t offset = this->frames.pop().start;
    if (step.second == 0) return this->run.counts->read(this->run.count);
    const count_log::tried_count known = this->run.counts->tried(step.operand, offset);
    return this->run.count = known.count, known.is_known;
  }
  // It is further than any token at the same position.
  constexpr void lack_bytes(const machine_state& registers) { note_failure(registers.at + 1); }

  // Whether a failure at `at` counts: only the furthest do, and none within a negative lookahead.
  RAZBOR_NOINLINE constexpr bool note_failure(size_t at) {
    if (muted_ || at < furthest_) return false;
    if (at != furthest_) {
      furthest_ = at;
      if constexpr (!steers)
        found_ = this->tokens[at];
      else if constexpr (Complete)
        failed_at_ = this->tokens.save(at);
      for (size_t i = 0; i != words_; ++i) expected_[i] = 0;
    }
    return true;
  }

  constexpr void expect(token_index token, size_t at) {
    if (note_failure(at) && (!Complete || forbidden_at_ != at || !has_bit(forbidden_, token)))
      set_bit(expected_, token);
  }

  // Operators at or below `level` are for an outer call to take or forbid.
  constexpr void expect_row(size_t row, size_t at, size_t level) {
    if (!note_failure(at)) return;
    for (const table_option& option : code_.options_of(row))
      for (size_t i = 0; i != words_ && option.outcome > level; ++i)
        expected_[i] |=
            code_.set_of(option)[i] & (Complete && forbidden_at_ == at ? ~forbidden_[i] : ~word{0});
  }

  constexpr void forbid(size_t row, size_t outcome, size_t at) {
    if constexpr (!Complete) return;
    note_failure(at);
    for (size_t i = 0; i != words_ && forbidden_at_ != at; ++i) forbidden_[i] = 0;
    forbidden_at_ = at;
    for (const table_option& option : code_.options_of(row))
      if (option.outcome == outcome) merge_bits(forbidden_, code_.set_of(option), words_);
  }

  // A lookahead or a nonassoc level has turned down the token at `at`.
  constexpr void refuse(size_t at) {
    if (note_failure(at)) refused_at_ = at;
  }

  constexpr token_index kind_at(size_t at) {
    return at == overlooked_ ? unreadable_token : this->tokens[at].kind;
  }

  constexpr size_t hand_written(const instruction& step, const machine_state& registers) {
    if constexpr (!Complete || steers) return 0;
    cursor_adapter reader(*this, step, registers);
    return functions_[step.operand](reader) ? reader.registers.at : 0;
  }

  constexpr bool execute(const instruction&, machine_state&)
    requires(!Complete)
  {
    return true;
  }

  constexpr bool execute(const instruction& step, machine_state& registers)
    requires Complete
  {
    switch (step.op) {
      case opcode::record:
        if (records_) log.add(step.operand);
        return !this->run.failure;
      case opcode::attempt:
        begin_attempt(step, registers);
        break;
      case opcode::rewind:
        registers.at = this->tokens.restore(attempts_.back().place);
        log.truncate(attempts_.back().trail_size);
        [[fallthrough]];
      case opcode::commit:
        end_attempt();
        break;
      case opcode::memo_begin:
        this->frames.push({0, 0, memo_.open_count(), 0});
        break;
      case opcode::recall:
        return recall(step, registers);
      default:
        if (const size_t open = this->frames.pop().depth_left; open != memo_.open_count())
          memo_.close(open, numbers_.end(this->tokens, registers.at), log);
    }
    return true;
  }

  constexpr machine_state backtrack() {
    attempt failed = attempts_.back();
    // Where a sentence may end anywhere, going on would find one that recursive descent does not.
    if (failed.is_idle && this->run.is_front) failed.resume.next = program::failure;
    this->tokens.restore(failed.place);
    memo_.fail(failed.open_count);
    log.truncate(failed.trail_size);
    this->frames.size = failed.frame_count;
    forbidden_at_ = 0;
    end_attempt();
    return failed.resume;
  }

 private:
  struct attempt {
    machine_state resume;
    typename window::bookmark place;
    size_t frame_count;
    size_t trail_size;
    size_t open_count;
    bool muted;
    bool is_idle;
  };

  constexpr void begin_attempt(const instruction& step, machine_state registers) {
    const auto sort = static_cast<attempt_sort>(step.second);
    if (attempts_.size == 0) {
      this->tokens.hold(registers.at);
      if (memo_.commit(registers.at)) numbers_.clear();
    }
    registers.next = step.operand;
    attempts_.push(
        {registers, this->tokens.save(registers.at), this->frames.size, log.size(),
         memo_.open_count(), muted_,
         sort == attempt_sort::idle && (attempts_.size == 0 || attempts_.back().is_idle)});
    muted_ = muted_ || sort == attempt_sort::muted;
  }

  constexpr void end_attempt() {
    muted_ = attempts_.pop().muted;
    if (attempts_.size == 0) this->tokens.release();
  }

  constexpr bool recall(const instruction& step, machine_state& registers) {
    if (attempts_.size == 0) return true;
    const size_t known = memo_.recall(
        memo_table::key(step.operand,
                        numbers_.variant(this->tokens, registers.at,
                                         2 * size_t{registers.level} + (muted_ ? 1 : 0))),
        registers.at, log);
    if (known != memo_table::unknown && known != 0)
      registers.at = numbers_.resume(this->tokens, known), registers.next = step.second;
    return known != 0;
  }

  constexpr void restart_counts() {
    this->run.empty_turns = 0;
    if (this->run.counts != nullptr) this->run.counts->rewind();
  }

  const program& code_;
  const hand_written_function* functions_;
  bool records_;
  log_reader* reader_ = nullptr;
  size_t words_;
  [[no_unique_address]] if_complete<buffer<attempt>> attempts_;
  [[no_unique_address]] if_complete<memo_table> memo_;
  [[no_unique_address]] if_complete<memo_numbers<window>> numbers_;
  typename window::bookmark failed_at_{};
  bool muted_ = false;
  size_t furthest_ = 0;
  raw_token found_{};
  word expected_[token_limit / 64] = {};
  size_t refused_at_ = 0;
  size_t overlooked_ = 0;
  size_t forbidden_at_ = 0;
  word forbidden_[token_limit / 64] = {};
};

}  // namespace razbor::detail
