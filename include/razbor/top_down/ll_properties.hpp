// Nullable, FIRST, FOLLOW and the LL(1) table of a grammar as it is written.
#pragma once

#include <razbor/dsl/compile_message.hpp>
#include <razbor/support/result.hpp>
#include <razbor/top_down/stages.hpp>
#include <initializer_list>

namespace razbor {

namespace detail {
struct production_set_access;
}

/// The productions in one cell of an LL(1) table, by their numbers. More than one is a conflict.
class production_set {
 public:
  constexpr std::size_t size() const { return count_; }
  constexpr bool empty() const { return count_ == 0; }

  constexpr bool contains(std::size_t production) const {
    return production - first_ < capacity && detail::has_bit(bits_, production - first_);
  }

  /// Whether the cell holds these productions and no others.
  constexpr bool is(std::initializer_list<std::size_t> productions) const {
    for (const std::size_t production : productions)
      if (!contains(production)) return false;
    return productions.size() == count_;
  }

 private:
  friend detail::production_set_access;
  static constexpr std::size_t capacity = 1024;
  detail::word bits_[capacity / 64] = {};
  std::size_t first_ = 0;
  std::size_t count_ = 0;
};

namespace detail {

struct production_set_access {
  static constexpr void add(production_set& set, size_t production) {
    if (set.count_++ == 0) set.first_ = production;
    set_bit(set.bits_, production - set.first_);
  }
};

template <const auto& Grammar>
struct model_mistake {
  static constexpr chars text() { return model_of<Grammar>.fault; }
};

template <const auto& Grammar>
constexpr const analysed_rules& inspected() {
  if constexpr (model_of<Grammar>.fault.size != 0) (void)&report<model_mistake<Grammar>>::stop;
  return rules_as_written<Grammar>;
}

constexpr node_index root_of(const analysed_rules& analysed, std::string_view rule_name) {
  const rule_index found = analysed.syntax.find_rule(to_chars(rule_name));
  if (found == unlimited) misuse("this rule is not in the grammar");
  return analysed.syntax.rules[found].root;
}

constexpr production_set table_cell(const analysed_rules& analysed, node_index root,
                                    std::string_view token) {
  token_index t = end_token;
  while (t != analysed.lexical.labels.size &&
         to_string_view(analysed.lexical.labels[t].name) != token)
    ++t;
  if (t == analysed.lexical.labels.size) misuse("this token is not in the grammar");
  production_set cell;
  for_each_production(analysed.syntax, root, [&](node_index n) {
    if (has_bit(analysed.first[n], t) ||
        (analysed.first.nullable(n) && has_bit(analysed.follow[root], t)))
      production_set_access::add(cell, analysed.syntax.nodes[n].production);
  });
  return cell;
}

constexpr bool has_inherited_attributes(const rule_set& syntax) {
  for (const rule_definition& known : syntax.rules)
    if (known.takes_inherited) return true;
  return false;
}

}  // namespace detail

/// Whether the grammar is LL(1) as written: with no left recursion, lookahead or need of `greedy`.
template <const auto& Grammar>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr bool is_ll1 = detail::stage_of<Grammar, detail::is_textbook_ll1>;

/// Whether all attributes are synthesized, so that no rule is a `rule<T(I)>`.
template <const auto& Grammar>
  requires detail::grammar_type<decltype(Grammar)>
inline constexpr bool is_s_attributed =
    !detail::has_inherited_attributes(detail::model_of<Grammar>.syntax);

/// Whether `of` can match empty input.
template <const auto& Grammar, class Signature>
  requires detail::grammar_type<decltype(Grammar)>
constexpr bool nullable(const rule<Signature>& of) {
  const detail::analysed_rules& analysed = detail::inspected<Grammar>();
  return analysed.first.nullable(detail::root_of(analysed, of.name()));
}

/// The tokens that can start `of`.
template <const auto& Grammar, class Signature>
  requires detail::grammar_type<decltype(Grammar)>
constexpr token_set first(const rule<Signature>& of) {
  const detail::analysed_rules& analysed = detail::inspected<Grammar>();
  return detail::token_set_access::make(analysed.lexical.labels,
                                        analysed.first[detail::root_of(analysed, of.name())]);
}

/// The tokens that can come after `of`, perhaps with `end_of_input`.
template <const auto& Grammar, class Signature>
  requires detail::grammar_type<decltype(Grammar)>
constexpr token_set follow(const rule<Signature>& of) {
  const detail::analysed_rules& analysed = detail::inspected<Grammar>();
  return detail::token_set_access::make(analysed.lexical.labels,
                                        analysed.follow[detail::root_of(analysed, of.name())]);
}

/// The productions of `of` that the token named `next` predicts. Productions are the alternatives
/// of all rules, numbered from 1 in the order in which they are written.
template <const auto& Grammar, class Signature>
  requires detail::grammar_type<decltype(Grammar)>
constexpr production_set ll1_cell(const rule<Signature>& of, std::string_view next) {
  const detail::analysed_rules& analysed = detail::inspected<Grammar>();
  return detail::table_cell(analysed, detail::root_of(analysed, of.name()), next);
}

}  // namespace razbor
