// The nodes of a parse as the engine finds them, with no tree.
#pragma once

#include <razbor/tree/parse_tree.hpp>

namespace razbor {

namespace detail {
template <class Handler, class Gaps>
class event_sender;
}

/// What `stream_events` tells of a node. It refers to the input alone, and may be kept.
class streamed_node {
 public:
  constexpr bool is_rule() const { return kind_ == detail::tree_node_kind::rule; }
  constexpr bool is_token() const { return kind_ == detail::tree_node_kind::token; }
  constexpr bool is_skipped() const { return kind_ == detail::tree_node_kind::skipped; }
  constexpr bool is_literal() const { return is_token() && names_->tokens[symbol_].is_literal; }

  /// The name of the rule or token; a literal's is its text. Empty for unnamed skipped text.
  constexpr std::string_view name() const { return names_->name(kind_, symbol_); }
  /// A rule's production, from 1 in the order of writing; else 0.
  constexpr std::size_t production() const { return is_rule() ? symbol_ : 0; }
  /// A token's number, as `kind_of` gives it; 0 for a rule.
  constexpr std::size_t kind() const { return is_rule() ? 0 : symbol_; }

  constexpr razbor::span span() const {
    return {static_cast<std::size_t>(begin_ - input_), static_cast<std::size_t>(end_ - input_)};
  }
  constexpr std::string_view text() const { return {begin_, span().size()}; }

  /// How many of a rule's tokens and rules have been sent. On entry, that is 1 for left recursion.
  constexpr std::size_t child_count() const { return child_count_; }

 private:
  template <class Handler, class Gaps>
  friend class detail::event_sender;

  constexpr streamed_node(const detail::tree_names* names, const char* input,
                          detail::tree_node_kind kind, const detail::raw_token& what,
                          std::size_t child_count)
      : names_(names),
        input_(input),
        begin_(what.begin),
        end_(what.end),
        symbol_(what.kind),
        child_count_(child_count),
        kind_(kind) {}

  const detail::tree_names* names_;
  const char* input_;
  const char* begin_;
  const char* end_;
  std::size_t symbol_;
  std::size_t child_count_;
  detail::tree_node_kind kind_;
};

namespace detail {

// A member that is there but cannot take the node must not be passed over in silence.
template <class Handler>
struct handler_members {
  using node = const streamed_node&;
  static constexpr bool enter = requires(Handler& handler, node n) { handler.enter(n); };
  static constexpr bool token = requires(Handler& handler, node n) { handler.token(n); };
  static constexpr bool leave = requires(Handler& handler, node n) { handler.leave(n); };
  static constexpr bool skipped = requires(Handler& handler, node n) { handler.skipped(n); };
  static constexpr bool is_sound =
      (enter || token || leave || skipped) && (enter || !requires { &Handler::enter; }) &&
      (token || !requires { &Handler::token; }) && (leave || !requires { &Handler::leave; }) &&
      (skipped || !requires { &Handler::skipped; });
};

struct event_mark {
  const char* begin;  // of its first token; null while an LR engine has seen none
  size_t nodes;       // that were complete before it, and have no parent yet

  // LR engines join the marks of a production's symbols.
  constexpr void join(const event_mark& later) {
    if (begin == nullptr) begin = later.begin;
  }
};

// Takes the place of a tree builder.
template <class Handler, class Gaps>
class event_sender {
  using has = handler_members<Handler>;

 public:
  using mark_type = event_mark;

  template <class Given>
  constexpr event_sender(session& run, Handler& handler, const tree_names& names,
                         const Given& given)
      : run_(run),
        handler_(handler),
        names_(&names),
        input_(run.input.data()),
        last_end_(input_),
        gaps_(run.input, given) {}

  RAZBOR_INLINE constexpr event_mark mark_at(const char* next) const { return {next, nodes_}; }
  RAZBOR_INLINE constexpr bool goes_on() const { return !can_stop || !is_stopped_; }

  RAZBOR_INLINE constexpr void enter([[maybe_unused]] size_t production,
                                     [[maybe_unused]] const event_mark& start) {
    if constexpr (has::enter)
      send([this](const streamed_node& node) RAZBOR_INLINE_LAMBDA { return handler_.enter(node); },
           tree_node_kind::rule,
           {production, start.begin, last_end_ > start.begin ? last_end_ : start.begin},
           nodes_ - start.nodes);
  }

  RAZBOR_INLINE constexpr void token(const raw_token& taken) {
    if constexpr (has::skipped) {
      gaps_.take(taken), cover(taken.begin);
      if (covered_ < taken.end) covered_ = taken.end;
      gaps_.settle(covered_);
    }
    if constexpr (has::enter || has::leave) {
      if (!Gaps::has_empty_tokens || taken.begin != taken.end) last_end_ = taken.end;
      ++nodes_;
    }
    if constexpr (has::token)
      send([this](const streamed_node& node) RAZBOR_INLINE_LAMBDA { return handler_.token(node); },
           tree_node_kind::token, taken, 0);
  }

  RAZBOR_INLINE constexpr event_mark reduce([[maybe_unused]] size_t production, event_mark start) {
    if constexpr (has::leave)
      send([this](const streamed_node& node) RAZBOR_INLINE_LAMBDA { return handler_.leave(node); },
           tree_node_kind::rule,
           {production, start.begin != nullptr && start.begin < last_end_ ? start.begin : last_end_,
            last_end_},
           nodes_ - start.nodes);
    if constexpr (has::enter || has::leave) nodes_ = start.nodes + 1;
    return start;
  }

  constexpr void finish([[maybe_unused]] const char* end) {
    if constexpr (has::skipped) gaps_.finish(end), cover(end);
  }

 private:
  // clang-format off
  static constexpr bool can_stop =
      requires(Handler& h, const streamed_node& n) { { h.enter(n) } -> std::same_as<bool>; } ||
      requires(Handler& h, const streamed_node& n) { { h.token(n) } -> std::same_as<bool>; } ||
      requires(Handler& h, const streamed_node& n) { { h.leave(n) } -> std::same_as<bool>; } ||
      requires(Handler& h, const streamed_node& n) { { h.skipped(n) } -> std::same_as<bool>; };
  // clang-format on

  template <class Call>
  RAZBOR_INLINE constexpr void send(Call call, tree_node_kind kind, const raw_token& what,
                                    size_t child_count) {
    if (!goes_on()) return;
    const streamed_node node(names_, input_, kind, what, child_count);
    if constexpr (std::is_same_v<decltype(call(node)), bool>) {
      if (RAZBOR_LIKELY(call(node))) return;
      is_stopped_ = true;
      run_.stop(error_kind::semantic, node.span(), "the handler has stopped the parse");
    } else {
      call(node);
    }
  }

  RAZBOR_INLINE constexpr void cover(const char* end) {
    while (covered_ < end) {
      const token_match blank = gaps_.piece(covered_, end);
      send([this](const streamed_node& node)
               RAZBOR_INLINE_LAMBDA { return handler_.skipped(node); },
           tree_node_kind::skipped, {blank.kind, covered_, blank.end}, 0);
      covered_ = blank.end;
    }
  }

  session& run_;
  Handler& handler_;
  const tree_names* names_;
  const char* input_;
  const char* last_end_;  // of a token with text
  const char* covered_ = input_;
  size_t nodes_ = 0;
  bool is_stopped_ = false;
  Gaps gaps_;
};

template <const auto& Grammar, class Engine, class Given, class Handler>
constexpr result<void> send_events(const Given& given, Handler& handler, const options& limits) {
  using input_type = engine_input<Grammar, Given>;
  using found = call_mistake<Grammar, Engine, void, input_type::is_text>;
  if constexpr (found::text().size != 0) {
    return refusal(&report<found>::stop);
  } else {
    using engine = running_engine<Grammar, Engine>;
    require_heap();
    constexpr bool is_sound = handler_members<Handler>::is_sound;
    constexpr bool recovers = requires { typename engine::plain_engine; };
    constexpr bool can_enter = requires { typename engine::razbor_top_down; };
    static_assert(is_sound,
                  "razbor::stream_events: give the handler one or more of enter, token, leave and "
                  "skipped, each taking a razbor::streamed_node");
    static_assert(!recovers,
                  "razbor::stream_events cannot take razbor::recovering, as an event that is sent "
                  "cannot be mended; use razbor::parse_events");
    static_assert(recovers || can_enter || !handler_members<Handler>::enter,
                  "razbor::stream_events: this grammar runs on a bottom-up engine, which knows a "
                  "rule only at its end; drop the handler's enter, or use razbor::parse_events");
    static_assert(warned<engine_warnings<Grammar, engine>>);
    if constexpr (has_tallies<Grammar>)
      if (result<void> checked = detail::check_tallies<Grammar, engine>(given, limits); !checked)
        return checked;
    const input_type input(given);
    session run(input.text, limits);
    if constexpr (is_sound && !recovers) {
      input.prepare(run);
      event_sender<Handler, gaps_for<Grammar, input_type>> sender(
          run, handler, stage_of<Grammar, tree_names_stage>, detail::gap_source(input));
      if constexpr (records_as_code<Grammar, engine, input_type>)
        engine::template record<Grammar>(run, input, sender);
      else
        engine::template parse_into<Grammar>(run, input, sender);
      if (!run.failure)
        sender.finish(input_type::is_front ? run.sentence_end
                                           : input.text.data() + input.text.size());
      if (run.failure) return failed<void, Grammar>(run, input);
      input.finish(run);
    }
    return result<void>(std::in_place);
  }
}

}  // namespace detail

/// Parses `text`, and gives `handler` each node as soon as it is certain. Runs no action or
/// conversion. Text that turns out to be invalid has sent the events before its error.
template <const auto& Grammar, detail::engine_type Engine = automatic, class Handler>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<void> stream_events(std::string_view text, Handler&& handler,
                                     const options& limits = {}) {
  return detail::send_events<Grammar, Engine>(text, handler, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Handler, class Range>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<void> stream_events(const token_input<Range>& input, Handler&& handler,
                                     const options& limits = {}) {
  return detail::send_events<Grammar, Engine>(input, handler, limits);
}

template <const auto& Grammar, detail::engine_type Engine = automatic, class Handler>
  requires detail::grammar_type<decltype(Grammar)>
constexpr result<void> stream_events(front input, Handler&& handler, const options& limits = {}) {
  return detail::send_events<Grammar, Engine>(input, handler, limits);
}

}  // namespace razbor
