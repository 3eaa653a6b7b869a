// The terms that all steps of recursive descent share. There is one overload of `match_node` for
// each shape of node:
//
//   bool match_node(descent_step<Shape, Node, Offset...>, parser, call, out, left...)
//
// It matches `Node` at `call.at`. On success `call.at` is the position after it, and its values
// fill the slots of the frame `out` from `Offset` on. On failure `call.at` means nothing. `left`
// are the values in enclosing frames, for nodes that compute an inherited attribute.
//
// So `number >> "," >> number` is three steps, at the offsets 0, 1 and 1 of a frame of two slots.
//
// g++ optimises an inlined body again in each function around it. Overloads on a tag need one
// function for each node, where a dispatching function would need two.
#pragma once

#include <razbor/top_down/stages.hpp>
#include <razbor/values/call_frame.hpp>
#include <type_traits>
#include <utility>

namespace razbor::detail {

// clang-format off
enum class step_shape : unsigned char {
  leaf, call, sequence, choice, loop, value, production,
  // These are for a steered source.
  steered_token, relexed_choice, counted_loop, count,
};
// clang-format on

// `Items` count a sequence's elements, a choice's alternatives from `First` on, or the values to
// the left that a value node passes down.
template <step_shape Shape, node_index Node, size_t Offset, size_t First = 0,
          class Items = std::index_sequence<>>
struct descent_step {};

constexpr step_shape shape_of(node_kind kind) {
  return kind == node_kind::call                                  ? step_shape::call
         : kind == node_kind::sequence                            ? step_shape::sequence
         : kind == node_kind::choice                              ? step_shape::choice
         : kind == node_kind::loop                                ? step_shape::loop
         : kind == node_kind::apply || kind == node_kind::collect ? step_shape::value
                                                                  : step_shape::leaf;
}

constexpr step_shape steered_shape_of(const analysed_rules& rules, node_index n) {
  const node& at = rules.syntax.nodes.data[n];
  return at.kind == node_kind::token    ? step_shape::steered_token
         : at.step == value_step::count ? step_shape::count
         : at.has(flag::counted)        ? step_shape::counted_loop
         : is_relexed(rules, n)         ? step_shape::relexed_choice
                                        : shape_of(at.kind);
}

// Passes over the nodes that only handle values. A count's is always needed.
constexpr node_index first_recognising(const rule_set& syntax, node_index n) {
  while (shape_of(syntax.nodes.data[n].kind) == step_shape::value &&
         syntax.nodes.data[n].step != value_step::count)
    n = syntax.nodes.data[n].child;
  return n;
}

constexpr size_t step_width(const rule_set& syntax, node_index n, size_t offset, size_t first) {
  constexpr size_t chunk = 128;  // clang limits the length of a fold
  switch (shape_of(syntax.nodes.data[n].kind)) {
    case step_shape::sequence:
      return syntax.child_count(n);
    case step_shape::choice:
      return syntax.child_count(n) - first < chunk ? syntax.child_count(n) - first : chunk;
    case step_shape::value:
      return syntax.nodes.data[n].has(flag::needs_left) ? offset : 0;
    default:
      return 0;
  }
}

// One call of a rule. `result` doubles as the value so far of its left recursion.
template <class Position, class Result>
struct activation {
  Position at;
  size_t depth_left;
  size_t level;       // it takes only operators above this
  const char* start;  // of the rule, if values are built
  Result& result;
};

template <class Parser, class Result>
using activation_in = activation<typename Parser::position, Result>;

template <class Parser, node_index Node>
inline constexpr node node_of = Parser::syntax.nodes.data[Node];

template <class Frame>
inline constexpr bool recognises = std::is_base_of_v<valueless, Frame>;
// What such a frame matches leaves no trace, so it may be abandoned or recalled.
template <class Frame>
inline constexpr bool rehearses = std::is_same_v<Frame, recognising>;
template <class Frame>
inline constexpr bool records = recognises<Frame> && !rehearses<Frame>;

template <class Frame>
using shared_frame = std::conditional_t<recognises<Frame>, Frame, void>;

// The production that starts at `n`, or 0.
constexpr node_index production_at(const rule_set& syntax, node_index n) {
  while (syntax.nodes.data[n].production == 0 &&
         shape_of(syntax.nodes.data[n].kind) == step_shape::value)
    n = syntax.nodes.data[n].child;
  return syntax.nodes.data[n].production != 0 ? n : 0;
}

// The first node at or under `Node` that has work to do.
template <class Parser, node_index Node, class Frame>
constexpr node_index find_working() {
  if constexpr (recognises<Frame> || Parser::syntax.syntax_of(Node) == Node)
    return first_recognising(Parser::syntax, Node);
  else if constexpr (Parser::typed::template passes_through<Node>())
    return detail::find_working<Parser, node_of<Parser, Node>.child, Frame>();
  else
    return Node;
}

template <class Parser, node_index Node, size_t Offset, size_t First = 0>
using step_at = descent_step<
    Parser::steers ? steered_shape_of(Parser::rules, Node) : shape_of(node_of<Parser, Node>.kind),
    Node, Offset, First, std::make_index_sequence<step_width(Parser::syntax, Node, Offset, First)>>;

template <bool Records>
struct step_choice {
  template <class Parser, node_index Node, size_t Offset, class Frame>
  using tag = step_at<Parser, detail::find_working<Parser, Node, Frame>(), Offset>;
};
template <>
struct step_choice<true> {
  template <class Parser, node_index Node, size_t Offset, class Frame>
  using tag = std::conditional_t<
      production_at(Parser::syntax, Node) != 0,
      descent_step<step_shape::production, production_at(Parser::syntax, Node), Offset>,
      step_at<Parser, first_recognising(Parser::syntax, Node), Offset>>;
};

// The tag that matches `Node`.
template <class Parser, node_index Node, size_t Offset, class Frame>
using step_for = typename step_choice<records<Frame>>::template tag<Parser, Node, Offset, Frame>;

template <const auto& Grammar, strategy Method, node_index Decision, size_t Passed>
inline constexpr auto row_of = make_prediction_row<model_of<Grammar>.syntax.token_count>(
    top_down_rules<Grammar>, stage_of<Grammar, decisions_stage<Method>>, Decision, Passed);

template <const auto& Grammar, place_kind Kind, node_index Node>
constexpr auto make_known_place() {
  constexpr const analysed_rules& rules = top_down_rules<Grammar>;
  constexpr size_t words = rules.first.words;
  known_place<words> made{};
  stage_of<Grammar, top_down_places_stage>.write(made.sets, rules, Kind, Node);
  if constexpr (rules.lexical.is_directed) {
    constexpr const direction& directing = stage_of<Grammar, direction_stage>;
    const rule_index rule = rules.syntax.rule_of(Node);
    for (size_t i = 0; i != words; ++i) {
      made.possible[i] = made.sets[i] | (made.sets[words + i] & directing.scopes[rule][i]);
      made.uses_scope = made.uses_scope || (made.sets[words + i] != 0 && directing.tracks[rule]);
    }
  }
  return made;
}

template <const auto& Grammar, place_kind Kind, node_index Node>
inline constexpr auto place_of = make_known_place<Grammar, Kind, Node>();

template <class Parser, node_index Decision, size_t Passed>
constexpr const auto& place_of_decision() {
  if constexpr (node_of<Parser, Decision>.kind != node_kind::choice)
    return place_of<Parser::grammar, place_kind::turn, Decision>;
  else
    return place_of < Parser::grammar,
           is_relexed(Parser::rules, Decision) ? place_kind::before : place_kind::onwards,
           Parser::syntax.nth_child(Decision, Passed) > ;
}

template <node_index Decision, class Parser>
RAZBOR_INLINE constexpr void note_decision([[maybe_unused]] Parser& parser,
                                           [[maybe_unused]] typename Parser::position at) {
  if constexpr (Parser::trail_type::is_kept)
    parser.trail.template note<Parser::trail_type::plan.set_of.data[Decision],
                               Parser::taken.has(Decision, decision::speculated)>(at);
}

// What the next token means at a decision, leaving out the first `Passed` alternatives.
template <node_index Decision, size_t Passed, node_index Noted = Decision, class Parser>
RAZBOR_INLINE constexpr size_t predict(Parser& parser, typename Parser::position at) {
  constexpr size_t fallback = row_of<Parser::grammar, Parser::method, Decision, Passed>.fallback;
  size_t pick = 0;
  if constexpr (Passed == 0) detail::note_decision<Noted>(parser, at);
  if constexpr (Parser::steers)
    pick = parser.source.template predict<row_of<Parser::grammar, Parser::method, Decision, Passed>,
                                          place_of_decision<Parser, Decision, Passed>()>(at);
  else
    pick =
        parser.source.template predict<row_of<Parser::grammar, Parser::method, Decision, Passed>>(
            at);
  return fallback == 0 || pick != 0 ? pick : fallback;
}

// Gives the position that stands for failure, and tells the memo how far this try had come.
template <class Parser, class Position>
RAZBOR_INLINE constexpr Position failed_at([[maybe_unused]] Parser& parser,
                                           [[maybe_unused]] Position at) {
  if constexpr (Parser::taken.memoises) parser.attempts.note_reach(parser.source, at);
  return Position{};
}

}  // namespace razbor::detail
