// A bounded search for the shortest sentence with two trees. Ambiguity is undecidable, so finding
// none proves nothing about longer sentences.
#pragma once

#include <razbor/grammar/shortest_inputs.hpp>
#include <razbor/questions/chart_signatures.hpp>
#include <razbor/questions/forest.hpp>
#include <razbor/questions/spelling.hpp>
#include <set>

namespace razbor {

struct ambiguity_options {
  /// In tokens, and at most 1,000.
  std::size_t max_length = 12;
  /// How many items and links the search may make or look at.
  std::size_t max_steps = 20'000'000;
};

struct ambiguity {
  /// Whether there is a `sentence` with two `trees`.
  bool found = false;
  /// No sentence of fewer tokens is ambiguous. If one was found, this is its length.
  std::size_t length = 0;

  std::shared_ptr<const std::string> sentence;
  std::vector<tree> trees;
};

namespace detail {

inline constexpr size_t ambiguity_length_limit = 1000;

// Tries every sentence of one length. Sentences share the chart of their common start, and a start
// that cannot be finished in time, or is like one that was tried, is dropped.
class ambiguity_search {
 public:
  ambiguity_search(const grammar_analyses& analysed, size_t max_steps)
      : grammar_(analysed.productions()),
        error_token_(analysed.written().lexical.error_symbol),
        chart_(grammar_),
        speller_(analysed, random_),
        max_steps_(max_steps),
        rest_(grammar_.symbols.size),
        left_(grammar_.symbols.size) {
    const analysed_rules& rules = analysed.bottom_up_rules();
    const shortest_inputs shortest(rules.syntax, rules.graph);
    const auto length_of = [&](symbol_index s) -> size_t {
      if (s < grammar_.token_count) return s == error_token_ ? shortest_inputs::never : 1;
      return shortest.length(shortest_node_of(rules.syntax, grammar_.nonterminal(s)));
    };
    for (const bnf_production& p : grammar_.productions)
      for (item_index item = p.first_item + p.length; item-- != p.first_item;) {
        rest_[item] = shortest_inputs::sum(length_of(grammar_.symbols[item]), rest_[item + 1]);
        left_[item] = grammar_.token_count + p.left;
      }
  }

  bool exhausted() const { return steps_ > max_steps_; }

  std::optional<std::string> find(size_t length) {
    if (start_ == 0) start_ = signatures_.push();
    return find_from(start_, length);
  }

 private:
  // `left` is how many more tokens the sentence is to have.
  std::optional<std::string> find_from(size_t signature, size_t left) {
    const size_t unspelled_before = unspelled_;
    std::optional<std::string> found;
    if (left != 0) {
      found = extend(signature, left);
    } else if (signatures_.is_root_ambiguous()) {
      steps_ += 64 * tokens_.size;
      found = speller_.spell(tokens_.items(), 0);
      ++unspelled_;
    }
    // Other tokens to the same effect may have a text.
    if (unspelled_ == unspelled_before) fruitless_.emplace(signature, left);
    return found;
  }

  std::optional<std::string> extend(size_t signature, size_t left) {
    measure_last_column();
    std::optional<std::string> found;
    for (token_index t = first_user_token; t != grammar_.token_count && !found; ++t) {
      if (1 + needed_.back()[t] > left || t == error_token_ || exhausted()) continue;
      size_t& next = successors_[{signature, t}];
      if (fruitless_.contains({next, left - 1})) continue;
      const size_t before = chart_.size();
      const bool fitted = chart_.push(t, forest_size_limit);
      steps_ += chart_.size() - before + step_of_signature;
      if (!fitted) max_steps_ = 0;
      tokens_.push(t);
      if (fitted) {
        next = signatures_.push();
        if (!fruitless_.contains({next, left - 1})) found = find_from(next, left - 1);
        signatures_.pop();
      }
      tokens_.pop();
      chart_.pop();
    }
    needed_.pop_back();
    return found;
  }

  // Keeps the memory of what has been tried in proportion to the steps.
  static constexpr size_t step_of_signature = 32;

  // For each symbol that can start here, the fewest tokens that must come after it; else `never`.
  void measure_last_column() {
    std::vector<size_t>& here =
        needed_.emplace_back(grammar_.symbol_count(), shortest_inputs::never);
    here[grammar_.token_count] = 0;
    steps_ += here.size() / 16;
    for (bool again = true; again;) {
      again = false;
      for (size_t n = chart_.first_of_last_column(); n != chart_.nodes.size(); ++n, ++steps_) {
        const forest_node& at = chart_.nodes[n];
        if (!at.is_item || grammar_.symbols[at.what] >= here.size()) continue;
        const size_t after = rest_[at.what + 1] + needed_[at.origin][left_[at.what]];
        if (size_t& known = here[grammar_.symbols[at.what]]; after < known)
          known = after, again = true;
      }
    }
  }

  const bnf& grammar_;
  token_index error_token_;
  earley_chart chart_;
  random_numbers random_{0};
  speller speller_;
  size_t max_steps_;
  size_t steps_ = 0;
  std::vector<size_t> rest_;        // by item: the fewest tokens from there to its end
  std::vector<symbol_index> left_;  // by item
  std::vector<std::vector<size_t>> needed_;
  buffer<token_index> tokens_;
  chart_signatures signatures_{grammar_, chart_, left_};
  size_t start_ = 0;
  std::map<std::pair<size_t, token_index>, size_t> successors_;
  std::set<std::pair<size_t, size_t>> fruitless_;  // signatures, and how many tokens were left
  size_t unspelled_ = 0;
};

}  // namespace detail

/// Looks for a shortest sentence that has more than one tree in `all_parses`. It passes over
/// sequences of tokens for which it finds no text.
inline result<ambiguity> shortest_ambiguity(const any_grammar& grammar,
                                            const ambiguity_options& bounds = {}) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (const std::string fault = parsing_fault(analysed); !fault.empty())
    return refused<ambiguity>(fault);
  if (bounds.max_length > ambiguity_length_limit)
    return refused<ambiguity>("the search goes to at most ", ambiguity_length_limit, " tokens");
  ambiguity_search search(analysed, bounds.max_steps);
  ambiguity answer;
  for (; answer.length <= bounds.max_length; ++answer.length) {
    if (std::optional<std::string> text = search.find(answer.length))
      answer.sentence = std::make_shared<std::string>(std::move(*text));
    if (answer.sentence || search.exhausted()) break;
  }
  if (answer.sentence) {
    const result<forest> parses = all_parses(grammar, std::string(*answer.sentence));
    if (!parses) return result<ambiguity>(parses.error());
    for (const std::uint64_t number : {0U, 1U}) {
      result<tree> one = parses.value().tree_at(number);
      if (!one) return result<ambiguity>(one.error());
      answer.trees.push_back(std::move(one).value());
    }
    answer.found = true;
  }
  return {std::in_place, std::move(answer)};
}

}  // namespace razbor
