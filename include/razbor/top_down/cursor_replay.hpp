// Finds what a hand-written rule does with one more token. Its function cannot be suspended, but it
// has no side effects: so it runs again, and is shown the tokens that it has seen so far.
#pragma once

#include <razbor/dsl/hand_written.hpp>
#include <razbor/grammar/model.hpp>
#include <razbor/support/shared_stacks.hpp>
#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

namespace razbor::detail {

// Runs the function of a node, and tells whether the rule matches.
using hand_written_runner = bool (*)(node_index, cursor_host&, session&);

class cursor_replay final : cursor_host {
 public:
  enum class action : unsigned char { fails, ends, reads, calls };
  struct outcome {
    action what;
    size_t callee;     // among the declared symbols
    stack_index seen;  // with the new token
  };

  cursor_replay(shared_stacks& stacks, hand_written_runner runner)
      : cursor_host(std::type_identity<cursor_replay>{}), stacks_(stacks), runner_(runner) {}

  // The message, if the last run has called `fail`.
  std::string complaint;
  size_t steps = 0;

  // `seen` has the token that stood next at each of the function's reads and calls.
  outcome run(node_index n, stack_index seen, token_index kind, std::string_view text) {
    const word token = token_of(kind, text);
    load(seen, token);
    const bool matched = replay(n);
    if (made_.what == action::fails) return {matched ? action::ends : action::fails, 0, 0};
    outcome found = made_;
    found.seen = tokens_.size() % long_run == 0 ? shortened(n, seen, token) : 0;
    if (found.seen == 0) found.seen = stacks_.push(seen, token);
    return found;
  }

 private:
  friend cursor_host;
  static constexpr size_t long_run = 512;

  void note_expected(token_index token) { note(4 * token + 1); }
  token_index next_kind() const {
    return next_ < tokens_.size() ? tokens_[next_] & 0xFFFF : end_token;
  }
  std::string_view next_text() const {
    return next_ < tokens_.size() ? text_of(tokens_[next_]) : nowhere;
  }
  void advance() { move_on({action::reads, 0, 0}); }
  bool call(size_t declared, value_receiver*) {
    return note(4 * declared + 2), move_on({action::calls, declared, 0}), next_ < tokens_.size();
  }

  void note(size_t question) {
    if (next_ < questions_.size()) questions_[next_] = questions_[next_] * 1'000'003 + question;
  }
  void move_on(outcome how) {
    if (++next_ == tokens_.size()) made_ = how;
  }

  void load(stack_index seen, word token) {
    tokens_.assign(stacks_.depth(seen) + 1, token);
    for (; seen != 0; seen = stacks_.below(seen))
      tokens_[stacks_.depth(seen) - 1] = stacks_.top(seen);
  }

  bool replay(node_index n) {
    steps += tokens_.size() / 4;
    questions_.assign(tokens_.size(), 0);
    next_ = 0, made_ = {};
    const options limits;
    session parse(nowhere, limits);
    const bool matched = runner_(n, *this, parse);
    if (parse.failure && next_ < tokens_.size()) complaint = (*parse.failure).message();
    return matched && next_ != 0;
  }

  // A long list would make the replays quadratic. So a stretch is left out if the function asks the
  // same questions after it either way. Gives 0 if there is none such.
  stack_index shortened(node_index n, stack_index seen, word token) {
    constexpr size_t edge = 64;
    const std::vector<word> asked = questions_;
    const size_t tail = asked.size() - edge;
    for (size_t head = edge / 2; head != 2 * edge; ++head) {
      if (asked[head] != asked[tail]) continue;
      load(seen, token);
      // A function that counts up to a number in the text then ends early, and is found out.
      for (size_t i = 0; i != head; ++i)
        if (text_of(tokens_[i]).find_first_not_of("0123456789") == std::string_view::npos)
          tokens_[i] = token_of(tokens_[i] & 0xFFFF, "1");
      tokens_.erase(tokens_.begin() + static_cast<std::ptrdiff_t>(head),
                    tokens_.begin() + static_cast<std::ptrdiff_t>(tail));
      replay(n);
      if (!std::equal(asked.end() - edge, asked.end(), questions_.end() - edge)) continue;
      stack_index kept = 0;
      for (const word each : tokens_) kept = stacks_.push(kept, each);
      return kept;
    }
    return 0;
  }

  word token_of(token_index kind, std::string_view text) {
    const auto [known, is_new] = numbers_.try_emplace(text, texts_.size());
    if (is_new) texts_.push_back(text);
    return word{known->second} << 16 | kind;
  }
  std::string_view text_of(word token) const { return texts_[static_cast<size_t>(token >> 16)]; }

  static constexpr std::string_view nowhere =
      "";  // NOLINT(readability-redundant-string-init): not null
  shared_stacks& stacks_;
  hand_written_runner runner_;
  std::unordered_map<std::string_view, size_t> numbers_;
  std::vector<std::string_view> texts_;
  std::vector<word> tokens_;     // a text's number and a kind
  std::vector<word> questions_;  // a hash of what the function has asked at each
  size_t next_ = 0;
  outcome made_{};
};

}  // namespace razbor::detail
