// The value steps of a plan, with their types. Every engine runs these, and differs only in where
// it keeps the values.
//
// `values<Node>` are the types that a node leaves once it has matched. In `number.map(f)` the token
// leaves a string_view, the conversion above it an int, and the action above that what `f` returns.
#pragma once

#include <razbor/dsl/sites.hpp>
#include <razbor/grammar/valued_nodes.hpp>
#include <razbor/support/number.hpp>
#include <razbor/support/owns_its_text.hpp>
#include <razbor/support/slot.hpp>
#include <razbor/values/counts.hpp>
#include <razbor/values/gathering.hpp>
#include <initializer_list>
#include <utility>

namespace razbor::detail {

// The number is `length` bytes from `skipped` on in `token`.
template <class T>
RAZBOR_COLD constexpr void fail_number(session& run, std::string_view token, number_status status,
                                       size_t skipped = 0, size_t length = unlimited) {
  // Recovery has made this one up.
  if (run.goes_on() && !run.holds(token)) return;
  const std::string_view text = part_of(token, skipped, length);
  message note;
  note << "number " << quoted{to_chars(text), 32}
       << (status == number_status::malformed ? " cannot be read as " : " is out of range for ")
       << (std::is_floating_point_v<T> ? type_name<T>()
           : std::is_signed_v<T>       ? "a signed"
                                       : "an unsigned");
  if (std::is_integral_v<T>) note << " " << 8 * sizeof(T) << "-bit integer";
  const size_t begin =
      skipped + (run.store != nullptr ? run.store->offset_of(token) : run.offset_of(token.data()));
  run.fail(error_kind::invalid_number, {begin, begin + text.size()},
           to_string_view(note.text.items()));
}

// In token_groups.hpp, which razbor/regex.hpp includes.
template <const auto& Grammar, site_index Site, token_index Token, class Values>
struct group_reader;

template <class PlanStage>
struct valued_nodes_stage : stage<node_numbers, PlanStage> {
  static constexpr node_numbers compute(const plan& planned, arena& memory) {
    return find_valued_nodes(planned.syntax, memory);
  }
};

template <const auto& Grammar, class PlanStage, size_t... I>
std::index_sequence<stage_of<Grammar, valued_nodes_stage<PlanStage>>.nodes.data[I]...>
    list_valued_nodes(std::index_sequence<I...>);

template <const auto& Grammar, class PlanStage>
using valued_nodes_of = decltype(list_valued_nodes<Grammar, PlanStage>(
    std::make_index_sequence<stage_of<Grammar, valued_nodes_stage<PlanStage>>.nodes.size>{}));

template <class T, size_t Size>
struct node_table {
  T of_node[Size];
};

// A table by node, with zero for all but the `Node`s.
template <class T, size_t Size, size_t... Node>
constexpr node_table<T, Size> spread(std::index_sequence<Node...>,
                                     std::initializer_list<T> values) {
  node_table<T, Size> made{};
  const T* next = values.begin();
  for (const size_t n : std::initializer_list<size_t>{Node...}) made.of_node[n] = *next++;
  return made;
}

template <const auto& Grammar, class PlanStage, class State>
struct value_plan {
  using state_type = State;
  static constexpr const rule_set& syntax = stage_of<Grammar, PlanStage>.syntax;
  static constexpr bool uses_spans = stage_of<Grammar, PlanStage>.uses_spans;

  static constexpr bool runs(node_index) { return true; }

  // A template, as only the table engines ask.
  template <class Stage = PlanStage>
  using valued_nodes = valued_nodes_of<Grammar, Stage>;

  template <node_index Node>
  static constexpr node at = syntax.nodes.data[Node];

  template <rule_index Rule>
  using rule_type = typename site_scope<Grammar, State, syntax.rules.data[Rule].site>::rule;

  template <node_index Node>
  using site = typed_site<Grammar, at<Node>.site>;
  template <node_index Node>
  using scope = site_scope<Grammar, State, at<Node>.site>;

  template <node_index Node>
  static constexpr auto find_gathered() {
    using given = site_values<Grammar, State, at<Node>.site>;
    if constexpr (site<Node>::type::kind == expression_kind::any_order && given::size != 0)
      return std::type_identity<gathered_parts<decltype(site<Node>::type::inner), scope<Node>>>{};
    else
      return std::type_identity<packed_type<given>>{};
  }

  // What a repetition or an any_order makes of its items; void if they have no values.
  template <node_index Node>
  using gathered = typename decltype(find_gathered<Node>())::type;

  template <node_index Node>
  static constexpr bool is_tallied = at < at<Node>.kind == node_kind::collect
                                         ? at<Node>.child
                                         : Node >.has(flag::tallied);

  // Of a collect or accumulate node.
  template <node_index Node>
  using accumulator = std::conditional_t<is_tallied<Node>, tallied<gathered<Node>>, gathered<Node>>;

  template <node_index Node, size_t... I>
  static constexpr auto sequence_values(std::index_sequence<I...>) {
    return (type_list<>{} + ... + find_values<syntax.nth_child(Node, I)>());
  }

  template <node_index Node>
  static constexpr auto find_values() {
    constexpr node_kind kind = at<Node>.kind;
    constexpr value_step step = at<Node>.step;
    if constexpr (kind == node_kind::token && at<Node>.has(flag::gives_text))
      return type_list<std::string_view>{};
    else if constexpr (kind == node_kind::call || kind == node_kind::recursion_head)
      return list_of<rule_type<at<Node>.symbol>>{};
    else if constexpr (kind == node_kind::sequence && !at<Node>.has(flag::recursion))
      return sequence_values<Node>(std::make_index_sequence<syntax.child_count(Node)>{});
    else if constexpr (kind == node_kind::sequence || kind == node_kind::choice)
      return find_values<at<Node>.child>();
    else if constexpr (step == value_step::locate)
      return type_list<span>{} + find_values<at<Node>.child>();
    else if constexpr (step == value_step::to_rule)
      return list_of<typename site_scope<Grammar, State, at<Node>.site>::rule>{};
    else if constexpr (kind == node_kind::collect)
      return list_of<accumulator<Node>>{};
    else if constexpr (step == value_step::tally)
      return list_of<gathered<Node>>{};
    else if constexpr (kind == node_kind::hand_written ||
                       (kind == node_kind::apply && step != value_step::drop &&
                        step != value_step::accumulate))
      return site_values<Grammar, State, at<Node>.site>{};
    else
      return type_list<>{};
  }

  template <node_index Node>
  using values = decltype(find_values<Node>());

  // Whether an apply or collect node has nothing to do.
  template <node_index Node>
  static constexpr bool passes_through() {
    constexpr value_step step = at<Node>.step;
    if constexpr (at<Node>.kind == node_kind::collect || step == value_step::accumulate)
      return std::is_void_v<accumulator<Node>>;
    else if constexpr (step == value_step::arrange)
      return values<Node>::size == 0;
    else if constexpr (step >= value_step::to_choice)
      return std::is_same_v<values<Node>, values<at<Node>.child>>;
    else
      return false;
  }

  template <node_index Node>
  static constexpr bool needs_span =
      at<Node>.step == value_step::action_with_context || at<Node>.step == value_step::text ||
      at<Node>.step == value_step::locate || at<Node>.step == value_step::count ||
      at<Node>.step == value_step::tally || at<Node>.has(flag::computed);
  template <node_index Node>
  static constexpr bool can_fail =
      at<Node>.may_fail() ||
      (at<Node>.step == value_step::number && at<Node>.symbol != as_string &&
       !at<Node>.has(flag::big_endian | flag::little_endian)) ||
      at<Node>.step == value_step::count || at<Node>.has(flag::computed);

  template <node_index Node>
  static constexpr bool result_may_refer_to_text() {
    if constexpr (at<Node>.step == value_step::inherit)
      return !owns_its_text<typename site<Node>::type::signature::inherited>;
    else
      return may_refer_to_text(values<Node>{});
  }

  template <node_index Node>
  RAZBOR_INLINE static constexpr auto make_context(session& run, State& state, span where,
                                                   nothing& none) {
    using inherited = typename scope<Node>::inherited;
    using context_type = typename scope<Node>::context_type;
    const std::string_view covered =
        result_may_refer_to_text<Node>() ? run.lasting_text_of(where) : run.text_of(where);
    if constexpr (std::is_void_v<inherited>)
      return context_type(run, where, covered, state, none);
    else
      return context_type(run, where, covered, state,
                          static_cast<inherited_attribute<inherited>*>(run.inherited)->value);
  }

  template <node_index Node>
  RAZBOR_INLINE static constexpr packed_type<values<Node>> convert([[maybe_unused]] session& run,
                                                                   std::string_view text) {
    using result = packed_type<values<Node>>;
    if constexpr (gives_groups<typename site<Node>::type::value>) {
      return group_reader<Grammar, at<Node>.site, at<at<Node>.child>.symbol, values<Node>>::read(
          run, text);
    } else if constexpr (at<Node>.symbol == as_string) {
      return result(text);
    } else if constexpr (at<Node>.has(flag::big_endian | flag::little_endian)) {
      return read_binary<result, at<Node>.has(flag::big_endian)>(
          text.data(), std::make_index_sequence<sizeof(result)>{});
    } else {
      result number{};
      number_status status{};
      if constexpr (at<Node>.symbol != 0)
        status = read_in_base<at<Node>.symbol>(text, number);
      else
        status = read_number(text, number, run.is_padded(text));
      if (RAZBOR_UNLIKELY(status != number_status::exact)) fail_number<result>(run, text, status);
      return number;
    }
  }

  template <node_index Node>
  struct tally_wording {
    static constexpr tally_words compute(arena& memory) {
      return word_tally(model_of<Grammar>.lexical, syntax, at<at<Node>.child>.child, memory);
    }
  };

  // The result of an apply node other than accumulate, inherit and locate; a tuple for several.
  template <node_index Node, class... Values>
  RAZBOR_INLINE static constexpr packed_type<values<Node>> apply(
      [[maybe_unused]] session& run, [[maybe_unused]] State& state, [[maybe_unused]] span where,
      [[maybe_unused]] Values&&... given) {
    using result = packed_type<values<Node>>;
    constexpr value_step step = at<Node>.step;
    static_assert(step != value_step::locate);
    if constexpr (at<Node>.is_action(action_trait::may_fail | action_trait::in_arena)) {
      return site<Node>::expression.action(run, state, static_cast<Values&&>(given)...);
    } else if constexpr (step == value_step::action) {
      return site<Node>::expression.action(static_cast<Values&&>(given)...);
    } else if constexpr (step == value_step::action_with_context) {
      nothing none;
      auto where_it_runs = make_context<Node>(run, state, where, none);
      return site<Node>::expression.action(where_it_runs, static_cast<Values&&>(given)...);
    } else if constexpr (step == value_step::number) {
      return convert<Node>(run, given...);
    } else if constexpr (step == value_step::count) {
      detail::take_count(run, where, given...);
    } else if constexpr (step == value_step::tally) {
      detail::check_tally(run, given..., where, frozen<tally_wording<Node>>);
      if constexpr (!std::is_void_v<result>) return result(std::move(given.value)...);
    } else if constexpr (step == value_step::arrange) {
      return std::apply([](auto&... each) { return result(std::move(each)...); },
                        given.arranged(site<Node>::expression.inner)...);
    } else if constexpr (step == value_step::text) {
      return run.lasting_text_of(where);
    } else if constexpr (step == value_step::present) {
      return result(std::in_place, static_cast<Values&&>(given)...);
    } else if constexpr (!std::is_void_v<result>) {
      return detail::initialise<result>(static_cast<Values&&>(given)...);
    }
  }

  template <node_index Node>
  RAZBOR_INLINE static constexpr accumulator<Node> first_accumulator() {
    if constexpr (!is_tallied<Node>)
      return first_gathered<Node>();
    else if constexpr (std::is_void_v<gathered<Node>>)
      return {};
    else
      return {{}, first_gathered<Node>()};
  }

  template <node_index Node>
  RAZBOR_INLINE static constexpr gathered<Node> first_gathered() {
    if constexpr (site<Node>::type::kind != expression_kind::fold ||
                  gathers_on_scratch<typename site<Node>::type>)
      return {};
    else if constexpr (requires { site<Node>::expression.initial(); })
      return site<Node>::expression.initial();
    else
      return site<Node>::expression.initial;
  }

  // Whether the item of an accumulate node can be built where its list keeps it.
  template <node_index Node>
  static constexpr bool gathers_in_place() {
    if constexpr (at<Node>.step != value_step::accumulate)
      return false;
    else
      return gathers_on_scratch<typename site<Node>::type> && values<at<Node>.child>::size == 1 &&
             !is_tallied<Node> && std::is_trivially_copyable_v<packed_type<values<at<Node>.child>>>;
  }

  template <node_index Node, class T, class... Values>
  RAZBOR_INLINE static constexpr void accumulate(State& state, slot<T>& total, Values&&... given) {
    if constexpr (is_tallied<Node>)
      tally_item<Node>(state, total.value, static_cast<Values&&>(given)...);
    else
      gather<Node>(state, total, static_cast<Values&&>(given)...);
  }

  template <node_index Node, class T, class... Values>
  RAZBOR_INLINE static constexpr void tally_item([[maybe_unused]] State& state, tallied<T>& total,
                                                 span where, [[maybe_unused]] Values&&... given) {
    total.note(at<Node>.has(flag::unrolled), at<Node>.symbol, where);
    if constexpr (!std::is_void_v<T>) gather<Node>(state, total, static_cast<Values&&>(given)...);
  }

  template <node_index Node, class Slot, class... Values>
  RAZBOR_INLINE static constexpr void gather([[maybe_unused]] State& state, Slot& total,
                                             Values&&... given) {
    using T = gathered<Node>;
    if constexpr (site<Node>::type::kind == expression_kind::any_order) {
      total.value.template put<at<Node>.symbol>(static_cast<Values&&>(given)...);
    } else if constexpr (site<Node>::type::kind != expression_kind::fold) {
      total.value.emplace_back(static_cast<Values&&>(given)...);
    } else if constexpr (gathers_on_scratch<typename site<Node>::type>) {
      total.value.add(state, static_cast<Values&&>(given)...);
    } else {
      T next = site<Node>::expression.step(static_cast<T&&>(total.value),
                                           static_cast<Values&&>(given)...);
      total.clear();
      total.fill(static_cast<T&&>(next));
    }
  }

  template <node_index Node>
  using attribute = inherited_attribute<typename site<Node>::type::signature::inherited>;

  // The types of the values to its left that an inherit node takes.
  template <node_index Node>
  static constexpr auto left_values() {
    if constexpr (at<Node>.has(flag::computed))
      return left_arguments<typename site<Node>::type, scope<Node>>();
    else
      return type_list<>{};
  }

  template <node_index Node, class... Left>
  RAZBOR_INLINE static constexpr attribute<Node> inherit(session& run,
                                                         [[maybe_unused]] State& state,
                                                         [[maybe_unused]] span where,
                                                         Left&... left) {
    using inherited = typename site<Node>::type::signature::inherited;
    constexpr const auto& call = site<Node>::expression;
    const inherited_link link{run.inherited, call.declared.name, call.declared.type_code};
    if constexpr (at<Node>.has(flag::computed)) {
      nothing none;
      auto where_it_runs = make_context<Node>(run, state, where, none);
      return {link, static_cast<inherited>(call.argument(where_it_runs, left...))};
    } else {
      return {link, static_cast<inherited>(call.argument)};
    }
  }
};

template <const auto& Grammar, class State>
using start_type = std::conditional_t<
    std::is_void_v<State>, void,
    typename site_scope<Grammar, nothing, model_of<Grammar>.syntax.rules.data[0].site>::rule>;

template <class State>
constexpr State& state_or(State* state, nothing&) {
  return *state;
}
constexpr nothing& state_or(void*, nothing& none) { return none; }

constexpr span span_between(const session& run, const char* begin, const char* end) {
  return {run.offset_of(begin), run.offset_of(end < begin ? begin : end)};
}

}  // namespace razbor::detail
