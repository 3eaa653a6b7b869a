// All the parses of an input, for any context-free grammar.
#pragma once

#include <razbor/questions/chart.hpp>
#include <razbor/questions/refusal.hpp>
#include <memory>

namespace razbor {

namespace detail {

// The items and links of a chart, and the steps that make one tree. About 20 bytes each.
inline constexpr size_t forest_size_limit = 20'000'000;

struct forest_access;

struct forest_data {
  any_grammar grammar;
  std::string_view text;
  earley_chart chart;
  tree_counts counts;
  keep_alive text_owner;
};

struct link_choice {
  forest_link link;
  std::uint64_t number;  // of the tree, among those of the link
};

// Numbers the trees of a node: one of each link, then the rest of the links that have few, then the
// others in turn. So a number gets smaller at any link but the first, and no cycle is endless.
inline link_choice choose_link(const forest_data& data, forest_index n, std::uint64_t number) {
  const std::vector<forest_link>& links = data.chart.links;
  const forest_index first = data.chart.nodes[n].first_link;
  for (forest_index l = first; l != 0; l = links[l].next, --number)
    if (number == 0) return {links[l], 0};
  std::vector<forest_index> endless;
  for (forest_index l = first; l != 0; l = links[l].next) {
    const std::uint64_t count = data.counts.of(links[l]);
    if (count == tree_counts::many)
      endless.push_back(l);
    else if (number < count - 1)
      return {links[l], number + 1};
    else
      number -= count - 1;
  }
  return {links[endless[static_cast<size_t>(number % endless.size())]],
          number / endless.size() + 1};
}

inline result<tree> pick_tree(const forest_data& data, std::uint64_t number) {
  const grammar_analyses& analysed = grammar_access::analyses(data.grammar);
  const bnf& grammar = analysed.productions();
  const auto reader = run_time_reader(analysed, data.text);
  tree_builder_for<std::remove_const_t<decltype(reader)>> builder(data.text, analysed.names(),
                                                                  reader);
  struct task {
    forest_index node;    // 0 to read a token, or to close a production
    size_t production;    // as the user numbers them
    std::uint64_t value;  // the number of a tree, or the mark at which the production began
  };
  std::vector<task> pending{{data.chart.root(), 0, number}};
  for (size_t steps = 0; !pending.empty(); ++steps) {
    if (steps == forest_size_limit)
      return refused<tree>("this tree passes the limit of ", forest_size_limit, " steps");
    const task next = pending.back();
    pending.pop_back();
    if (next.production != 0) builder.reduce(next.production, static_cast<size_t>(next.value));
    if (next.production == 0 && next.node == 0) builder.token();
    if (data.chart.nodes[next.node].first_link == 0) continue;
    const auto [link, within] = choose_link(data, next.node, next.value);
    if (data.chart.nodes[next.node].is_item) {
      const std::uint64_t rights = data.counts.of(link.right);
      pending.push_back({link.right, 0, within % rights});
      pending.push_back({link.left, 0, within / rights});
    } else {
      const production_index p = grammar.production_of(data.chart.nodes[link.left].what);
      if (const size_t written = grammar.productions[p].number)
        pending.push_back({0, written, builder.mark()});
      pending.push_back({link.left, 0, within});
    }
  }
  tree made = builder.finish();
  tree_builder::keep_grammar(made, grammar_access::share_of(data.grammar));
  tree_builder::keep_text(made, data.text_owner);
  return {std::in_place, std::move(made)};
}

}  // namespace detail

/// All the parse trees of one input, with what they have in common stored once. Copies share it.
class forest {
 public:
  /// How many trees there are, or the largest `std::uint64_t` if there are that many or more.
  std::uint64_t count() const { return data_->counts.of(data_->chart.root()); }

  /// Whether a rule derives itself in some tree, so that the trees never end.
  bool is_infinite() const { return data_->counts.has_cycle; }

  /// One of the trees, numbered from 0. It refers to the text as the forest does. Groups
  /// and repetitions have no nodes, so two that differ only inside those look alike.
  result<tree> tree_at(std::uint64_t number) const {
    if (number >= count()) return detail::refused<tree>("the forest has no tree of this number");
    return detail::pick_tree(*data_, number);
  }

 private:
  friend detail::forest_access;
  explicit forest(detail::forest_data&& data)
      : data_(std::make_shared<detail::forest_data>(std::move(data))) {}

  std::shared_ptr<detail::forest_data> data_;
};

struct detail::forest_access {
  static forest make(forest_data&& data) { return forest(std::move(data)); }
  static void keep_text(const forest& made, const keep_alive& owner) {
    made.data_->text_owner = owner;
  }
};

/// Parses `text`, which must outlive the forest, in at most cubic time. Precedence and `greedy`
/// only choose among trees, and are ignored. Ordered choice and lookahead are refused.
inline result<forest> all_parses(const any_grammar& grammar, std::string_view text) {
  using namespace detail;
  const grammar_analyses& analysed = grammar_access::analyses(grammar);
  if (const std::string fault = parsing_fault(analysed); !fault.empty())
    return refused<forest>(fault);
  if (text.empty()) text = "";
  earley_chart chart(analysed.productions());
  run_time_reader reader(analysed, text);
  raw_token token = reader.next();
  for (; chart.expects(token.kind); token = reader.next())
    if (!chart.push(token.kind, forest_size_limit)) {
      const auto offset = static_cast<size_t>(token.begin - text.data());
      message note;
      note << "the forest passes its limit of " << forest_size_limit << " items and links";
      return result<forest>(
          error_access::make(error_kind::too_long, text, {offset, offset}, note.text.items()));
    }
  if (token.kind != end_token || chart.root() == 0) {
    word expected[token_limit / 64] = {};
    for (token_index t = end_token; t != analysed.productions().token_count; ++t)
      if (t == end_token ? chart.root() != 0 : chart.expects(t)) set_bit(expected, t);
    error found = syntax_error(text, analysed.lexer_tables().labels, expected, token, reader);
    error_access::keep(found, grammar_access::share_of(grammar));
    return result<forest>(found);
  }
  tree_counts counts(chart, chart.root());
  return {std::in_place,
          forest_access::make({grammar, text, std::move(chart), std::move(counts), {}})};
}

/// The same for a temporary string, which the forest and its trees keep.
template <detail::temporary_string Text>
result<forest> all_parses(const any_grammar& grammar, Text&& text) {
  const detail::kept_text kept(std::forward<Text>(text));
  result<forest> parses = all_parses(grammar, kept.text);
  if (parses) detail::forest_access::keep_text(parses.value(), kept.owner);
  return parses;
}

}  // namespace razbor
