// Checks the code that is compiled for a grammar against any_grammar, which runs on tables alone.
#pragma once

#include <razbor/push.hpp>
#include <razbor/text/any_grammar.hpp>
#include <doctest/doctest.h>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <functional>

namespace testing {

template <class T>
std::string told(const razbor::result<T>& parsed) {
  return outcome(parsed) + (!parsed && parsed.error().incomplete() ? " (incomplete)" : "");
}

// The verdict on the whole text, and on its front with what is left.
struct verdicts {
  std::string whole;
  std::string front;
};

template <class Match>
verdicts verdicts_of(std::string_view text, Match match) {
  std::string_view rest = text;
  const razbor::result<void> first = match(razbor::front(rest));
  return {told(match(text)), told(first) + " | " + std::string(rest)};
}

template <const auto& Grammar, class Engine>
verdicts compiled_verdicts(std::string_view text) {
  return verdicts_of(text, [](auto input) { return razbor::match<Grammar, Engine>(input); });
}

// Pushed input knows what could have come at an earlier token, so it may call less incomplete.
template <const auto& Grammar, class Engine>
verdicts pushed_verdicts(std::string_view text) {
  razbor::push_matcher<Grammar, Engine> parser;
  for (const char& c : text) parser.feed({&c, 1});
  const std::string whole = told(parser.finish());
  parser.reset();
  std::size_t fed = 0;
  std::string_view piece;
  for (auto status = razbor::push_status::needs_more;
       status == razbor::push_status::needs_more && fed != text.size(); fed += 2)
    status = parser.feed(razbor::front(piece = text.substr(fed, 2))),
    fed = std::min(fed + 2, text.size()) - 2;
  if (text.empty()) parser.feed(razbor::front(piece));
  const razbor::result<void> first = parser.finish();
  parser.reset();
  return {whole, told(first) + " | " +
                     (first ? std::string(parser.pending()).append(piece).append(text.substr(fed))
                            : std::string(text))};
}

struct compiled_path {
  razbor::engine_kind engine;
  verdicts (*judge)(std::string_view);
};

// Grows texts from `pieces`, mostly along those that can still become a sentence. Gives how many
// were.
inline std::size_t check_paths(const razbor::any_grammar& grammar,
                               const std::vector<compiled_path>& paths,
                               const std::vector<std::string>& pieces, std::size_t count = 300) {
  random_source random(3);
  std::size_t sentences = 0;
  std::string start;
  for (std::size_t round = rounds(count); round != 0; --round) {
    const std::string text =
        start + random.pick(pieces) + (random.one_in(3) ? random.pick(pieces) : "");
    CAPTURE(text);
    for (const compiled_path& path : paths) {
      CAPTURE(&path - paths.data());
      const verdicts wanted =
          verdicts_of(text, [&](auto input) { return grammar.match(input, path.engine); });
      const verdicts found = path.judge(text);
      REQUIRE(found.whole == wanted.whole);
      REQUIRE(found.front == wanted.front);
    }
    const razbor::result<void> parsed = grammar.match(text, paths[0].engine);
    sentences += parsed ? 1U : 0U;
    if (text.size() > 40 || random.one_in(25))
      start.clear();
    else if (parsed || parsed.error().incomplete())
      start = text;
  }
  return sentences;
}

}  // namespace testing
