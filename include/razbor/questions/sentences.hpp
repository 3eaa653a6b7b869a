// Random sentences of a grammar.
#pragma once

#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/questions/refusal.hpp>
#include <razbor/questions/spelling.hpp>

namespace razbor {

namespace detail {

inline constexpr size_t sentence_length_limit = 1'000'000;

// Expands from the left. `spare_` is how many tokens it may still add to the shortest way to
// finish.
class sentence_maker {
 public:
  sentence_maker(const analysed_rules& analysed, random_numbers& random)
      : analysed_(analysed), random_(random), shortest_(analysed.syntax, analysed.graph) {}

  size_t least_length() const { return shortest_.length(analysed_.syntax.rules[0].root); }

  buffer<token_index> make(size_t max_length) {
    buffer<token_index> tokens;
    spare_ = max_length - least_length();
    content_ = random_.below(spare_ + 1);
    // Empty and unit rules can go round without adding a token.
    size_t steps_left = 64 * max_length + 1024;
    for (pending_ = {{analysed_.syntax.rules[0].root, false}}; !pending_.empty();) {
      const task next = pending_.back();
      pending_.pop_back();
      const node& at = analysed_.syntax.nodes[next.node];
      if (steps_left == 0 || at.kind == node_kind::token) {
        if (!next.turns_again) shortest_.spell(next.node, tokens, unlimited);
        continue;
      }
      --steps_left;
      if (at.kind == node_kind::loop)
        turn(next);
      else if (at.kind == node_kind::choice)
        choose(next.node);
      else if (at.kind == node_kind::call)
        pending_.push_back({analysed_.syntax.rules[at.symbol].root, false});
      else if (at.kind != node_kind::lookahead)
        push_children(at);
    }
    return tokens;
  }

 private:
  struct task {
    node_index node;
    bool turns_again;  // a loop that has had a turn
  };

  // Most grammars would end at once, or spend all in their first branch. So it leans to growth when
  // little else is waiting, and away from it when the sentence is long enough.
  bool wants_growth() const { return spare_ > content_ && pending_.size() < 2; }
  bool wants_end() const { return spare_ <= content_; }

  void push_children(const node& parent) {
    const auto before = static_cast<std::ptrdiff_t>(pending_.size());
    for (node_index c = parent.child; c != 0; c = analysed_.syntax.nodes[c].next)
      pending_.push_back({c, false});
    std::reverse(pending_.begin() + before, pending_.end());
  }

  // No text spells the error token.
  bool needs_error(node_index n) const {
    const node& at = analysed_.syntax.nodes[analysed_.syntax.syntax_of(n)];
    for (node_index c = at.child; at.kind == node_kind::sequence && c != 0;
         c = analysed_.syntax.nodes[c].next)
      if (needs_error(c)) return true;
    return at.kind == node_kind::token && at.symbol == analysed_.lexical.error_symbol;
  }

  void choose(node_index n) {
    const auto cost = [&](node_index c) { return shortest_.length(c) - shortest_.length(n); };
    std::vector<node_index> fitting;
    for (node_index c = analysed_.syntax.nodes[n].child; c != 0; c = analysed_.syntax.nodes[c].next)
      if (cost(c) <= spare_) fitting.push_back(c);
    const auto is_recovery = [&](node_index c) { return needs_error(c); };
    if (!std::ranges::all_of(fitting, is_recovery)) std::erase_if(fitting, is_recovery);
    node_index chosen = random_.pick(fitting);
    if (const node_index other = random_.pick(fitting);
        cost(other) > cost(chosen) ? wants_growth() : wants_end())
      chosen = other;
    spare_ -= cost(chosen);
    pending_.push_back({chosen, false});
  }

  void turn(task loop) {
    const node& at = analysed_.syntax.nodes[loop.node];
    const node_index separator = loop.turns_again ? analysed_.syntax.nodes[at.child].next : 0;
    if (loop.turns_again || !at.has(flag::at_least_once)) {
      const size_t cost =
          shortest_.length(at.child) + (separator != 0 ? shortest_.length(separator) : 0);
      if (cost > spare_ || random_.below(16) >= (wants_growth() ? 15U : wants_end() ? 2U : 8U))
        return;
      spare_ -= cost;
    }
    pending_.push_back({loop.node, true});
    pending_.push_back({at.child, false});
    if (separator != 0) pending_.push_back({separator, false});
  }

  const analysed_rules& analysed_;
  random_numbers& random_;
  shortest_inputs shortest_;
  std::vector<task> pending_;
  size_t spare_ = 0;
  size_t content_ = 0;  // with this much to spare, the sentence is long enough
};

// Order, lookahead and settled conflicts can rule out what the productions allow.
inline std::optional<engine_kind> judge_of(const any_grammar& grammar) {
  detail::arena memory;
  if (find_construct(grammar_access::model_of(grammar), beyond_productions::settlements, memory)
          .size != 0)
    for (const engine_kind engine :
         {engine_kind::descent, engine_kind::lalr1, engine_kind::lr1, engine_kind::peg})
      if (grammar.fits(engine)) return engine;
  return std::nullopt;
}

}  // namespace detail

struct sentence_options {
  std::size_t count = 1;
  /// The same seed gives the same sentences on every platform.
  std::uint64_t seed = 0;
  /// In tokens, and at most a million.
  std::size_t max_length = 40;
};

/// Texts that the grammar accepts. They may repeat.
inline result<std::vector<std::string>> random_sentences(const any_grammar& grammar,
                                                         const sentence_options& wanted = {}) {
  using namespace detail;
  using texts = std::vector<std::string>;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (const std::string fault = tokens_fault(analysed); !fault.empty())
    return refused<texts>(fault);
  detail::arena memory;
  if (const chars construct =
          find_construct(analysed.written(), beyond_productions::hand_written, memory);
      construct.size != 0)
    return refused<texts>(construct, ", whose sentences only its function knows");
  const std::optional<engine_kind> judge = judge_of(grammar);
  if (!judge && !productions_fault(analysed).empty())
    return refused<texts>(grammar.check(engine_kind::peg));
  if (wanted.max_length > sentence_length_limit)
    return refused<texts>("a sentence may have at most ", sentence_length_limit, " tokens");

  random_numbers random(wanted.seed);
  sentence_maker maker(analysed.rules_as_written(), random);
  if (maker.least_length() > wanted.max_length)
    return refused<texts>("the grammar has no sentence of up to ", wanted.max_length, " tokens");
  speller spelling(analysed, random);
  constexpr size_t attempt_limit = 200;
  texts made;
  for (size_t failures = 0; made.size() != wanted.count;) {
    // A shorter sentence has fewer places to go wrong.
    const size_t length = (std::max)(maker.least_length(), wanted.max_length >> failures / 8 % 8);
    const buffer<token_index> tokens = maker.make(length);
    const auto is_error = [&](token_index t) {
      return t == analysed.written().lexical.error_symbol;
    };
    std::optional<std::string> text;
    if (std::none_of(tokens.begin(), tokens.end(), is_error))
      text = spelling.spell(tokens.items(), 4);
    if (text && (!judge || grammar.match(*text, *judge)))
      made.push_back(std::move(*text)), failures = 0;
    else if (++failures == attempt_limit && !text && spelling.troublesome != 0)
      return refused<texts>("found no text that reads back as ",
                            analysed.written().lexical.labels[spelling.troublesome],
                            " in its place");
    else if (failures == attempt_limit)
      return refused<texts>("found no valid sentence in ", attempt_limit, " attempts");
  }
  return {std::in_place, std::move(made)};
}

}  // namespace razbor
