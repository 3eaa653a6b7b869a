// The start of a DFA as a graph over bytes, for finding what every match must hold. It may allow
// more texts than the DFA does, but never fewer.
#pragma once

#include <razbor/lexer/analysis/byte_commonness.hpp>
#include <razbor/regex/minimize.hpp>

namespace razbor::detail {

struct search_start {
  state_index state;
  byte_set preceding;  // the bytes that can come before it
};

struct byte_graph {
  struct node {
    size_t first_out;  // these lists of edges end in 0
    size_t first_in;
    bool ends;  // a match may end here, or the graph does
  };
  struct edge {
    byte_set bytes;
    size_t from;
    size_t to;
    size_t next_out;
    size_t next_in;
  };

  // The first nodes are the starts. No edge leads to one, so empty matches do not count.
  buffer<node> nodes;
  buffer<edge> edges = buffer<edge>(1);
  view<search_start> starts;

  constexpr byte_graph(const dfa& automaton, view<byte_set> class_bytes,
                       view<class_interval> intervals, view<search_start> given)
      : starts(given),
        automaton_(automaton),
        class_bytes_(class_bytes),
        node_of_(automaton.state_count()),
        edge_to_(automaton.state_count()),
        wide_(class_bytes.size) {
    describe_wide_classes(intervals);
    for (size_t i = 0; i != starts.size; ++i) add_node(false);
    for (size_t i = 0; i != starts.size; ++i) expand(i, starts.data[i].state);
    for (size_t i = 0; i != pending_.size; ++i)
      if (edges.size < edge_limit && (cells_ += class_bytes.size) < cell_limit)
        expand(node_of_.data[pending_.data[i]], pending_.data[i]);
      else
        nodes.data[node_of_.data[pending_.data[i]]].ends = true;
  }

 private:
  static constexpr size_t edge_limit = 400;
  static constexpr size_t cell_limit = 6000;
  static constexpr size_t few = 3;

  struct wide_class {
    byte_set leads;
    size_t count;  // of characters, up to `few` + 1
    char32_t characters[few];
  };

  constexpr void describe_wide_classes(view<class_interval> intervals) {
    const auto lead_of = [](char32_t code) -> size_t {
      return code < 0x800     ? 0xC0 | code >> 6
             : code < 0x10000 ? 0xE0 | code >> 12
                              : 0xF0 | code >> 18;
    };
    for (size_t i = 0; i != intervals.size; ++i) {
      wide_class& known = wide_.data[intervals.data[i].member_of];
      const char32_t first = intervals.data[i].first;
      const char32_t last =
          i + 1 != intervals.size ? intervals.data[i + 1].first - 1 : last_code_point;
      for (size_t lead = lead_of(first); lead <= lead_of(last); ++lead) known.leads.add(lead);
      for (char32_t code = first; code <= last && known.count <= few; ++code, ++known.count)
        if (known.count != few) known.characters[known.count] = code;
    }
  }

  constexpr size_t add_node(bool ends) {
    nodes.push({0, 0, ends});
    return nodes.size - 1;
  }

  constexpr void add_edge(size_t from, const byte_set& bytes, size_t to) {
    edges.push({bytes, from, to, nodes.data[from].first_out, nodes.data[to].first_in});
    nodes.data[from].first_out = nodes.data[to].first_in = edges.size - 1;
  }

  constexpr size_t node_for(state_index s) {
    if (node_of_.data[s] != 0) return node_of_.data[s];
    const bool ends = automaton_.labels.data[s] != 0 ||
                      (automaton_.end_labels.size != 0 && automaton_.end_labels.data[s] != 0);
    if (!ends) pending_.push(s);
    return node_of_.data[s] = add_node(ends);
  }

  constexpr void expand(size_t from, state_index s) {
    const size_t first_edge = edges.size;
    const std::uint16_t* const row = automaton_.next.data + s * class_bytes_.size;
    for (class_index c = 1; c != class_bytes_.size; ++c) {
      if (row[c] == 0) continue;
      const byte_set& bytes = class_bytes_.data[c];
      if (size_t& known = edge_to_.data[row[c]]; !bytes.any())
        add_wide_edges(from, wide_.data[c], node_for(row[c]));
      else if (known >= first_edge)
        edges.data[known].bytes = edges.data[known].bytes | bytes;
      else
        add_edge(from, bytes, node_for(row[c])), known = edges.size - 1;
    }
  }

  constexpr void add_wide_edges(size_t from, const wide_class& wide, size_t to) {
    if (wide.count > few) {
      constexpr byte_set continuations{{0, 0, ~word{0}, 0}};
      const size_t within = add_node(false);
      add_edge(from, wide.leads, within);
      add_edge(within, continuations, within), add_edge(within, continuations, to);
    }
    for (size_t i = 0; wide.count <= few && i != wide.count; ++i) {
      char encoded[4] = {};
      const size_t length = encode_utf8(wide.characters[i], encoded);
      for (size_t b = 0, at = from; b != length; ++b) {
        const size_t next = b + 1 != length ? add_node(false) : to;
        add_edge(at, bytes_of({encoded + b, 1}), next), at = next;
      }
    }
  }

  const dfa& automaton_;
  view<byte_set> class_bytes_;
  buffer<size_t> node_of_;  // by state
  buffer<size_t> edge_to_;  // by state: the latest edge to it
  buffer<wide_class> wide_;
  buffer<state_index> pending_;
  size_t cells_ = 0;
};

}  // namespace razbor::detail
