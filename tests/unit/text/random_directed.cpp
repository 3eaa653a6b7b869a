// razbor::directed on random grammars whose tokens overlap, against a slow reference.
#include <razbor/text.hpp>
#include <doctest/doctest.h>
#include <support/directed_reference.hpp>
#include <support/outcome.hpp>

namespace rz = razbor;
using namespace testing;

namespace {

std::optional<std::string> tokens_of(const rz::result<rz::tree>& parsed) {
  if (!parsed) return {};
  std::string tokens;
  for (std::size_t i = 0; i != parsed.value().size(); ++i)
    if (const rz::tree_node node = parsed.value()[i]; node.is_token())
      tokens += show(node.span().begin) + "-" + show(node.span().end) + " ";
  return tokens;
}

// Calls `check(grammar, loaded, text)` for `count` grammars that `engine` takes.
template <class Check>
void for_random_grammars(std::size_t count, rz::engine_kind engine, const std::vector<form>& forms,
                         Check check) {
  random_source random(13);
  std::size_t sentences = 0;
  for (std::size_t left = rounds(count); left != 0;) {
    const directed_grammar grammar = random_directed(random, forms);
    const auto loaded = rz::read_grammar(grammar.in_notation());
    if (!loaded.value().fits(engine)) continue;
    // The reference for descent cannot take left recursion.
    if (engine == rz::engine_kind::descent &&
        rz::detail::find_left_recursion(
            rz::detail::grammar_access::analyses(loaded.value()).rules_as_written(),
            *std::make_unique<rz::detail::arena>())
                .size != 0)
      continue;
    --left;
    for (int i = 0; i != 10; ++i) {
      const std::string text = random_directed_text(grammar, random);
      INFO(grammar.in_notation(), "on `", text, "`");
      sentences += check(directed_reference(grammar, text), loaded.value(), text) ? 1U : 0U;
    }
  }
  CHECK(sentences > 2 * count);
}

}  // namespace

TEST_CASE("the tokens that compete are exactly those that can come next") {
  using enum form;
  for_random_grammars(
      120, rz::engine_kind::lr1,
      {sequence, sequence, sequence, choice, optional, star, plus, separated},
      [](const directed_reference& reference, const rz::any_grammar& grammar,
         const std::string& text) {
        const directed_reference::reading wanted = reference.by_context_free_sets();
        const auto first = grammar.parse_tree(text, rz::engine_kind::lr1);
        REQUIRE(tokens_of(first) == wanted.tokens);
        if (!first && first.error().kind == rz::error_kind::unexpected_token)
          REQUIRE(first.error().offset == wanted.fault);
        for (const rz::engine_kind engine : rz::engine_kinds) {
          if (!grammar.fits(engine) ||
              (engine == rz::engine_kind::peg && !grammar.fits(rz::engine_kind::ll1)))
            continue;
          CAPTURE(rz::engine_name(engine));
          const auto parsed = grammar.parse_tree(text, engine);
          REQUIRE((parsed ? rz::to_sexpr(parsed.value()) : parsed.error().message()) ==
                  (first ? rz::to_sexpr(first.value()) : first.error().message()));
          if (!parsed) REQUIRE(parsed.error().incomplete() == first.error().incomplete());
        }
        // Every start of a sentence can be mended.
        for (std::size_t size = 0; first && size != text.size(); ++size)
          if (const auto cut = grammar.match(text.substr(0, size), rz::engine_kind::lr1); !cut)
            REQUIRE(cut.error().incomplete());
        return static_cast<bool>(first);
      });
}

TEST_CASE("within an attempt they are the attempt's") {
  using enum form;
  for_random_grammars(
      150, rz::engine_kind::descent,
      {sequence, sequence, sequence, ordered_choice, ordered_choice, choice, optional, star},
      [](const directed_reference& reference, const rz::any_grammar& grammar,
         const std::string& text) {
        const std::optional<std::string> wanted = reference.by_descent();
        REQUIRE(tokens_of(grammar.parse_tree(text)) == wanted);
        return wanted.has_value();
      });
}
