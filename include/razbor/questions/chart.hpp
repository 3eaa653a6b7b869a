// Earley's recogniser, with links that make its items a binarised shared forest. It takes any
// productions. Time and memory are at most cubic in the tokens, and quadratic without ambiguity.
#pragma once

#include <razbor/bottom_up/analysis/bnf.hpp>
#include <cstdint>
#include <unordered_map>
#include <vector>

namespace razbor::detail {

using forest_index = std::uint32_t;  // of a node or a link; 0 is none

// An item, or a whole nonterminal, from the column `origin` to the one that holds the node.
struct forest_node {
  std::uint32_t what;  // an item, or a symbol
  std::uint32_t origin;
  forest_index first_link;  // leads only to older nodes, so first links never go round
  forest_index next_waiting;
  bool is_item;
};

// One way to make a node. For an item: the item before it, and the nonterminal between them or else
// 0 for a token. For a nonterminal: a complete item, and 0.
struct forest_link {
  forest_index left;
  forest_index right;
  forest_index next;
};

class earley_chart {
 public:
  explicit earley_chart(const bnf& grammar) : grammar_(grammar) {
    open_column();
    predict(grammar.token_count);
    close(unlimited);
  }

  std::vector<forest_node> nodes{1};
  std::vector<forest_link> links{1};

  size_t size() const { return nodes.size() + links.size(); }
  size_t tokens_read() const { return columns_.size() - 1; }
  forest_index first_of_last_column() const { return columns_.back().first_node; }
  bool expects(token_index token) const { return columns_.back().waiting.contains(token); }
  // 0 unless the tokens so far are a sentence.
  forest_index root() const { return columns_.back().root; }

  // Reads an expected token. False, and of no more use, once it is larger than `size_limit`.
  bool push(token_index token, size_t size_limit) {
    const forest_index waiting = columns_.back().waiting.find(token)->second;
    open_column();
    for (forest_index n = waiting; n != 0; n = nodes[n].next_waiting) advance(n, 0);
    return close(size_limit);
  }

  void pop() {
    nodes.resize(columns_.back().first_node);
    links.resize(columns_.back().first_link);
    columns_.pop_back();
  }

 private:
  struct column {
    forest_index first_node;
    forest_index first_link;
    forest_index root;
    std::unordered_map<symbol_index, forest_index> waiting;  // the last item that stands before it
  };

  static forest_index narrow(size_t value) { return static_cast<forest_index>(value); }
  static std::uint64_t key(bool is_item, size_t what, size_t origin) {
    return std::uint64_t{origin} << 33 | std::uint64_t{what} << 1 | (is_item ? 1 : 0);
  }

  void open_column() {
    columns_.push_back({narrow(nodes.size()), narrow(links.size()), 0, {}});
    known_ = decltype(known_)();
  }

  void add_link(bool is_item, size_t what, size_t origin, forest_index left, forest_index right) {
    const auto [place, is_new] = known_.try_emplace(key(is_item, what, origin), nodes.size());
    const forest_index link = narrow(links.size());
    if (is_new) {
      nodes.push_back({narrow(what), narrow(origin), link, 0, is_item});
      links.push_back({left, right, 0});
    } else {
      const forest_index first = nodes[place->second].first_link;
      links.push_back({left, right, links[first].next});
      links[first].next = link;
    }
  }

  void advance(forest_index item, forest_index over) {
    add_link(true, nodes[item].what + 1, nodes[item].origin, item, over);
  }

  void predict(symbol_index symbol) {
    const bnf_nonterminal& rule = grammar_.nonterminal(symbol);
    for (size_t i = 0; i != rule.production_count; ++i)
      nodes.push_back({narrow(grammar_.productions[rule.first_production + i].first_item),
                       narrow(tokens_read()), 0, 0, true});
  }

  // An item and an empty nonterminal meet once: when the later of the two is handled.
  bool close(size_t size_limit) {
    for (forest_index n = first_of_last_column(); n != nodes.size(); ++n) {
      if (size() > size_limit) return false;
      const forest_node at = nodes[n];
      if (!at.is_item) {
        complete(n);
      } else if (const symbol_index next = grammar_.symbols[at.what];
                 next < grammar_.symbol_count()) {
        wait(n, next);
      } else {
        const bnf_production& done = grammar_.productions[next - grammar_.symbol_count()];
        add_link(false, grammar_.token_count + done.left, at.origin, n, 0);
      }
    }
    return true;
  }

  void complete(forest_index n) {
    if (nodes[n].what == grammar_.token_count) columns_.back().root = n;
    const auto& waiting = columns_[nodes[n].origin].waiting;
    if (const auto found = waiting.find(nodes[n].what); found != waiting.end())
      for (forest_index item = found->second; item != 0; item = nodes[item].next_waiting)
        advance(item, n);
  }

  void wait(forest_index n, symbol_index next) {
    forest_index& last = columns_.back().waiting[next];
    nodes[n].next_waiting = last;
    last = n;
    if (next < grammar_.token_count) return;
    if (nodes[n].next_waiting == 0) return predict(next);
    if (const auto empty = known_.find(key(false, next, tokens_read()));
        empty != known_.end() && empty->second < n)
      advance(n, empty->second);
  }

  const bnf& grammar_;
  std::vector<column> columns_;
  std::unordered_map<std::uint64_t, forest_index> known_;  // in the last column
};

// How many trees each node under a root has. Counts stop at `many`.
class tree_counts {
 public:
  static constexpr std::uint64_t many = UINT64_MAX;

  tree_counts(const earley_chart& chart, forest_index root) : counts_(chart.nodes.size()) {
    struct visit {
      forest_index node;
      forest_index link;
      std::uint64_t sum;
    };
    std::vector<visit> path;
    std::vector<bool> is_open(counts_.size());
    counts_[0] = 1;
    // A node counts as `many` while it is open, which is right for all that can reach it again.
    const auto enter = [&](forest_index n) {
      has_cycle = has_cycle || is_open[n];
      if (counts_[n] != 0) return false;
      const forest_index link = chart.nodes[n].first_link;
      counts_[n] = many, is_open[n] = true;
      return path.push_back({n, link, link == 0 ? 1U : 0U}), true;
    };
    for (enter(root); !path.empty();) {
      const visit top = path.back();
      const forest_link& link = chart.links[top.link];
      if (top.link == 0) {
        counts_[top.node] = top.sum, is_open[top.node] = false;
        path.pop_back();
      } else if (!enter(link.left) && !enter(link.right)) {
        path.back() = {top.node, link.next, of(link) < many - top.sum ? top.sum + of(link) : many};
      }
    }
  }

  bool has_cycle = false;

  std::uint64_t of(forest_index n) const { return counts_[n]; }
  std::uint64_t of(const forest_link& link) const {
    return of(link.left) <= many / of(link.right) ? of(link.left) * of(link.right) : many;
  }

 private:
  std::vector<std::uint64_t> counts_;
};

}  // namespace razbor::detail
