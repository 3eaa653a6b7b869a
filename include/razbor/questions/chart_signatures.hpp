// Numbers the states of an Earley chart, so that two starts of sentences get one number if whatever
// follows them is accepted, and is ambiguous, alike. Over characters nearly all starts share a few
// numbers, and a search need go on from each only once.
#pragma once

#include <razbor/questions/chart.hpp>
#include <algorithm>
#include <array>
#include <map>

namespace razbor::detail {

class chart_signatures {
 public:
  // `left` gives the nonterminal of each item.
  chart_signatures(const bnf& grammar, const earley_chart& chart,
                   const std::vector<symbol_index>& left)
      : grammar_(grammar), chart_(chart), left_(left) {}

  // For the chart's last column, which is new.
  size_t push() {
    const forest_index first = chart_.first_of_last_column();
    is_ambiguous_.resize(first);
    column& added = columns_.emplace_back();
    description items;
    for (forest_index n = first; n != chart_.nodes.size(); ++n) {
      const forest_node& at = chart_.nodes[n];
      const forest_link& link = chart_.links[at.first_link];
      is_ambiguous_.push_back(link.next != 0 || is_ambiguous_[link.left] ||
                              is_ambiguous_[link.right]);
      if (!at.is_item || grammar_.symbols[at.what] >= grammar_.symbol_count()) continue;
      added.waiting.emplace(grammar_.symbols[at.what], n);
      if (at.origin != chart_.tokens_read()) items.push_back(describe(n, chart_.tokens_read()));
    }
    items.push_back({unlimited, chart_.root() != 0 ? 1U : 0U,
                     chart_.tokens_read() == 0 ? 2U
                     : is_root_ambiguous()     ? 1U
                                               : 0U});
    return number_of(items);
  }

  void pop() { columns_.pop_back(); }

  bool is_root_ambiguous() const { return is_ambiguous_[chart_.root()]; }

 private:
  // Items, each with what follows its nonterminal and whether it has two readings already.
  using description = std::vector<std::array<size_t, 3>>;

  struct column {
    std::multimap<symbol_index, forest_index> waiting;
    std::map<symbol_index, size_t> continuations;
  };

  size_t number_of(description& items) {
    std::sort(items.begin(), items.end());
    return numbers_.try_emplace(std::move(items), numbers_.size() + 1).first->second;
  }

  std::array<size_t, 3> describe(forest_index n, size_t place) {
    const forest_node& at = chart_.nodes[n];
    return {at.what, at.origin != place ? continuation(at.origin, left_[at.what]) : 0,
            is_ambiguous_[n] ? 1U : 0U};
  }

  // What goes on once `symbol` is complete that began in column `place`.
  size_t continuation(size_t place, symbol_index symbol) {
    if (const auto known = columns_[place].continuations.find(symbol);
        known != columns_[place].continuations.end())
      return known->second;
    description items;
    std::vector<symbol_index> completed{symbol};
    for (size_t i = 0; i != completed.size(); ++i)
      for (auto [at, end] = columns_[place].waiting.equal_range(completed[i]); at != end; ++at) {
        items.push_back(describe(at->second, place));
        if (const forest_node& item = chart_.nodes[at->second];
            item.origin == place &&
            std::find(completed.begin(), completed.end(), left_[item.what]) == completed.end())
          completed.push_back(left_[item.what]);
      }
    return columns_[place].continuations[symbol] = number_of(items);
  }

  const bnf& grammar_;
  const earley_chart& chart_;
  const std::vector<symbol_index>& left_;
  std::vector<bool> is_ambiguous_;  // by node
  std::vector<column> columns_;
  std::map<description, size_t> numbers_;
};

}  // namespace razbor::detail
