// From the rules of an ABNF text to a model, with exactly as many readings of each text.
#pragma once

#include <razbor/grammar/size_limits.hpp>
#include <razbor/regex/dialects/pattern_tree.hpp>
#include <razbor/text/abnf/character_tokens.hpp>
#include <algorithm>
#include <map>
#include <optional>

namespace razbor::detail {

class abnf_lowering {
 public:
  abnf_lowering(pattern_tree& tree, chars text) : tree_(tree), text_(text), sets_(tree.sets.size) {}

  // Of `rules`, the first being the start, and all that they use. Leaves any fault in the tree. The
  // model lasts as long as this does.
  model build(std::vector<size_t> rules) {
    rules_ = std::move(rules);
    for (size_t i = 0; i != rules_.size() && !tree_.has_fault(); ++i)
      gather(tree_.rules[rules_[i]].root);
    if (tree_.has_fault()) return {};
    tokens_.emplace(classes_, out_.lexical, memory_);
    for (const size_t r : rules_) lower_rule(tree_.rules[r]);
    if (tree_.has_fault()) return {};
    model made = out_.finish();
    if (made.fault.size != 0) tree_.fail(0, made.fault);
    if (const size_fault fault = find_size_fault(made.syntax, memory_); fault.text.size != 0)
      tree_.fail(offsets_[fault.rule], fault.text);
    buffer<chars> spellings(made.syntax.nodes.size);
    for (const auto& [n, spelling] : spellings_) spellings[n] = spelling;
    made.spellings = memory_.keep(spellings);
    return made;
  }

 private:
  // A longer run of optional copies goes on in a rule of its own, to keep expressions shallow.
  static constexpr size_t nesting_limit = 32;

  struct remainder {
    chars name;
    term_index body;
    size_t most;
  };

  std::vector<term_index> children_of(term_index t) const {
    std::vector<term_index> children;
    for (term_index c = tree_.terms[t].last_child; c != 0; c = tree_.terms[c].previous)
      children.push_back(c);
    std::reverse(children.begin(), children.end());
    return children;
  }

  // Finds the rules and the sets that are used.
  void gather(term_index t) {
    const pattern_term& term = tree_.terms[t];
    if (term.kind == term_kind::repetition && term.most == 0) return;
    if (term.kind == term_kind::set) sets_[term.value] = classes_.intern(tree_.set_at(term.value));
    if (term.kind == term_kind::reference) {
      if (tree_.rules[term.value].root == 0)
        return tree_.fail(term.begin, "rule ", printable{tree_.rules[term.value].name},
                          " is not defined");
      if (std::find(rules_.begin(), rules_.end(), term.value) == rules_.end())
        rules_.push_back(term.value);
    }
    for (const term_index c : children_of(t)) gather(c);
  }

  void lower_rule(const pattern_rule& rule) {
    current_ = &rule;
    remainders_.clear();
    begin_rule(rule.name);
    const node_index root = lower(rule.root);
    if (rule.core_text.size != 0) spellings_[root] = rule.core_text;
    out_.end_rule(root, 0, false);
    for (size_t i = 0; i != remainders_.size(); ++i) {
      const remainder rest = remainders_[i];
      begin_rule(rest.name);
      out_.end_rule(up_to(rest.body, rest.most), 0, false);
    }
  }

  void begin_rule(chars name) {
    out_.begin_rule({name, 0, false, false});
    offsets_.push_back(current_->mentioned);
  }

  node_index call(chars name) { return out_.call(0, {name, 0, false, false}, false); }

  node_index joined(node_kind kind, const node_list& parts) {
    return parts.count == 1 ? parts.head
                            : out_.add(parts.count == 0 ? node_kind::empty : kind, 0, parts.head);
  }

  node_index lower(term_index t) {
    const pattern_term& term = tree_.terms[t];
    if (out_.nodes.size > node_count_limit)
      tree_.fail(current_->mentioned, "the counts of rule ", printable{current_->name},
                 " take the grammar past the limit of ", node_count_limit,
                 " symbols and operators");
    if (tree_.has_fault()) return out_.add(node_kind::empty, 0);
    const chars spelling{text_.data + term.begin, term.end - term.begin};
    if (term.kind == term_kind::reference) return call(tree_.rules[term.value].name);
    if (term.kind == term_kind::prose)
      return out_.add(node_kind::token, 0, 0, 0, out_.lexical.literal(spelling));
    if (term.kind == term_kind::repetition) return lower_repetition(term);
    node_list parts{};
    bool is_terminal = term.kind == term_kind::set;
    if (is_terminal)
      for (const token_index token : tokens_->of_set(sets_[term.value]))
        parts.add(out_.nodes, out_.add(node_kind::token, 0, 0, 0, token));
    if (is_terminal && parts.count == 0) tree_.fail(term.begin, "UTF-8 has no such characters");
    for (const term_index c : children_of(t)) {
      is_terminal = term.kind == term_kind::sequence &&
                    tree_.terms[c].begin == tree_.terms[c].end &&
                    tree_.terms[c].kind == term_kind::set;
      parts.add(out_.nodes, lower(c));
    }
    const node_index made =
        joined(term.kind == term_kind::sequence ? node_kind::sequence : node_kind::choice, parts);
    if (is_terminal && spelling.size != 0) spellings_[made] = spelling;
    return made;
  }

  node_index lower_repetition(const pattern_term& term) {
    node_list parts{};
    const bool loops = term.most == unlimited;
    for (size_t i = loops ? 1 : 0; i < term.least; ++i)
      parts.add(out_.nodes, lower(term.last_child));
    if (loops)
      parts.add(out_.nodes, out_.add(node_kind::loop, 0, lower(term.last_child),
                                     term.least != 0 ? flag::at_least_once : 0));
    else if (term.most != term.least)
      parts.add(out_.nodes, up_to(term.last_child, term.most - term.least));
    return joined(node_kind::sequence, parts);
  }

  // [x [x [x]]], which has one reading for each number.
  node_index up_to(term_index body, size_t most, size_t depth = 0) {
    if (depth == nesting_limit) {
      remainders_.push_back(
          {compose(memory_, current_->name, ".", remainders_.size() + 1), body, most});
      return call(remainders_.back().name);
    }
    node_list parts{};
    parts.add(out_.nodes, lower(body));
    if (most != 1) parts.add(out_.nodes, up_to(body, most - 1, depth + 1));
    return out_.optional(0, joined(node_kind::sequence, parts), 0);
  }

  pattern_tree& tree_;
  chars text_;
  arena memory_;
  model_builder out_{memory_};
  nfa classes_;
  std::vector<size_t> sets_;  // by set of the tree: its number in `classes_`
  std::optional<character_tokens> tokens_;
  std::vector<size_t> rules_;
  std::vector<size_t> offsets_;  // by rule of the model
  std::map<node_index, chars> spellings_;
  const pattern_rule* current_ = nullptr;
  std::vector<remainder> remainders_;
};

}  // namespace razbor::detail
