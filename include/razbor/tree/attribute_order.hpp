// The part of attribute evaluation that needs no values: which attributes a tree has, and in what
// order they can be computed.
#pragma once

#include <razbor/grammar/call_graph.hpp>
#include <razbor/support/number.hpp>
#include <razbor/support/result.hpp>
#include <razbor/tree/tree.hpp>
#include <algorithm>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace razbor {

/// An attribute of one symbol of a production. Position 0 is the left side; then come the node's
/// children, tokens included and skipped text left out.
struct attribute {
  std::size_t position;
  std::string name;
};

enum class attribute_class : unsigned char {
  s_attributed,  ///< every attribute is synthesized
  l_attributed,  ///< one walk from left to right computes them all
  general,       ///< neither
};

namespace detail {

struct attribute_equation {
  size_t production;
  attribute target;
  std::vector<attribute> sources;
  std::vector<size_t> numbers;  // the positions of the tokens that it reads as numbers
};

// An inherited attribute may use what stands to its left, and what is inherited by its own symbol
// or by the left side. What a production defines tells the kinds apart: for its left side the
// synthesized attributes, and for the others the inherited ones.
inline attribute_class classify_equations(const std::vector<attribute_equation>& equations) {
  using key = std::tuple<size_t, size_t, std::string_view>;
  std::vector<key> targets;
  for (const attribute_equation& each : equations)
    targets.emplace_back(each.production, each.target.position, each.target.name);
  std::sort(targets.begin(), targets.end());
  attribute_class found = attribute_class::s_attributed;
  for (const attribute_equation& each : equations) {
    const size_t position = each.target.position;
    if (position == 0) continue;
    found = attribute_class::l_attributed;
    for (const size_t token : each.numbers)
      if (token > position) return attribute_class::general;
    for (const attribute& source : each.sources) {
      const bool is_defined_here = std::binary_search(
          targets.begin(), targets.end(), key{each.production, source.position, source.name});
      if (source.position > position || (source.position == position && !is_defined_here) ||
          (source.position == 0 && is_defined_here))
        return attribute_class::general;
    }
  }
  return found;
}

// One attribute of one node.
struct attribute_instance {
  size_t node;
  size_t name;
  size_t owner;  // the node whose production has the equation
  size_t equation;

  friend bool operator<(const attribute_instance& a, const attribute_instance& b) {
    return a.node != b.node ? a.node < b.node : a.name < b.name;
  }
};

// Both lists are sorted.
struct attribute_index {
  std::vector<std::string> names;
  std::vector<attribute_instance> instances;

  size_t number_of(std::string_view name) const {
    const auto found = std::lower_bound(names.begin(), names.end(), name);
    return found != names.end() && *found == name ? static_cast<size_t>(found - names.begin())
                                                  : unlimited;
  }
  size_t first_from(size_t node, size_t name) const {
    return static_cast<size_t>(
        std::lower_bound(instances.begin(), instances.end(), attribute_instance{node, name, 0, 0}) -
        instances.begin());
  }
  // `unlimited` if there is none.
  size_t find(size_t node, std::string_view name) const {
    const size_t number = number_of(name);
    const size_t i = first_from(node, number);
    return i != instances.size() && instances[i].node == node && instances[i].name == number
               ? i
               : unlimited;
  }
  std::vector<std::string_view> names_at(size_t node) const {
    std::vector<std::string_view> found;
    for (size_t i = first_from(node, 0); i != instances.size() && instances[i].node == node; ++i)
      found.emplace_back(names[instances[i].name]);
    return found;
  }
};

// The node, then its children without the skipped text.
inline std::vector<tree_node> symbols_of(tree_node node) {
  std::vector<tree_node> found{node};
  for (const tree_node child : node.children())
    if (!child.is_skipped()) found.push_back(child);
  return found;
}

class attribute_order {
 public:
  attribute_order(const tree& parsed, const std::vector<attribute_equation>& equations)
      : tree_(parsed), equations_(equations) {
    for (size_t e = 0; e != equations.size(); ++e) {
      index.names.push_back(equations[e].target.name);
      by_production_.emplace_back(equations[e].production, e);
    }
    std::sort(by_production_.begin(), by_production_.end());
    std::sort(index.names.begin(), index.names.end());
    index.names.erase(std::unique(index.names.begin(), index.names.end()), index.names.end());
    for (size_t n = 0; n != parsed.size() && !failure; ++n)
      if (parsed[n].is_rule()) list_instances(parsed[n]);
    std::sort(index.instances.begin(), index.instances.end());
    for (size_t i = 0; i != index.instances.size() && !failure; ++i) list_sources(i);
    starts_.push(sources_.size);
    if (!failure) sort_by_dependency();
  }

  view<size_t> sources_of(size_t instance) const {
    return {sources_.data + starts_[instance], starts_[instance + 1] - starts_[instance]};
  }

  attribute_index index;
  buffer<size_t> sequence;  // of instances
  optional_error failure;

 private:
  struct attribute_text {
    tree_node node;
    std::string_view name;

    friend message& operator<<(message& out, const attribute_text& text) {
      return out << printable{to_chars(text.node.name())} << "." << printable{to_chars(text.name)};
    }
  };

  attribute_text text_of(size_t instance) const {
    return {tree_[index.instances[instance].node], index.names[index.instances[instance].name]};
  }

  template <class... Pieces>
  void fail(error_kind kind, tree_node node, const Pieces&... pieces) {
    if (failure) return;
    message note;
    (void)(note << ... << pieces);
    failure.set(error_access::make(kind, tree_.root().text(), node.span(), note.text.items()));
  }

  void list_instances(tree_node node) {
    std::vector<tree_node> symbols;
    for (auto each = std::lower_bound(by_production_.begin(), by_production_.end(),
                                      std::pair<size_t, size_t>{node.production(), 0});
         each != by_production_.end() && each->first == node.production(); ++each) {
      if (symbols.empty()) symbols = symbols_of(node);
      const attribute_equation& equation = equations_[each->second];
      size_t last = equation.target.position;
      for (const attribute& source : equation.sources) last = (std::max)(last, source.position);
      if (last >= symbols.size())
        return fail(error_kind::semantic, node, "an equation of production ", node.production(),
                    " names position ", last, ", but this ", printable{to_chars(node.name())},
                    " ends at position ", symbols.size() - 1);
      for (const size_t position : equation.numbers) {
        if (position >= symbols.size())
          return fail(error_kind::semantic, node, "these equations are for another grammar");
        if (double value = 0; read_number(symbols[position].text(), value) != number_status::exact)
          fail(error_kind::invalid_number, symbols[position], "an equation needs a number, and ",
               quoted{to_chars(symbols[position].text())}, " is none that a double can hold");
      }
      index.instances.push_back({symbols[equation.target.position].index(),
                                 index.number_of(equation.target.name), node.index(),
                                 each->second});
    }
  }

  void list_sources(size_t i) {
    const attribute_instance& instance = index.instances[i];
    if (i != 0 && !(index.instances[i - 1] < instance))
      return fail(error_kind::semantic, tree_[instance.node], text_of(i),
                  " has two equations, in productions ",
                  equations_[index.instances[i - 1].equation].production, " and ",
                  equations_[instance.equation].production);
    starts_.push(sources_.size);
    const std::vector<tree_node> symbols = symbols_of(tree_[instance.owner]);
    for (const attribute& source : equations_[instance.equation].sources) {
      const tree_node& node = symbols[source.position];
      sources_.push(index.find(node.index(), source.name));
      if (sources_.back() == unlimited)
        fail(error_kind::semantic, node, attribute_text{node, source.name},
             " has no equation here, but ", text_of(i), " needs it in production ",
             equations_[instance.equation].production);
    }
  }

  void sort_by_dependency() {
    const rule_graph needs{starts_.items(), sources_.items()};
    depth_first_search search(needs);
    for (size_t i = 0; i != index.instances.size(); ++i)
      search.visit(i, [this](view<size_t> cycle) { report(cycle); });
    sequence.swap(search.finished);
  }

  void report(view<size_t> cycle) {
    if (failure) return;
    constexpr size_t shown_limit = 12;
    message path;
    for (size_t i = 0; i != cycle.size && i != shown_limit; ++i)
      path << text_of(cycle[i]) << " -> ";
    if (cycle.size > shown_limit) path << "... -> ";
    fail(error_kind::semantic, text_of(cycle[0]).node,
         "the attributes are circular, each needing the next: ", path.text.items(),
         text_of(cycle[0]));
  }

  const tree& tree_;
  const std::vector<attribute_equation>& equations_;
  std::vector<std::pair<size_t, size_t>> by_production_;  // with the equation
  buffer<size_t> starts_;                                 // by instance, into `sources_`
  buffer<size_t> sources_;
};

}  // namespace detail
}  // namespace razbor
