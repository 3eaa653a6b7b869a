// Text filters: a lexer whose rules have actions, and which copies whatever no rule matches.
#pragma once

#include <razbor/lexer/tokenize.hpp>
#include <boost/hana/at.hpp>
#include <algorithm>
#include <string>

namespace razbor {

namespace detail {

// What the actions of a filter change.
struct filter_session : session {
  constexpr filter_session(std::string_view text, const options& given, const token_tables& lexer,
                           view<chars> names)
      : session(text, given), modes(lexer), mode_names(names) {}

  std::string output;
  lexer_state modes;
  view<chars> mode_names;
  size_t resume = 0;  // where the next match starts
  bool joined = false;
  bool rejected = false;
};

}  // namespace detail

/// The `at` of a filter's action.
template <class State = nothing, bool Rejects = false>
class filter_context {
  static_assert(std::is_object_v<State>,
                "razbor: write filter_context<State>, without a reference");

 public:
  razbor::span span;      ///< of the match, with any text joined to it
  std::string_view text;  ///< the input in `span`
  State& state;           ///< as given to `run_filter_with`

  constexpr filter_context(detail::filter_session& run, razbor::span where, State& shared)
      : span(where), text(run.input.data() + where.begin, where.size()), state(shared), run_(run) {}

  /// Adds to the output.
  constexpr void write(std::string_view piece) const { run_.output += piece; }
  constexpr void echo() const { write(text); }

  /// Keeps the first `length` bytes of `text` and gives the rest back to be read again, like
  /// `yyless`.
  constexpr void keep(std::size_t length) {
    text = text.substr(0, length);
    run_.resume = span.end = span.begin + text.size();
  }

  /// Puts `text` in front of the next match's, like `yymore`.
  constexpr void join() const { run_.joined = true; }

  /// Once the action returns, goes on to the next-best match at this place, like `REJECT`.
  constexpr void reject() const {
    static_assert(Rejects, "razbor: a rule that rejects must say so: razbor::on(...).rejecting()");
    run_.rejected = true;
  }

  constexpr void begin(const mode& next) const { change(detail::mode_change::begin, next); }
  constexpr void push(const mode& next) const { change(detail::mode_change::push, next); }
  constexpr void pop() const { change(detail::mode_change::pop, initial_mode); }
  constexpr bool in(const mode& current) const {
    return detail::to_string_view(run_.mode_names[run_.modes.mode]) == current.name;
  }

  /// Stops the filter with this error once the action returns.
  constexpr void fail(std::string_view message) const { fail(span, message); }
  constexpr void fail(razbor::span where, std::string_view message) const {
    run_.fail(error_kind::semantic, where, message);
  }

 private:
  constexpr void change(detail::mode_change how, const mode& next) const {
    for (std::size_t m = 0; m != run_.mode_names.size; ++m)
      if (detail::to_string_view(run_.mode_names[m]) == next.name) return run_.modes.change(how, m);
    detail::message note;
    note << "an action enters mode " << detail::printable{detail::to_chars(next.name)}
         << ", which no rule of the filter names";
    fail(detail::to_string_view(note.text.items()));
  }

  detail::filter_session& run_;
};

namespace detail {

// Every match at `p`, from the worst to the best. Their ends still include trailing context.
constexpr buffer<token_match> all_matches(const token_tables& lexer, size_t condition,
                                          const char* p, const char* end) {
  buffer<token_match> found;
  for (token_index t = first_user_token; t != lexer.effects.size; ++t) {
    if (!lexer.is_active(condition, t)) continue;
    bool by_function = false;
    for (const function_token& candidate : lexer.functions) {
      if (candidate.token != t) continue;
      by_function = true;
      const auto left = static_cast<size_t>(end - p);
      const size_t length = opens(lexer, t, p, end) ? candidate.function({p, left}) : 0;
      if (length != 0 && length <= left) found.push({t, p + length});
    }
    state_index s = by_function ? 0 : lexer.automaton.starts[lexer.effects[t].own_start];
    for (const char* at = p;
         at != end && (s = next_state(lexer, s, read_class(lexer, at, end))) != 0;)
      if (lexer.automaton.labels[s] != 0) found.push({t, at});
    if (const token_match anchored = match_at_end(lexer, s, end, {}); anchored.kind != 0)
      found.push(anchored);
  }
  std::sort(found.begin(), found.end(), [&lexer](const token_match& a, const token_match& b) {
    if (a.end != b.end) return a.end < b.end;
    if (a.kind / ends_input != b.kind / ends_input) return a.kind < b.kind;
    return lexer.effects[a.kind % ends_input].rank > lexer.effects[b.kind % ends_input].rank;
  });
  return found;
}

template <const auto& Filter, class State>
class filter_runner : public filter_session {
  static_assert(warned<lexer_warnings<Filter>>);
  static constexpr const token_tables& lexer = token_tables_of<Filter>;
  static constexpr view<site_link> parts = model_of<Filter>.sites;
  // Actions that give back all their text may go through this many modes before any is read.
  static constexpr size_t stall_limit = 1000;

 public:
  constexpr filter_runner(std::string_view text, const options& given, State& state)
      : filter_session(text, given, lexer, model_of<Filter>.lexical.modes),
        state_(state),
        scanner_(text.data()),
        finder_(text.data()) {}

  constexpr result<std::string> run() {
    const char* const start = start_of_text(lexer, input);
    const char* const end = input.data() + input.size();
    size_t begin = resume = offset_of(start);
    // Rules never get a byte-order mark, so that it is no part of the first line.
    if (start != input.data() && known_table_scanner<Filter>(input.data())
                                         .scan(modes.condition(lexer, 0), input.data(), start)
                                         .kind == unreadable_token)
      output.append(input.data(), begin);
    for (size_t furthest = 0, stalls = 0; resume != input.size() && !failure;) {
      const char* const p = finder_.next(modes.mode, input.data() + resume, end);
      if (offset_of(p) != resume) {
        output.append(input.data() + begin, offset_of(p) - begin);
        begin = resume = offset_of(p);
        if (p == end) break;
      }
      const size_t condition = modes.condition(lexer, preceding_case(lexer, p, start, end));
      joined = false;
      take(scanner_.scan_anywhere(condition, p, end), begin, p);
      if constexpr (Filter.can_reject)
        if (rejected) take_next_best(condition, begin, p);
      if (!joined) begin = resume;
      if (resume > furthest) furthest = resume, stalls = 0;
      if (resume <= offset_of(p) && ++stalls == stall_limit)
        fail(error_kind::semantic, {resume, resume},
             "the filter's actions keep giving back all their text");
    }
    // Joined text that no match has taken goes out like unmatched text.
    if (!has_end_rule(std::make_index_sequence<parts.size>{}))
      output.append(input.data() + begin, input.size() - begin);
    if (!failure) act(end_token, {begin, input.size()}, std::make_index_sequence<parts.size>{});
    if (failure) return result<std::string>(*failure);
    return {std::in_place, std::move(output)};
  }

 private:
  template <size_t... Part>
  static constexpr bool has_end_rule(std::index_sequence<Part...>) {
    return first_true({is_end_rule<
               std::remove_cvref_t<decltype(boost::hana::at_c<Part>(Filter.parts))>>...}) !=
           unlimited;
  }

  RAZBOR_INLINE constexpr void take(token_match found, size_t begin, const char* p) {
    rejected = false;
    resume = offset_of(found.kind != unreadable_token
                           ? found.end
                           : after_character(lexer, p, input.data() + input.size()));
    if (found.kind == unreadable_token) {
      output.append(input.data() + begin, resume - begin);
    } else {
      const token_effects& effects = lexer.effects.data[found.kind];
      // A rejected match must not change the mode as its rule declares.
      std::optional<lexer_state> before;
      if (Filter.can_reject && effects.change != mode_change::none) before = modes;
      modes.after(effects);
      act(found.kind, {begin, resume}, std::make_index_sequence<parts.size>{});
      if (before && rejected) modes = *before;
    }
  }

  constexpr void take_next_best(size_t condition, size_t begin, const char* p) {
    buffer<token_match> others = all_matches(lexer, condition, p, input.data() + input.size());
    for (--others.size; rejected && !failure;) {
      token_match next = others.size != 0 ? others.pop() : token_match{unreadable_token, p};
      take(without_trailing_context(lexer, p, next), begin, p);
    }
  }

  template <size_t... Part>
  RAZBOR_INLINE constexpr void act(token_index token, span where, std::index_sequence<Part...>) {
    [[maybe_unused]] const bool each[] = {act_if<Part>(token, where)...};
  }

  template <size_t Part>
  RAZBOR_INLINE constexpr bool act_if([[maybe_unused]] token_index token,
                                      [[maybe_unused]] span where) {
    constexpr const auto& rule = boost::hana::at_c<Part>(Filter.parts);
    using rule_type = std::remove_cvref_t<decltype(rule)>;
    if constexpr (filter_rule_type<rule_type> || is_end_rule<rule_type>) {
      constexpr token_index own = is_end_rule<rule_type> ? end_token : parts.data[Part].branch;
      using context_type = filter_context<State, rejecting_rule<rule_type>>;
      static_assert(
          requires(context_type& at) { rule.action(at); },
          "razbor: the action of a filter's rule takes one argument, `auto& at`, and is not "
          "mutable");
      if (token == own) {
        context_type at(*this, where, state_);
        rule.action(at);
      }
    }
    return true;
  }

  State& state_;
  code_scanner<Filter> scanner_;
  token_finder<Filter> finder_;
};

}  // namespace detail

/// Runs a filter over `text`, with `state` as the `at.state` of its actions, and gives its output.
template <const auto& Filter, class State>
  requires detail::filter_type<decltype(Filter)>
constexpr result<std::string> run_filter_with(std::string_view text, State&& state) {
  const options limits;
  if constexpr (detail::lexer_mistake<Filter>::text().size != 0)
    return detail::refusal(&detail::report<detail::lexer_mistake<Filter>>::stop);
  else
    return detail::filter_runner<Filter, std::remove_reference_t<State>>(text.empty() ? "" : text,
                                                                         limits, state)
        .run();
}

template <const auto& Filter>
  requires detail::filter_type<decltype(Filter)>
constexpr result<std::string> run_filter(std::string_view text) {
  return run_filter_with<Filter>(text, nothing{});
}

}  // namespace razbor
