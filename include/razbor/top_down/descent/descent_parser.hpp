// Recursive descent: each node of the plan is instantiated as code. It only says whether the input
// matches; where and why it does not is worked out afterwards by the checking machine.
#pragma once

#include <razbor/support/nesting_limits.hpp>
#include <razbor/top_down/analysis/inlining.hpp>
#include <razbor/top_down/descent/attempt_state.hpp>
#include <razbor/top_down/descent/fused_source.hpp>
#include <razbor/top_down/descent/hand_written_step.hpp>
#include <razbor/top_down/descent/relay.hpp>
#include <razbor/top_down/descent/step.hpp>
#include <razbor/values/call_frame.hpp>
#include <razbor/values/value_plan.hpp>

namespace razbor::detail {

template <const auto& Grammar, strategy Method>
struct inlining_stage {
  static constexpr inlining compute(arena& memory) {
    return choose_inlining(top_down_rules<Grammar>, frozen<decision_stage<Grammar, Method>>,
                           memory);
  }
};

template <const auto& Grammar, strategy Method, node_index Decision, size_t Passed = 0>
inline constexpr auto row_of = make_prediction_row<model_of<Grammar>.syntax.token_count>(
    top_down_rules<Grammar>, frozen<decision_stage<Grammar, Method>>, Decision, Passed);

// `State` is void if the parser only recognises.
template <const auto& Grammar, strategy Method, class State, class Source>
class descent_parser : public session {
  static constexpr bool builds = !std::is_void_v<State>;
  static constexpr const analysed_rules& rules = top_down_rules<Grammar>;
  static constexpr const rule_set& syntax = rules.syntax;
  static constexpr const decisions& taken = frozen<decision_stage<Grammar, Method>>;
  static constexpr const inlining& layout = frozen<inlining_stage<Grammar, Method>>;
  using typed =
      value_plan<Grammar, top_down_plan<Grammar>, std::conditional_t<builds, State, nothing>>;
  using position = typename Source::position;

 public:
  template <class... Arguments>
  constexpr descent_parser(std::string_view text, const options& given, State* state,
                           const Arguments&... arguments)
      : session(text, given), source_(arguments...), state_(state), stack_(given.max_stack) {}

  template <class Frame>
  RAZBOR_INLINE constexpr bool run(Frame& out) {
    position end = source_.start();
    if constexpr (layout.relayed.size != 0)
      end = relay<0>(end, limits.max_depth, 0, out);
    else
      end = rule<0>(end, limits.max_depth, 0, out);
    return end && source_.at_end(end);
  }

 private:
  template <class, node_index, bool>
  friend struct descent_cursor_host;
  template <class, bool, class>
  friend struct descent_relay;

  // One call of a rule. `result` doubles as the value so far of its left recursion.
  template <class Result>
  struct activation {
    position at;
    size_t depth_left;
    size_t level;
    const char* start;
    Result& result;
  };

  template <node_index N>
  static constexpr node node_at = syntax.nodes.data[N];

  template <class Frame>
  static constexpr bool recognises = std::is_same_v<Frame, recognising>;

  // The first node at or under `N` that has work to do.
  template <node_index N, class Frame>
  static constexpr node_index find_working() {
    if constexpr (recognises<Frame> || syntax.syntax_of(N) == N)
      return syntax.syntax_of(N);
    else if constexpr (typed::template passes_through<N>())
      return find_working<node_at<N>.child, Frame>();
    else
      return N;
  }

  template <node_index N, size_t Offset, size_t First = 0>
  using step_at = descent_step<shape_of(node_at<N>.kind), N, Offset, First,
                               std::make_index_sequence<step_width(syntax, N, Offset, First)>>;

  template <node_index N, size_t Offset, class Frame>
  using step = step_at<find_working<N, Frame>(), Offset>;

  template <rule_index Rule, class Frame>
  static constexpr bool can_peel() {
    constexpr node_index root = syntax.rules.data[Rule].root;
    if constexpr (!layout.peeled.data[Rule] || recognises<Frame> ||
                  node_at<root>.kind == node_kind::choice)
      return layout.peeled.data[Rule];
    else
      return typed::template passes_through<root>();
  }

  template <rule_index Rule, class Frame, size_t... I>
  RAZBOR_INLINE constexpr position call_peeled(position at, size_t depth_left, Frame& out,
                                               std::index_sequence<I...>) {
    constexpr node_index choice = syntax.syntax_of(syntax.rules.data[Rule].root);
    activation<Frame> call{at, depth_left, 0, builds ? source_.begin_of(at) : nullptr, out};
    const size_t pick = RAZBOR_LIKELY(depth_left != 0) ? predict<choice, 0>(at) : 0;
    bool matched = false;
    if (((pick == I + 1 && single_token<syntax.nth_child(choice, I)>(call, out, matched)) || ...))
      return matched ? call.at : position{};
    return rule<Rule>(at, depth_left, 0, out);
  }

  template <node_index Alternative, class Call, class Frame>
  RAZBOR_INLINE constexpr bool single_token([[maybe_unused]] Call& a, [[maybe_unused]] Frame& out,
                                            [[maybe_unused]] bool& matched) {
    constexpr bool is_single = is_single_token(syntax, Alternative);
    if constexpr (is_single) matched = parse(step<Alternative, 0, Frame>{}, a, out);
    return is_single;
  }

  template <rule_index Rule, class Frame>
  RAZBOR_NOINLINE constexpr position rule(position at, size_t depth_left, size_t level,
                                          Frame& out) {
    if constexpr (rules.graph.nests.data[Rule]) {
      if (RAZBOR_UNLIKELY(depth_left == 0 || stack_.exhausted()))
        return fail_too_deep(*this, source_.begin_of(at), depth_left != 0), position{};
      --depth_left;
    }
    constexpr node_index root = syntax.rules.data[Rule].root;
    activation<Frame> call{at, depth_left, level, builds ? source_.begin_of(at) : nullptr, out};
    if constexpr (recognises<Frame> && taken.has(root, decision::memoised_rule)) {
      const size_t open = attempts_.memo.open_count();
      if (const size_t known = recall(2 * root, level, at); known != memo_table::unknown)
        return known;
      if (!parse(step<root, 0, Frame>{}, call, out)) return position{};
      attempts_.memo.close(open, call.at, attempts_.log);
      return call.at;
    } else {
      return parse(step<root, 0, Frame>{}, call, out) ? call.at : position{};
    }
  }

  template <rule_index Rule, class Frame>
  RAZBOR_INLINE constexpr position relay(position at, size_t depth_left, size_t level, Frame& out) {
    constexpr size_t number = layout.relay_number.data[Rule];
    return descent_relay<
        descent_parser, recognises<Frame>,
        std::make_index_sequence<layout.relayed.size>>::call(*this, number, at, depth_left, level,
                                                             frame_reference<Frame>{{}, out});
  }

  template <token_index Token>
  RAZBOR_NOINLINE constexpr position pass_token(position at) {
    const char* end = nullptr;
    return source_.template read<Token>(at, end) ? at : position{};
  }

  // Outside attempts nothing is entered twice, so there is nothing to store.
  constexpr size_t recall(size_t unit, size_t level, position at) {
    if (attempts_.depth == 0) return memo_table::unknown;
    return attempts_.memo.recall(memo_table::key(unit, level), at, attempts_.log);
  }

  // Each `parse` matches node `N` and puts its values into `out` from `Offset` on. `left` are the
  // values in enclosing frames, for nodes that compute an inherited attribute.
  template <node_index N, size_t Offset, class Call, class Frame, class... Left>
  RAZBOR_INLINE constexpr bool parse(descent_step<step_shape::leaf, N, Offset>,
                                     [[maybe_unused]] Call& a, [[maybe_unused]] Frame& out,
                                     Left&...) {
    constexpr node_kind kind = node_at<N>.kind;
    constexpr bool gives_text = !recognises<Frame> && node_at<N>.has(flag::gives_text);
    if constexpr (kind == node_kind::token && layout.shares_tokens && !gives_text) {
      a.at = pass_token<node_at<N>.symbol>(a.at);
      return RAZBOR_LIKELY(a.at);
    } else if constexpr (kind == node_kind::token) {
      [[maybe_unused]] const char* const begin = source_.begin_of(a.at);
      const char* end = nullptr;
      if (!source_.template read<node_at<N>.symbol>(a.at, end)) return false;
      if constexpr (gives_text)
        slot_at<Offset>(out).fill(
            source_.value_of(node_at<N>.symbol, {begin, static_cast<size_t>(end - begin)}));
      return true;
    } else if constexpr (kind == node_kind::lookahead) {
      if constexpr (syntax.is_one_token(node_at<N>.child))
        return (predict<N, 0>(a.at) == 0) == node_at<N>.has(flag::negated);
      else
        return lookahead<N, Frame>(a);
    } else if constexpr (kind == node_kind::forbid) {
      return predict<ranked_loop_of(syntax, N), 0>(a.at) != node_at<N>.level;
    } else if constexpr (kind == node_kind::hand_written) {
      return hand_written<N, Offset>(a, out);
    } else {
      if constexpr (kind == node_kind::recursion_head && !recognises<Frame>)
        if constexpr (typed::template values<N>::size != 0) {
          auto head = std::move(a.result.value);
          a.result.clear();
          slot_at<Offset>(out).fill(std::move(head));
        }
      return true;
    }
  }

  template <node_index N, size_t Offset, class Call, class Frame, class... Left>
  RAZBOR_INLINE constexpr bool parse(descent_step<step_shape::call, N, Offset>, Call& a, Frame& out,
                                     Left&...) {
    constexpr rule_index callee = node_at<N>.symbol;
    constexpr node_index root = syntax.rules.data[callee].root;
    constexpr size_t level = node_at<N>.has(flag::operand) ? node_at<N>.level : 0;
    auto& result = frame_of_callee<N, Offset>(out);
    using inner = std::remove_reference_t<decltype(result)>;
    if constexpr (layout.relay_number.data[callee] != 0) {
      a.at = relay<callee>(a.at, a.depth_left, level, result);
    } else if constexpr (layout.inlined.data[callee]) {
      activation<inner> call{a.at, a.depth_left, level, builds ? source_.begin_of(a.at) : nullptr,
                             result};
      if (RAZBOR_UNLIKELY(!parse(step<root, 0, inner>{}, call, result))) return false;
      return a.at = call.at, true;
    } else if constexpr (can_peel<callee, inner>()) {
      a.at = call_peeled<callee>(
          a.at, a.depth_left, result,
          std::make_index_sequence<syntax.child_count(syntax.syntax_of(root))>{});
    } else {
      a.at = rule<callee>(a.at, a.depth_left, level, result);
    }
    return RAZBOR_LIKELY(a.at);
  }

  template <node_index N, size_t Offset, class Frame>
  RAZBOR_INLINE constexpr auto& frame_of_callee(Frame& out) {
    if constexpr (recognises<Frame>)
      return out;
    else if constexpr (typed::template values<N>::size == 0)
      return no_values_;
    else
      return slot_at<Offset>(out);
  }

  template <node_index N, size_t Item, class Frame>
  static constexpr size_t values_before() {
    if constexpr (Item == 0 || recognises<Frame> || node_at<N>.has(flag::recursion))
      return 0;
    else
      return values_before<N, Item - 1, Frame>() +
             typed::template values<syntax.nth_child(N, Item - 1)>::size;
  }

  template <node_index N, size_t Offset, class Call, class Frame, size_t... I, class... Left>
  RAZBOR_INLINE constexpr bool parse(
      descent_step<step_shape::sequence, N, Offset, 0, std::index_sequence<I...>>, Call& a,
      Frame& out, Left&... left) {
    return (parse(step<syntax.nth_child(N, I), Offset + values_before<N, I, Frame>(), Frame>{}, a,
                  out, left...) &&
            ...);
  }

  template <node_index N, size_t Passed>
  RAZBOR_INLINE constexpr size_t predict(position at) {
    constexpr size_t fallback = row_of<Grammar, Method, N, Passed>.fallback;
    const size_t pick = source_.template predict<row_of<Grammar, Method, N, Passed>>(at);
    return fallback == 0 || pick != 0 ? pick : fallback;
  }

  template <node_index N, size_t Offset, size_t First, class Call, class Frame, size_t... I,
            class... Left>
  RAZBOR_INLINE constexpr bool parse(
      descent_step<step_shape::choice, N, Offset, First, std::index_sequence<I...>>, Call& a,
      Frame& out, Left&... left) {
    size_t pick = predict<N, First>(a.at);
    bool matched = false;
    if constexpr (taken.has(N, decision::ordered))
      (void)((pick == First + I + 1 &&
              ordered_alternative<N, First + I, Offset>(a, out, pick, matched, left...)) ||
             ...);
    else
      (void)((pick == First + I + 1 &&
              (matched =
                   parse(step<syntax.nth_child(N, First + I), Offset, Frame>{}, a, out, left...),
               true)) ||
             ...);
    if constexpr (constexpr size_t next = First + sizeof...(I); next < syntax.child_count(N))
      if (pick > next) return parse(step_at<N, Offset, next>{}, a, out, left...);
    return matched;
  }

  // False if the choice goes on, with a later `pick`.
  template <node_index N, size_t I, size_t Offset, class Call, class Frame, class... Left>
  RAZBOR_INLINE constexpr bool ordered_alternative(Call& a, Frame& out,
                                                   [[maybe_unused]] size_t& pick, bool& matched,
                                                   Left&... left) {
    constexpr node_index alternative = syntax.nth_child(N, I);
    if constexpr (!taken.has(alternative, decision::tentative)) {
      matched = parse(step<alternative, Offset, Frame>{}, a, out, left...);
      return true;
    } else {
      const outcome tried = attempt<0, alternative, Offset>(a, out, left...);
      matched = tried == outcome::matched;
      if (tried == outcome::abandoned) pick = predict<N, I + 1>(a.at);
      return tried != outcome::abandoned;
    }
  }

  enum class outcome : unsigned char { matched, abandoned, stopped };

  // `Separator` may be 0.
  template <node_index Separator, node_index Body, size_t Offset, class Call, class Frame,
            class... Left>
  RAZBOR_INLINE constexpr bool turn(Call& a, Frame& out, Left&... left) {
    if constexpr (Separator != 0)
      if (!parse(step<Separator, Offset, Frame>{}, a, out, left...)) return false;
    return parse(step<Body, Offset, Frame>{}, a, out, left...);
  }

  template <node_index Separator, node_index Body, size_t Offset, class Call, class Frame,
            class... Left>
  RAZBOR_INLINE constexpr outcome attempt(Call& a, [[maybe_unused]] Frame& out, Left&... left) {
    constexpr bool always = !taken.has(Body, decision::tried_within_only);
    const position start = a.at;
    if constexpr (recognises<Frame>) {
      const bool tries = always || attempts_.depth != 0;
      typename decltype(attempts_)::mark mark{};
      if (tries) mark = attempts_.begin(source_, start);
      const bool matched = turn<Separator, Body, 0>(a, out);
      if (!tries) return matched ? outcome::matched : outcome::stopped;
      attempts_.end(source_, mark, matched);
      if (matched) return outcome::matched;
      a.at = start;
      return failure ? outcome::stopped : outcome::abandoned;
    } else {
      const bool outermost = !attempts_.replaying;
      if constexpr (always)
        if (outermost) {
          if (rehearse<Separator, Body>(a) == outcome::stopped) return outcome::stopped;
          attempts_.log.start_reading();
        }
      const bool tries = always || !outermost;
      if (tries && attempts_.log.read() == 0) return outcome::abandoned;
      attempts_.replaying = tries;
      const bool matched = turn<Separator, Body, Offset>(a, out, left...);
      attempts_.replaying = !outermost;
      return matched ? outcome::matched : outcome::stopped;
    }
  }

  // An attempt that only recognises, and leaves the position where it was.
  template <node_index Separator, node_index Body, class Call>
  RAZBOR_INLINE constexpr outcome rehearse(const Call& a) {
    recognising none;
    activation<recognising> copy{a.at, a.depth_left, a.level, a.start, none};
    const char* const end_before = builds ? source_.end_before(a.at) : nullptr;
    const outcome tried = attempt<Separator, Body, 0>(copy, none);
    if constexpr (builds) source_.restore_end(end_before);
    return tried;
  }

  template <node_index N, class Frame, class Call>
  RAZBOR_INLINE constexpr bool lookahead(const Call& a) {
    if (!recognises<Frame> && attempts_.replaying) return true;
    const size_t trail_size = attempts_.depth != 0 ? attempts_.log.size() : 0;
    const outcome tried = rehearse<0, node_at<N>.child>(a);
    attempts_.log.truncate(trail_size);
    return tried == (node_at<N>.has(flag::negated) ? outcome::abandoned : outcome::matched);
  }

  template <node_index N, class Call>
  RAZBOR_INLINE constexpr bool turns_again(const Call& a) {
    if constexpr (node_at<N>.has(flag::ranked))
      return predict<N, 0>(a.at) > a.level;
    else
      return predict<N, 0>(a.at) != 0;
  }

  template <node_index N, size_t Offset, class Call, class Frame, class... Left>
  RAZBOR_INLINE constexpr bool parse(descent_step<step_shape::loop, N, Offset>, Call& a, Frame& out,
                                     Left&... left) {
    constexpr node_index body = node_at<N>.child;
    constexpr node_index separator = node_at<body>.next;
    constexpr bool memoised = recognises<Frame> && taken.has(N, decision::memoised_loop);
    if constexpr (!taken.has(N, decision::tentative_turns) && !memoised) {
      if (!node_at<N>.has(flag::at_least_once) && !turns_again<N>(a)) return true;
      for (;;) {
        if (!parse(step<body, Offset, Frame>{}, a, out, left...)) return false;
        if (!turns_again<N>(a)) return true;
        if constexpr (separator != 0)
          if (!parse(step<separator, Offset, Frame>{}, a, out, left...)) return false;
      }
    } else {
      if constexpr (node_at<N>.has(flag::at_least_once))
        if (!turn<0, body, Offset>(a, out, left...)) return false;
      [[maybe_unused]] const size_t open = attempts_.memo.open_count();
      for (outcome tried = outcome::matched; tried == outcome::matched;) {
        if constexpr (memoised)
          if (const size_t known = recall(2 * N + 1, a.level, a.at); known != memo_table::unknown) {
            a.at = known;
            break;
          }
        tried = turns_again<N>(a) ? attempt<separator, body, Offset>(a, out, left...)
                                  : outcome::abandoned;
        if (tried == outcome::stopped) return false;
      }
      if constexpr (memoised) attempts_.memo.close(open, a.at, attempts_.log);
      return true;
    }
  }

  template <node_index N, class Call>
  RAZBOR_INLINE constexpr span span_from([[maybe_unused]] const char* begin,
                                         [[maybe_unused]] const Call& a) const {
    if constexpr (typed::template needs_span<N>)
      return span_between(*this, begin, source_.end_before(a.at));
    else
      return {};
  }

  // `Earlier` are the places in `out` whose values lie to the left of the node.
  template <node_index N, size_t Offset, class Call, class Frame, size_t... Earlier, class... Left>
  RAZBOR_INLINE constexpr bool parse(
      descent_step<step_shape::value, N, Offset, 0, std::index_sequence<Earlier...>>, Call& a,
      Frame& out, Left&... left) {
    constexpr node_index child = node_at<N>.child;
    if constexpr (node_at<N>.kind == node_kind::collect) {
      slot<typename typed::template accumulator<N>> total;
      total.fill(typed::template first_accumulator<N>());
      if (!parse(step<child, 0, Frame>{}, a, total, left..., slot_at<Earlier>(out).value...))
        return false;
      slot_at<Offset>(out).fill(std::move(total.value));
      return true;
    } else if constexpr (node_at<N>.step == value_step::inherit) {
      return inherit<N, Offset>(
          a, out, std::make_index_sequence<decltype(typed::template left_values<N>())::size>{},
          left..., slot_at<Earlier>(out).value...);
    } else {
      using given = typename typed::template values<child>;
      const char* const begin = node_at<N>.has(flag::holds_head) ? a.start : source_.begin_of(a.at);
      frame<given> in;
      return parse(step<child, 0, Frame>{}, a, in, left..., slot_at<Earlier>(out).value...) &&
             finish<N, Offset>(out, in, span_from<N>(begin, a),
                               std::make_index_sequence<given::size>{});
    }
  }

  template <node_index N, size_t Offset, class Frame, class Given, size_t... I>
  RAZBOR_INLINE constexpr bool finish([[maybe_unused]] Frame& out, [[maybe_unused]] Given& in,
                                      [[maybe_unused]] span where, std::index_sequence<I...>) {
    if constexpr (node_at<N>.step == value_step::accumulate)
      typed::template accumulate<N>(out, std::move(slot_at<I>(in).value)...);
    else if constexpr (typed::template values<N>::size == 0)
      typed::template apply<N>(*this, *state_, where, std::move(slot_at<I>(in).value)...);
    else
      slot_at<Offset>(out).fill(
          typed::template apply<N>(*this, *state_, where, std::move(slot_at<I>(in).value)...));
    return !typed::template can_fail<N> || RAZBOR_LIKELY(!failure);
  }

  template <node_index N, size_t Offset, class Call, class Frame, size_t... I, class... Left>
  RAZBOR_INLINE constexpr bool inherit(Call& a, Frame& out, std::index_sequence<I...>,
                                       [[maybe_unused]] Left&... left) {
    auto attribute = typed::template inherit<N>(
        *this, *state_, span_from<N>(a.start, a),
        detail::nth_argument<sizeof...(Left) - sizeof...(I) + I>(left...)...);
    if (typed::template can_fail<N> && RAZBOR_UNLIKELY(failure)) return false;
    inherited = &attribute;
    const bool matched = parse(step<node_at<N>.child, Offset, Frame>{}, a, out);
    inherited = attribute.outer;
    return matched;
  }

  template <node_index N, size_t Offset, class Call, class Frame>
  constexpr bool hand_written(Call& a, [[maybe_unused]] Frame& out) {
    if (!has_bit(rules.first[N], source_.peek(a.at).kind)) return false;
    descent_cursor_host<descent_parser, N, recognises<Frame>> reader(*this, a.at, a.depth_left);
    const bool matched = hand_written_node<Grammar, top_down_plan<Grammar>, N>::run(
        reader, *this, [&] { return reader.at != a.at; },
        [&]<class T>([[maybe_unused]] T value) {
          if constexpr (!recognises<Frame>) slot_at<Offset, T>(out).fill(std::move(value));
        });
    a.at = reader.at;
    return matched;
  }

  Source source_;
  State* state_;
  stack_guard stack_;
  [[no_unique_address]] no_values no_values_;
  [[no_unique_address]] std::conditional_t<taken.backtracks, attempt_state<builds, taken.memoises>,
                                           no_attempts> attempts_;
};

}  // namespace razbor::detail
