// Picks the states of a pattern's DFA that become code, and lists them so that most edges lead
// forwards. The likeliest are picked, so for a URI the states of IPv6 stay in the table.
#pragma once

#include <razbor/lexer/analysis/byte_commonness.hpp>
#include <razbor/lexer/matching/matcher_tables.hpp>

namespace razbor::detail {

struct matcher_edge {
  byte_set bytes;
  state_index target;
  size_t moves;
};

struct matcher_state {
  state_index id;
  unsigned accepts;
  byte_set loop;  // no match ends within a run of these, unless one does after each
  size_t first_edge;
  size_t edge_count;
  bool has_wide_edges;
  bool loops_on_wide;
};

struct matcher_plan {
  view<matcher_state> states;
  view<matcher_edge> edges;
  view<bool> has_code;  // by state

  template <class Visitor>
  constexpr auto tables(Visitor visit) {
    return visit(states, edges, has_code);
  }
};

class matcher_planner {
 public:
  constexpr matcher_planner(const matcher_tables& tables, view<byte_set> class_bytes, bool searches)
      : tables_(tables),
        class_bytes_(class_bytes),
        searches_(searches),
        chances_(tables.automaton.state_count()),
        weights_(chances_.size),
        picked_(chances_.size),
        has_code_(chances_.size) {}

  constexpr matcher_plan build(arena& memory) {
    for (const state_index s : tables_.automaton.starts) offer(s, 1);
    while (offered_.size != 0 && rows_.size != state_limit && edges_.size < edge_limit) {
      size_t best = 0;
      for (size_t i = 1; i != offered_.size; ++i)
        if (worth(offered_.data[i]) > worth(offered_.data[best])) best = i;
      const state_index s = offered_.data[best];
      offered_.data[best] = offered_.back(), offered_.pop();
      pick(s);
    }
    buffer<matcher_state> states(rows_.size);
    size_t place = states.size;
    for (const matcher_state& row : rows_) lay_out(row.id, states, place);
    return {memory.keep(states), memory.keep(edges_), memory.keep(has_code_)};
  }

 private:
  static constexpr size_t state_limit = 80;
  static constexpr size_t edge_limit = 240;

  constexpr double worth(state_index s) const { return chances_.data[s] * weights_.data[s]; }

  constexpr void offer(state_index s, double chance) {
    if (s != 0 && chances_.data[s] == 0) {
      offered_.push(s);
      // A state that loops reads many bytes each time that a run comes to it.
      const std::uint16_t* const row = tables_.automaton.next.data + s * class_bytes_.size;
      weights_.data[s] = 1;
      for (class_index c = 1; c != class_bytes_.size; ++c)
        if (row[c] == s) weights_.data[s] = 1000;
    }
    chances_.data[s] += chance + 1e-30;
  }

  constexpr void pick(state_index s) {
    const size_t width = class_bytes_.size;
    const unsigned accepts = tables_.automaton.labels.data[s];
    matcher_state row{s, accepts, {}, edges_.size, 0, false, true};
    for (class_index c = 1; c != width; ++c) {
      const byte_set& bytes = class_bytes_.data[c];
      const state_index target = tables_.automaton.next.data[s * width + c];
      const size_t moves =
          tables_.moves_of_cell.size != 0 ? tables_.moves_of_cell.data[s * width + c] : 0;
      const bool is_wide = !bytes.any();
      const bool loops =
          target == s && moves == 0 &&
          (!searches_ || accepts == neighbour::any ||
           !tables_.accepts(
               s, is_wide ? neighbour::other
                          : neighbour_kind(static_cast<unsigned>(next_bit(bytes.words, 4, 0)))));
      if (is_wide)
        row.has_wide_edges |= target != 0, row.loops_on_wide &= loops;
      else if (loops)
        row.loop = row.loop | bytes;
      else if (target != 0)
        add_edge(row.first_edge, {bytes, target, moves});
    }
    row.loops_on_wide &= row.has_wide_edges;
    row.edge_count = edges_.size - row.first_edge;
    rank_edges(row);
    rows_.push(row), picked_.data[s] = rows_.size;
  }

  constexpr void add_edge(size_t e, const matcher_edge& edge) {
    while (e != edges_.size &&
           (edges_.data[e].target != edge.target || edges_.data[e].moves != edge.moves))
      ++e;
    if (e == edges_.size) edges_.push(edge);
    edges_.data[e].bytes = edges_.data[e].bytes | edge.bytes;
  }

  // Puts the likeliest first, and passes the state's chance on to their targets.
  constexpr void rank_edges(const matcher_state& row) {
    matcher_edge* const edges = edges_.data + row.first_edge;
    buffer<double> shares(row.edge_count);
    double total = 0;
    for (size_t i = 0; i != row.edge_count; ++i) {
      const matcher_edge edge = edges[i];
      const double share = row.edge_count != 1 ? 0.02 + commonness(edge.bytes) : 1;
      size_t at = i;
      for (; at != 0 && shares.data[at - 1] < share; --at)
        edges[at] = edges[at - 1], shares.data[at] = shares.data[at - 1];
      edges[at] = edge, shares.data[at] = share, total += share;
    }
    // The discount keeps one long count from taking every place.
    for (size_t i = 0; i != row.edge_count; ++i)
      offer(edges[i].target,
            0.9 * (chances_.data[row.id] < 1 ? chances_.data[row.id] : 1) * shares.data[i] / total);
  }

  // Reverse postorder.
  constexpr void lay_out(state_index s, buffer<matcher_state>& states, size_t& place) {
    if (picked_.data[s] == 0 || has_code_.data[s]) return;
    has_code_.data[s] = true;
    const matcher_state& row = rows_.data[picked_.data[s] - 1];
    for (size_t i = row.edge_count; i-- != 0;)
      lay_out(edges_.data[row.first_edge + i].target, states, place);
    states.data[--place] = row;
  }

  const matcher_tables& tables_;
  view<byte_set> class_bytes_;
  bool searches_;
  buffer<double> chances_;  // by state: that a run comes to it
  buffer<double> weights_;
  buffer<size_t> picked_;  // by state: its row, plus one
  buffer<bool> has_code_;
  buffer<state_index> offered_;
  buffer<matcher_state> rows_;
  buffer<matcher_edge> edges_;
};

}  // namespace razbor::detail
