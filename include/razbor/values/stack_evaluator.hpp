// Runs the value steps of a plan on the stacks of typed_stacks.hpp, for the table engines.
//
// A step finds its child's values on top of their stacks, and leaves its own in their place. An
// action on (int, string, int) pops two from the stack of ints and one from that of strings.
#pragma once

#include <razbor/values/typed_stacks.hpp>
#include <razbor/values/value_plan.hpp>

namespace razbor::detail {

template <class Typed, bool Streams = false>
struct stack_layout {
  template <node_index Node>
  static constexpr bool is_value_node = Typed::template at<Node>.kind == node_kind::apply ||
                                        Typed::template at<Node>.kind == node_kind::collect;

  template <node_index Node>
  static constexpr value_role role() {
    if constexpr (!is_value_node<Node> || !Typed::runs(Node))
      return value_role::none;
    else if constexpr (Typed::template at<Node>.step == value_step::locate)
      return value_role::with_start;
    else
      return Typed::template passes_through<Node>() ? value_role::none
             : Typed::template needs_span<Node>     ? value_role::with_span
             : frees_text<Node>()                   ? value_role::with_start
                                                    : value_role::plain;
  }

  // Whether the step takes values that may refer to text, and leaves none.
  template <node_index Node>
  static constexpr bool frees_text() {
    constexpr node at = Typed::template at<Node>;
    if constexpr (!Streams || at.kind != node_kind::apply || at.step == value_step::inherit)
      return false;
    else if constexpr (at.step == value_step::accumulate)
      return may_refer_to_text(typename Typed::template values<at.child>{}) &&
             !may_refer_to_text(list_of<typename Typed::template accumulator<Node>>{});
    else
      return may_refer_to_text(typename Typed::template values<at.child>{}) &&
             !may_refer_to_text(typename Typed::template values<Node>{});
  }

  static constexpr size_t node_count = Typed::syntax.nodes.size;
  using valued = typename Typed::template valued_nodes<>;

  template <class Nodes>
  struct by_node;
  template <node_index... Node>
  struct by_node<std::index_sequence<Node...>> {
    static constexpr node_index nodes[sizeof...(Node) + 1] = {Node..., 0};
    static constexpr auto roles = spread<value_role, node_count>(valued{}, {role<Node>()...});
  };
  static constexpr view<value_role> roles{by_node<valued>::roles.of_node, node_count};

  template <node_index Node>
  static constexpr auto find_keys() {
    constexpr node_kind kind = Typed::template at<Node>.kind;
    if constexpr (kind == node_kind::collect && role<Node>() != value_role::none)
      return type_list<typename Typed::template accumulator<Node>,
                       unfinished<typename Typed::template accumulator<Node>>>{};
    else if constexpr (kind == node_kind::hand_written || role<Node>() != value_role::none)
      return typename Typed::template values<Node>{};
    else
      return type_list<>{};
  }
  template <size_t I>
  using keys_of = decltype(find_keys<by_node<valued>::nodes[I]>());
  using keys =
      decltype(type_list<std::string_view>{} | distinct_types<keys_of, 0, valued::size()>());
};

template <class Typed>
class stack_evaluator {
 public:
  constexpr stack_evaluator(session& parse, typename Typed::state_type& state)
      : run_(parse), state_(state) {}

  typed_stacks<typename stack_layout<Typed>::keys> stacks;

  // Runs node `Node` before its child, or after it if it `Closes`.
  template <node_index Node, bool Closes>
  RAZBOR_INLINE constexpr bool step([[maybe_unused]] span where) {
    constexpr node at = Typed::template at<Node>;
    if constexpr (at.kind == node_kind::collect) {
      using total = typename Typed::template accumulator<Node>;
      auto& open = stacks.template of<unfinished<total>>();
      if constexpr (Closes)
        stacks.template of<total>().push(std::move(open.from_top(0).value)), open.pop();
      else
        open.push(Typed::template first_accumulator<Node>());
    } else if constexpr (at.step == value_step::locate) {
      stacks.push_below(where, typename Typed::template values<at.child>{});
    } else if constexpr (at.step != value_step::inherit) {
      apply<Node>(where, typename Typed::template values<at.child>{});
    } else if constexpr (Closes) {
      run_.inherited = attributes_.pop();
    } else {
      run_.inherited = attributes_.push([&] {
        return stacks.with_top(Typed::template left_values<Node>(), [&](auto&... left) {
          return Typed::template inherit<Node>(run_, state_, where, left...);
        });
      });
    }
    return !Typed::template can_fail<Node> || !run_.failure;
  }

  // Runs an apply node on the values on top, which have the types `Given`, and then `last`. Pops
  // those, and gives the result instead of pushing it.
  template <node_index Node, class... Given, class... Last>
  RAZBOR_INLINE constexpr auto consume(span where, type_list<Given...> given, Last&... last) {
    using made = packed_type<typename Typed::template values<Node>>;
    const auto compute = [&](Given&... each) RAZBOR_INLINE_LAMBDA -> made {
      if constexpr (Typed::template at<Node>.step == value_step::accumulate)
        Typed::template accumulate<Node>(
            state_,
            stacks.template of<unfinished<typename Typed::template accumulator<Node>>>().from_top(
                0),
            std::move(each)..., std::move(last)...);
      else
        return Typed::template apply<Node>(run_, state_, where, std::move(each)...,
                                           std::move(last)...);
    };
    if constexpr (std::is_void_v<made>) {
      stacks.with_top(given, compute);
      stacks.pop(given);
    } else {
      made value = stacks.with_top(given, compute);
      stacks.pop(given);
      return value;
    }
  }

  // Converts a number without keeping it.
  template <node_index Node>
  constexpr auto convert(span where) {
    return Typed::template convert<Node>(
        run_, run_.store != nullptr ? run_.store->find(where) : run_.text_of(where));
  }

  template <class T>
  constexpr result<T> finish() {
    if constexpr (std::is_void_v<T>)
      return result<void>(std::in_place);
    else
      return {std::in_place, stacks.template take<T>()};
  }

 private:
  template <node_index Node, class... Given>
  RAZBOR_INLINE constexpr void apply(span where, type_list<Given...> given) {
    using made = packed_type<typename Typed::template values<Node>>;
    if constexpr (std::is_void_v<made>)
      consume<Node>(where, given);
    else if constexpr (Typed::template values<Node>::size > 1)
      std::apply(
          [this]<class... Each>(Each&&... each) {
            (stacks.template of<Each>().push(static_cast<Each&&>(each)), ...);
          },
          consume<Node>(where, given));
    else
      stacks.template of<made>().push(consume<Node>(where, given));
  }

  session& run_;
  typename Typed::state_type& state_;
  attribute_stack attributes_;
};

}  // namespace razbor::detail
