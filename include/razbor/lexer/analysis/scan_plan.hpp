// Lays a lexer's DFA out for instantiation as code.
//
// The first byte picks a group: a part of the DFA that shares no state or token with the rest. A
// group's states are listed so that most edges lead forwards, and become straight-line code.
#pragma once

#include <razbor/lexer/analysis/token_tables.hpp>

namespace razbor::detail {

struct scan_edge {
  byte_set bytes;
  state_index target;
};

struct scan_state {
  state_index id;
  token_index label;
  byte_set loop;
  size_t first_edge;
  size_t edge_count;
  state_index wide_target;  // of every multi-byte character; `unlimited` if they differ
};

struct scan_group {
  byte_set first_bytes;
  size_t condition;
  size_t first_state;  // the entry, which reads the first character
  size_t state_count;  // 0 if the group is too large, and runs from the table
  size_t token_count;
  token_index host;  // of keywords, if it has just one
  bool has_back_edges;
  bool backs_up_far;  // can read any distance past the end of its token
  bool has_functions;
  bool has_keywords;
  bool has_trailing_context;
  bool all_skipped;
  bool first_byte_matches;  // so the group always gives a token
};

struct scan_plan {
  view<scan_group> groups;  // those of each condition are together
  view<size_t> condition_starts;
  view<scan_state> states;
  view<scan_edge> edges;
  // These two are by condition and token. A token that cannot be read has the group `unlimited`.
  view<size_t> group_of_token;
  view<byte_set> first_bytes;
  view<word> group_tokens;  // by group

  // The same plan, with only the part of one condition in its tables by token.
  constexpr scan_plan within(size_t condition) const {
    if (condition_starts.size == 0) return *this;
    const size_t count = first_bytes.size / (condition_starts.size - 1);
    return {groups,
            {condition_starts.data + condition, 2},
            states,
            edges,
            {group_of_token.data + condition * count, count},
            {first_bytes.data + condition * count, count},
            group_tokens};
  }

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(groups, condition_starts, states, edges, group_of_token, first_bytes,
                 group_tokens);
  }
};

class scan_planner {
 public:
  static constexpr size_t condition_limit = 12;
  static constexpr size_t group_state_limit = 96;
  static constexpr size_t total_state_limit = 500;

  constexpr scan_planner(const lexicon& lexical, const token_tables& tables,
                         view<byte_set> class_bytes)
      : lexical_(lexical),
        tables_(tables),
        class_bytes_(class_bytes),
        rows_(tables.automaton.state_count()),
        edge_to_(tables.automaton.state_count()),
        group_of_token_(
            tables.effects.size * (lexical.is_directed || tables.condition_count > condition_limit
                                       ? 1
                                       : tables.condition_count),
            unlimited) {}

  constexpr scan_plan build(arena& memory) {
    buffer<size_t> condition_starts;
    if (tables_.condition_count > condition_limit) return {};
    first_wide_ = 1;
    while (first_wide_ != class_bytes_.size && class_bytes_.data[first_wide_].any()) ++first_wide_;
    if (lexical_.is_directed) return plan_each_token(memory);
    for (size_t c = 0; c != tables_.condition_count; ++c) {
      condition_starts.push(groups_.size);
      plan_condition(c);
    }
    condition_starts.push(groups_.size);
    const size_t count = tables_.effects.size;
    const size_t words = words_for(count);
    buffer<byte_set> first_bytes(group_of_token_.size);
    buffer<word> group_tokens(groups_.size * words);
    for (size_t i = 0; i != first_bytes.size; ++i) {
      const token_definition& token = lexical_.tokens.data[i % count];
      if (token.form == token_form::marker || group_of_token_.data[i] == unlimited) continue;
      set_bit(group_tokens.data + group_of_token_.data[i] * words, i % count);
      const unsigned first = token.is_literal() ? byte_at(token.pattern.data) : 0x80;
      if (first >= 0x80) {
        first_bytes.data[i] = groups_.data[group_of_token_.data[i]].first_bytes;
        continue;
      }
      first_bytes.data[i].add(first);
      if (token.form == token_form::any_case_literal) first_bytes.data[i].add(other_case(first));
    }
    return {memory.keep(groups_),     memory.keep(condition_starts), memory.keep(states_),
            memory.keep(edges_),      memory.keep(group_of_token_),  memory.keep(first_bytes),
            memory.keep(group_tokens)};
  }

 private:
  struct row {
    bool known;
    scan_state state;
    size_t first_target;  // into `targets_`
    size_t target_count;
  };

  // The bytes that can start a character of class `c`.
  constexpr byte_set leading_bytes(class_index c) const {
    return class_bytes_.data[c].any() ? class_bytes_.data[c] : byte_set{{0, 0, ~word{0}, ~word{0}}};
  }

  // Merges the classes of state `s` by target, keeping those that `only` allows.
  constexpr row make_row(state_index s, const byte_set& only, bool is_entry) {
    const std::uint16_t* const next = tables_.automaton.next.data + s * class_bytes_.size;
    row made{true,
             {s, is_entry ? 0U : tables_.automaton.labels[s], {}, edges_.size, 0, 0},
             targets_.size,
             0};
    size_t wide_classes = 0;
    for (class_index c = 1; c != class_bytes_.size; ++c) {
      const state_index target = next[c];
      if (target == 0 && c < first_wide_) continue;
      if (is_entry && !(leading_bytes(c) & only).any()) continue;
      if (c >= first_wide_) {
        made.state.wide_target =
            wide_classes++ == 0 || made.state.wide_target == target ? target : unlimited;
        if (target != 0) targets_.push(target);
      } else if (target == s && !is_entry) {
        made.state.loop = made.state.loop | class_bytes_.data[c];
      } else if (edge_to_.data[target] > made.state.first_edge) {
        byte_set& bytes = edges_.data[edge_to_.data[target] - 1].bytes;
        bytes = bytes | class_bytes_.data[c];
      } else {
        edges_.push({class_bytes_.data[c], target});
        edge_to_.data[target] = edges_.size;
        targets_.push(target);
      }
    }
    made.state.edge_count = edges_.size - made.state.first_edge;
    made.target_count = targets_.size - made.first_target;
    return made;
  }

  constexpr const row& row_of(state_index s) {
    if (!rows_.data[s].known) rows_.data[s] = make_row(s, {}, false);
    return rows_.data[s];
  }

  // Union-find over states, then tokens, then classes (all the wide ones as one).
  constexpr size_t find(size_t item) {
    while (parent_.data[item] != 0) item = parent_.data[item];
    return item;
  }
  constexpr void unite(size_t a, size_t b) {
    a = find(a), b = find(b);
    if (a != b) parent_.data[a < b ? b : a] = a < b ? a : b;
  }
  constexpr size_t token_item(token_index t) const { return rows_.size + t; }
  constexpr size_t class_item(class_index c) const {
    return rows_.size + tables_.effects.size + (c < first_wide_ ? c : first_wide_);
  }

  constexpr void connect(size_t condition, buffer<bool>& starts_something) {
    parent_ = buffer<size_t>(class_item(first_wide_) + 1);
    buffer<bool> seen(rows_.size);
    buffer<state_index> pending;
    const auto reach = [&](size_t from, state_index s) {
      unite(from, s);
      if (!seen.data[s]) seen.data[s] = true, pending.push(s);
    };
    const auto next_of_start = [&](size_t start) {
      return tables_.automaton.next.data + tables_.automaton.starts[start] * class_bytes_.size;
    };
    for (class_index c = 1; c != class_bytes_.size; ++c) {
      if (const state_index s = next_of_start(condition)[c])
        reach(class_item(c), s), starts_something.data[c] = true;
      for (const function_token& f : tables_.functions)
        if (next_of_start(tables_.effects[f.token].own_start)[c] != 0 &&
            tables_.is_active(condition, f.token))
          unite(class_item(c), token_item(f.token)), starts_something.data[c] = true;
    }
    while (pending.size != 0) {
      const state_index s = pending.pop();
      const row& known = row_of(s);
      if (known.state.label != 0) unite(s, token_item(known.state.label));
      if (tables_.has_end_anchors() && tables_.automaton.end_labels[s] != 0)
        unite(s, token_item(tables_.automaton.end_labels[s]));
      for (size_t i = 0; i != known.target_count; ++i)
        reach(s, targets_.data[known.first_target + i]);
    }
    for (size_t k = 1; k < tables_.keywords.keywords.size; ++k)
      unite(token_item(tables_.keywords.keywords[k].host),
            token_item(tables_.keywords.keywords[k].token));
  }

  // Under razbor::directed each token with states is a group, and its condition is its own start.
  constexpr scan_plan plan_each_token(arena& memory) {
    place_ = buffer<size_t>(rows_.size);
    for (token_index t = first_user_token; t != tables_.effects.size; ++t) {
      const size_t start = tables_.effects.data[t].own_start;
      if (start == 0) continue;
      group_of_token_.data[t] = groups_.size;
      groups_.push(
          {~byte_set{}, start, 0, 0, 1, 0, false, false, false, false, false, false, false});
      lay_out(groups_.back());
    }
    return {memory.keep(groups_),
            {},
            memory.keep(states_),
            memory.keep(edges_),
            memory.keep(group_of_token_),
            {},
            {}};
  }

  constexpr void plan_condition(size_t condition) {
    buffer<bool> starts_something(class_bytes_.size);
    connect(condition, starts_something);
    const size_t first_group = groups_.size;
    buffer<size_t> group_of(parent_.size);  // plus one
    for (class_index c = 1; c != class_bytes_.size; ++c) {
      if (!starts_something.data[c]) continue;
      size_t& group = group_of.data[find(class_item(c))];
      if (group == 0) {
        groups_.push({{}, condition, 0, 0, 0, 0, false, false, false, false, false, true, false});
        group = groups_.size;
      }
      groups_.data[group - 1].first_bytes = groups_.data[group - 1].first_bytes | leading_bytes(c);
    }
    for (token_index t = first_user_token; t != tables_.effects.size; ++t) {
      const size_t group = group_of.data[find(token_item(t))];
      if (group == 0 || !tables_.is_active(condition, t)) continue;
      scan_group& owner =
          groups_.data[group_of_token_.data[condition * tables_.effects.size + t] = group - 1];
      const token_effects& effects = tables_.effects.data[t];
      ++owner.token_count;
      if (effects.hosts_keywords) owner.host = owner.has_keywords ? 0 : t;
      if (effects.head_length + effects.tail_length != 0) owner.has_trailing_context = true;
      owner.has_keywords = owner.has_keywords || effects.hosts_keywords;
      owner.has_functions =
          owner.has_functions || lexical_.tokens.data[t].form == token_form::function;
      owner.all_skipped =
          owner.all_skipped && effects.skipped && effects.change == mode_change::none;
      owner.backs_up_far = owner.backs_up_far || effects.head_length != 0;
    }
    place_ = buffer<size_t>(rows_.size);
    for (size_t g = first_group; g != groups_.size; ++g) lay_out(groups_.data[g]);
  }

  // Postorder; false once the group is too large.
  constexpr bool visit(const row& from, size_t& visited) {
    for (size_t i = from.target_count; i-- != 0;) {
      const state_index s = targets_.data[from.first_target + i];
      if (place_.data[s] != 0) continue;
      place_.data[s] = unlimited;
      if (++visited > group_state_limit || !visit(row_of(s), visited)) return false;
      order_.push(s);
      place_.data[s] = order_.size;
    }
    return true;
  }

  constexpr void lay_out(scan_group& group) {
    const row entry = make_row(tables_.automaton.starts[group.condition], group.first_bytes, true);
    group.first_byte_matches = entry.state.wide_target == 0 && !group.has_functions;
    for (size_t i = 0; i != entry.target_count; ++i)
      if (tables_.automaton.labels[targets_.data[entry.first_target + i]] == 0)
        group.first_byte_matches = false;
    size_t visited = 0;
    order_.size = 0;
    if (!visit(entry, visited) || states_.size + visited > total_state_limit) return;
    group.first_state = states_.size;
    group.state_count = visited + 1;
    states_.push(entry.state);
    buffer<bool> after_match(order_.size + 1);  // by place
    for (size_t pass = 0; pass != (group.has_back_edges ? 2 : 1); ++pass)
      for (size_t place = order_.size; place != 0; --place) {
        const row& known = rows_.data[order_.data[place - 1]];
        if (pass == 0) states_.push(known.state);
        // A token that is scanned by itself may run far where another has matched.
        const bool overshoots =
            known.state.label == 0 && (after_match.data[place] || lexical_.is_directed);
        if (overshoots && known.state.loop.any()) group.backs_up_far = true;
        for (size_t i = 0; i != known.target_count; ++i) {
          const state_index target = targets_.data[known.first_target + i];
          if (known.state.label != 0 || overshoots) after_match.data[place_.data[target]] = true;
          if (place_.data[target] < place) continue;
          if (target != known.state.id || known.state.wide_target != target)
            group.has_back_edges = true;
          if (overshoots && rows_.data[target].state.label == 0) group.backs_up_far = true;
        }
      }
  }

  const lexicon& lexical_;
  const token_tables& tables_;
  view<byte_set> class_bytes_;
  class_index first_wide_ = 0;
  buffer<row> rows_;
  buffer<size_t> edge_to_;  // by target: the latest edge to it, plus one
  buffer<state_index> targets_;
  buffer<size_t> parent_;
  buffer<size_t> place_;  // by state: its place in `order_`, plus one
  buffer<state_index> order_;
  buffer<scan_group> groups_;
  buffer<scan_state> states_;
  buffer<scan_edge> edges_;
  buffer<size_t> group_of_token_;
};

constexpr scan_plan make_scan_plan(const lexicon& lexical, const token_tables& tables,
                                   const token_dfa& source, arena& memory) {
  return scan_planner(lexical, tables, source.class_bytes).build(memory);
}

}  // namespace razbor::detail
