// razbor::ll1 on pushed input: the machine goes on until its reader is starved.
#pragma once

#include <razbor/lexer/stream_reader.hpp>
#include <razbor/lexer/text_reader.hpp>
#include <razbor/top_down/machine/ll1_machine.hpp>

namespace razbor::detail {

// `State` is void to only recognise.
template <const auto& Grammar, class State>
class ll1_push_driver {
  using state_type = std::conditional_t<std::is_void_v<State>, nothing, State>;

 public:
  ll1_push_driver(session& run, state_type& state) : machine_(run, state, run.input) {
    machine_.checkpoint = next_ = {program::entry, 0, 1, run.limits.max_depth, 0};
  }

  pushed_reader<Grammar>& reader() { return machine_.tokens.reader; }
  const pushed_reader<Grammar>& reader() const { return machine_.tokens.reader; }
  auto& values() { return machine_.values; }

  push_outcome go_on(raw_token& last) {
    machine_.suspended = false;
    machine_.tokens.restart(next_.at);
    const bool accepted = run_machine(machine_, next_) != 0;
    next_ = machine_.stopped;
    if constexpr (!steered_reading<pushed_reader<Grammar>>) last = machine_.tokens[next_.at];
    machine_.last_end = machine_.end_before(next_.at);
    return accepted             ? push_outcome::accepted
           : machine_.suspended ? push_outcome::starved
                                : push_outcome::rejected;
  }

  size_t last_end() const { return machine_.last_end; }
  size_t oldest_needed() const { return machine_.oldest_span(); }
  void add_expected(word* into) const { machine_.add_expected(into); }

 private:
  ll1_machine<Grammar, State, pushed_reader<Grammar>> machine_;
  machine_state next_{};
};

}  // namespace razbor::detail
