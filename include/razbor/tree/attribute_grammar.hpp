// Attribute grammars in general (Knuth, 1968): equations by production, evaluated over a tree in
// the order of their dependencies.
#pragma once

#include <razbor/support/result.hpp>
#include <razbor/tree/attribute_order.hpp>
#include <concepts>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace razbor {

template <std::move_constructible Value>
class attribute_grammar;

namespace detail {

struct attribute_access;

template <class Value, size_t>
using attribute_argument = const Value&;

template <class Function, class Value, class Sequence, class... Node>
inline constexpr bool computes_attribute = false;
template <class Function, class Value, size_t... I, class... Node>
inline constexpr bool computes_attribute<Function, Value, std::index_sequence<I...>, Node...> =
    std::is_invocable_r_v<Value, const Function&, Node..., attribute_argument<Value, I>...>;

template <class Function, class Value, size_t Count>
concept attribute_function =
    std::copy_constructible<Function> &&
    (computes_attribute<Function, Value, std::make_index_sequence<Count>> ||
     computes_attribute<Function, Value, std::make_index_sequence<Count>, tree_node>);

}  // namespace detail

/// The attributes of one tree. It owns them, and may outlive the tree and the equations.
template <class Value>
class attribute_values {
 public:
  /// Null if `node` has no such attribute.
  const Value* find(tree_node node, std::string_view name) const {
    const std::size_t i = index_.find(node.index(), name);
    return i != detail::unlimited ? &*values_[i] : nullptr;
  }

  /// Needs an attribute that `node` has.
  const Value& at(tree_node node, std::string_view name) const {
    const Value* const found = find(node, name);
    if (found == nullptr)
      detail::misuse("at() called for an attribute that the node does not have");
    return *found;
  }

  /// The names of the attributes of `node`, in alphabetical order. They last as long as this does.
  std::vector<std::string_view> names(tree_node node) const {
    return index_.names_at(node.index());
  }

 private:
  template <std::move_constructible>
  friend class attribute_grammar;
  attribute_values() = default;

  detail::attribute_index index_;
  std::vector<std::optional<Value>> values_;
};

/// Equations between named attributes of type `Value`. An equation for the left side of its
/// production makes a synthesized attribute, and one for a rule on the right an inherited one.
template <std::move_constructible Value>
class attribute_grammar {
 public:
  /// Wherever a tree uses `production`, `target` is `function(sources...)`. A function that takes a
  /// `tree_node` first also gets the node of the left side, and through it the tokens.
  template <std::size_t Count, detail::attribute_function<Value, Count> Function>
  void define(std::size_t production, const attribute& target, const attribute (&sources)[Count],
              Function function) {
    add(production, target, {sources, sources + Count},
        adapted(std::move(function), std::make_index_sequence<Count>{}));
  }

  /// The same for an attribute that depends on no other.
  template <detail::attribute_function<Value, 0> Function>
  void define(std::size_t production, const attribute& target, Function function) {
    add(production, target, {}, adapted(std::move(function), std::index_sequence<>{}));
  }

  /// The narrowest class that the equations are in.
  attribute_class classify() const { return detail::classify_equations(equations_); }

  /// Computes each attribute of `parsed` once, after those that it depends on, without recursion.
  /// If one is circular, or has no equation or two, that is the error, and no function runs.
  result<attribute_values<Value>> evaluate(const tree& parsed) const {
    detail::attribute_order order(parsed, equations_);
    if (order.failure) return result<attribute_values<Value>>(*order.failure);
    attribute_values<Value> made;
    made.values_ = std::vector<std::optional<Value>>(order.index.instances.size());
    std::vector<const Value*> arguments;
    for (const std::size_t i : order.sequence) {
      const detail::attribute_instance& instance = order.index.instances[i];
      arguments.clear();
      for (const std::size_t source : order.sources_of(i))
        arguments.push_back(&*made.values_[source]);
      made.values_[i].emplace(
          functions_[instance.equation](parsed[instance.owner], arguments.data()));
    }
    made.index_ = std::move(order.index);
    return {std::in_place, std::move(made)};
  }

 private:
  friend detail::attribute_access;
  using function_type = std::function<Value(tree_node, const Value* const*)>;

  template <class Function, std::size_t... I>
  static function_type adapted(Function given, std::index_sequence<I...>) {
    return [function = std::move(given)]([[maybe_unused]] tree_node node,
                                         [[maybe_unused]] const Value* const* sources) -> Value {
      if constexpr (detail::computes_attribute<Function, Value, std::index_sequence<I...>>)
        return function(*sources[I]...);
      else
        return function(node, *sources[I]...);
    };
  }

  void add(std::size_t production, const attribute& target, std::vector<attribute> sources,
           function_type function) {
    equations_.push_back({production, target, std::move(sources), {}});
    functions_.push_back(std::move(function));
  }

  std::vector<detail::attribute_equation> equations_;
  std::vector<function_type> functions_;
};

struct detail::attribute_access {
  // `function` takes the node and an array of pointers to the values of the sources.
  template <class Value, class Function>
  static void define(attribute_grammar<Value>& grammar, attribute_equation equation,
                     Function function) {
    grammar.equations_.push_back(std::move(equation));
    grammar.functions_.emplace_back(std::move(function));
  }
};

}  // namespace razbor
