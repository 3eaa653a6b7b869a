// Chooses what a search looks for: a few rare bytes, at fixed distances, that every match holds.
//
// A cut is a set of edges that every match crosses. The edges out of the start are one. Another is
// found by admitting edges from the commonest down, and keeping out those that would complete a
// match: for `\w+@\w+` that leaves the `@`, and for `error|warning` one rare letter of each.
#pragma once

#include <razbor/lexer/analysis/byte_graph.hpp>

namespace razbor::detail {

struct byte_probe {
  std::ptrdiff_t offset;  // from the byte that crosses the cut
  byte_set bytes;
};

// One way to cross the cut: all its probes hold there.
struct search_clue {
  static constexpr size_t capacity = 3;
  size_t count;
  byte_probe probes[capacity];
};

struct search_plan {
  static constexpr size_t capacity = 8;
  static constexpr std::ptrdiff_t reach = 4;  // of an offset, either way
  size_t count;
  search_clue clues[capacity];
  // What a match has before it first crosses the cut.
  byte_set before;
  size_t least_before;
  size_t most_before;  // or `unlimited`
  double cost;         // in rough cycles for each byte of text
};

// Letters of both cases are tested as one, with bit 5 set.
constexpr bool ignores_bit_5(const byte_set& set) {
  for (const word each : set.words)
    if (each >> 32 != (each & 0xFFFFFFFF)) return false;
  return true;
}
constexpr byte_set with_bit_5(const byte_set& set) {
  constexpr word upper = ~word{0} << 32;
  return set & byte_set{{upper, upper, upper, upper}};
}

class search_planner {
 public:
  constexpr explicit search_planner(const byte_graph& graph)
      : graph_(graph), edges_(graph.edges.data), nodes_(graph.nodes.data) {}

  constexpr search_plan build() {
    clear();
    for (size_t e = 1; e != graph_.edges.size; ++e)
      if (edges_[e].from < graph_.starts.size) cut_.push(e);
    const search_plan by_start = plan_cut();
    clear();
    find_rare_cut();
    const search_plan by_rarity = plan_cut();
    return by_rarity.cost < by_start.cost ? by_rarity : by_start;
  }

 private:
  static constexpr size_t most_ranges = 4;
  static constexpr double cost_of_range = 0.05;

  constexpr void clear() {
    cut_.size = 0;
    is_admitted_ = buffer<bool>(graph_.edges.size);
    is_reached_ = buffer<bool>(graph_.nodes.size);
    for (size_t n = 0; n != graph_.starts.size; ++n) is_reached_.data[n] = true;
  }

  constexpr buffer<size_t> edges_from_commonest() const {
    constexpr size_t ranks = 64;
    buffer<size_t> next(graph_.edges.size);
    size_t first[ranks] = {};
    for (size_t e = 1; e != next.size; ++e) {
      size_t rank = 0;
      for (double share = commonness(edges_[e].bytes); share < 1 && rank != ranks - 1; share *= 1.4)
        ++rank;
      next.data[e] = first[rank], first[rank] = e;
    }
    buffer<size_t> sorted;
    for (const size_t head : first)
      for (size_t e = head; e != 0; e = next.data[e]) sorted.push(e);
    return sorted;
  }

  constexpr void spread(buffer<bool>& marks, size_t n, bool forwards) const {
    buffer<size_t> pending(1, n);
    for (marks.data[n] = true; pending.size != 0;) {
      const byte_graph::node& at = nodes_[pending.pop()];
      for (size_t e = forwards ? at.first_out : at.first_in; e != 0;
           e = forwards ? edges_[e].next_out : edges_[e].next_in)
        if (const size_t other = forwards ? edges_[e].to : edges_[e].from;
            is_admitted_.data[e] && !marks.data[other])
          marks.data[other] = true, pending.push(other);
    }
  }

  constexpr void find_rare_cut() {
    buffer<bool> completes(graph_.nodes.size);
    for (size_t n = 0; n != completes.size; ++n) completes.data[n] = nodes_[n].ends;
    for (const size_t e : edges_from_commonest()) {
      const byte_graph::edge& edge = edges_[e];
      if (is_reached_.data[edge.from] && completes.data[edge.to]) {
        cut_.push(e);
        continue;
      }
      is_admitted_.data[e] = true;
      if (is_reached_.data[edge.from] && !is_reached_.data[edge.to])
        spread(is_reached_, edge.to, true);
      if (completes.data[edge.to] && !completes.data[edge.from])
        spread(completes, edge.from, false);
    }
  }

  constexpr bool is_before_cut(size_t e) const {
    return is_admitted_.data[e] && is_reached_.data[edges_[e].from];
  }

  // The shortest way by levels, and the longest in topological order, which a cycle stops.
  constexpr void measure_distance(search_plan& plan) const {
    buffer<size_t> least(graph_.nodes.size, unlimited);
    buffer<size_t> most(graph_.nodes.size);
    buffer<size_t> waiting(graph_.nodes.size);
    buffer<size_t> by_level;
    for (size_t n = 0; n != graph_.starts.size; ++n) least.data[n] = 0, by_level.push(n);
    buffer<size_t> ordered = by_level;
    for (size_t i = 0; i != by_level.size; ++i)
      for (size_t e = nodes_[by_level.data[i]].first_out; e != 0; e = edges_[e].next_out) {
        if (!is_admitted_.data[e]) continue;
        plan.before = plan.before | edges_[e].bytes;
        if (waiting.data[edges_[e].to]++ == 0)
          least.data[edges_[e].to] = least.data[by_level.data[i]] + 1, by_level.push(edges_[e].to);
      }
    for (size_t i = 0; i != ordered.size; ++i)
      for (size_t e = nodes_[ordered.data[i]].first_out; e != 0; e = edges_[e].next_out)
        if (is_admitted_.data[e] && --waiting.data[edges_[e].to] == 0)
          most.data[edges_[e].to] = most.data[ordered.data[i]] + 1, ordered.push(edges_[e].to);
    plan.least_before = cut_.size != 0 ? unlimited : 0;
    for (const size_t e : cut_) {
      const size_t from = edges_[e].from;
      const size_t longest = waiting.data[from] != 0 ? unlimited : most.data[from];
      if (least.data[from] < plan.least_before) plan.least_before = least.data[from];
      if (longest > plan.most_before) plan.most_before = longest;
    }
  }

  constexpr search_plan plan_cut() const {
    search_plan plan{};
    measure_distance(plan);
    // Edges on the same bytes share a clue, and so do any beyond the capacity.
    buffer<size_t> members[search_plan::capacity];
    buffer<byte_set> kinds;
    for (const size_t e : cut_) {
      const byte_set& bytes = edges_[e].bytes;
      size_t kind = 0;
      while (kind != kinds.size &&
             ((kinds.data[kind] & ~bytes) | (bytes & ~kinds.data[kind])).any())
        ++kind;
      if (kind == kinds.size) kinds.push(bytes);
      members[kind % search_plan::capacity].push(e);
    }
    const double cost_of_find = plan.least_before == plan.most_before ? 30 : 60;
    for (; plan.count != search_plan::capacity && plan.count != kinds.size; ++plan.count)
      plan.cost += choose_probes(members[plan.count].items(), cost_of_find, plan.clues[plan.count]);
    search_clue joined{};
    if (const double cost = choose_probes(cut_.items(), cost_of_find, joined);
        plan.count > 1 && cost < plan.cost)
      plan.count = 1, plan.clues[0] = joined, plan.cost = cost;
    return plan;
  }

  // Adds the bytes that can stand at each distance on one side, as far as every match has some.
  constexpr void list_context(view<size_t> crossing, bool forwards,
                              buffer<byte_probe>& found) const {
    buffer<size_t> level;
    for (const size_t e : crossing) level.push(forwards ? edges_[e].to : edges_[e].from);
    bool is_last = false;
    for (std::ptrdiff_t distance = 1; distance <= search_plan::reach && !is_last; ++distance) {
      buffer<bool> is_seen(graph_.nodes.size);
      buffer<size_t> beyond;
      byte_set bytes{};
      for (const size_t n : level) {
        if (is_seen.data[n]) continue;
        is_seen.data[n] = true;
        if (nodes_[n].ends) return;
        if (n < graph_.starts.size) bytes = bytes | graph_.starts.data[n].preceding, is_last = true;
        for (size_t e = forwards ? nodes_[n].first_out : nodes_[n].first_in; e != 0;
             e = forwards ? edges_[e].next_out : edges_[e].next_in)
          if (forwards || is_before_cut(e))
            bytes = bytes | edges_[e].bytes, beyond.push(forwards ? edges_[e].to : edges_[e].from);
      }
      found.push({forwards ? distance : -distance, bytes});
      level.swap(beyond);
    }
  }

  // Fills the narrowest gaps until a vector can test the set quickly. Gives its ranges.
  static constexpr size_t simplify(byte_set& set) {
    const bool is_folded = ignores_bit_5(set);
    for (;;) {
      const byte_set inside = is_folded ? with_bit_5(set) : set;
      const byte_set outside = ~inside;
      size_t count = 0, gap = 0, gap_size = unlimited;
      for (size_t at = next_bit(inside.words, 4, 0); at != unlimited; ++count) {
        const size_t stop = next_bit(outside.words, 4, at);
        at = stop != unlimited ? next_bit(inside.words, 4, stop) : unlimited;
        if (at != unlimited && at - stop < gap_size) gap = stop, gap_size = at - stop;
      }
      if (count <= most_ranges) return count;
      for (size_t byte = gap; byte != gap + gap_size; ++byte)
        set.add(byte), set.add(is_folded ? byte ^ 0x20 : byte);
    }
  }

  // Takes probes for as long as each saves more than it costs. Gives the cost of the clue.
  constexpr double choose_probes(view<size_t> crossing, double cost_of_find,
                                 search_clue& clue) const {
    buffer<byte_probe> offered(1);
    for (const size_t e : crossing) offered.data[0].bytes = offered.data[0].bytes | edges_[e].bytes;
    list_context(crossing, true, offered), list_context(crossing, false, offered);
    buffer<double> tests, shares;
    for (byte_probe& probe : offered) {
      tests.push(cost_of_range * static_cast<double>(simplify(probe.bytes) + 1));
      shares.push(commonness(probe.bytes));
    }
    double finds = cost_of_find;
    double testing = 0;
    while (clue.count != search_clue::capacity) {
      // Bytes that stand together in a pattern do so in texts too, so later probes tell less.
      const auto share_of = [&](size_t i) {
        return clue.count == 0 ? shares.data[i] : 4 * shares.data[i] / (1 + 3 * shares.data[i]);
      };
      size_t best = 0;
      for (size_t i = 1; i != offered.size; ++i)
        if (finds * share_of(i) + tests.data[i] < finds * share_of(best) + tests.data[best])
          best = i;
      // One byte alone is too much at the mercy of the text.
      const double margin = clue.count == 1 ? 8 : 1;
      if (clue.count != 0 && margin * finds * (0.8 - share_of(best)) < tests.data[best]) break;
      finds *= share_of(best), testing += tests.data[best];
      clue.probes[clue.count++] = offered.data[best];
      shares.data[best] = tests.data[best] = 1000;
    }
    return finds + testing;
  }

  const byte_graph& graph_;
  const byte_graph::edge* edges_;
  const byte_graph::node* nodes_;
  buffer<size_t> cut_;
  buffer<bool> is_admitted_;  // by edge
  buffer<bool> is_reached_;   // by node: from a start, over admitted edges
};

constexpr search_plan make_search_plan(const dfa& automaton, view<byte_set> class_bytes,
                                       view<class_interval> intervals, view<search_start> starts) {
  const byte_graph graph(automaton, class_bytes, intervals, starts);
  return search_planner(graph).build();
}

}  // namespace razbor::detail
