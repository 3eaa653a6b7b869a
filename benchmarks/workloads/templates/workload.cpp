// Text with {{ a.b | filter(1, "x") }}, {{#if a}} {{else}} {{/if}}, {{#each a}} {{/each}} and
// {{! comments }}. Each contender adds up the lengths of the text, the names and the constants.
// None checks the encoding.
#include "workload.hpp"
#include "../join.hpp"

namespace {

using bench::join;

struct writer {
  std::size_t most_words;
  bench::random_numbers random = {};

  std::string word() { return random.letters(2 + random.below(8)); }

  std::string markup() {
    constexpr std::string_view gaps[] = {" ", " ", " ", " ", ", ", ".\n", "</p>\n  <p>", "=\""};
    std::string text;
    for (std::size_t words = 1 + random.below(most_words); words != 0; --words)
      text += join({word(), random.below(100) == 0 ? " { " : gaps[random.below(std::size(gaps))]});
    return text;
  }

  std::string expression() {
    std::string text = "my_" + word();
    for (std::size_t steps = random.below(3); steps != 0; --steps) text += '.' + word();
    while (random.below(4) == 0) {
      text += " | " + word();
      if (random.below(2) == 0)
        text += join({"(", std::to_string(random.below(100)), ", \"", word(), "\")"});
    }
    return text;
  }

  std::string tag(int depth) {
    const std::size_t kind = depth == 0 ? 10 : random.below(16);
    if (kind == 0) return "{{! " + markup() + "}}";
    if (kind < 3) return join({"{{#each ", expression(), "}}", body(depth - 1), "{{/each}}"});
    if (kind < 6)
      return join({"{{#if ", expression(), "}}", body(depth - 1),
                   kind == 3 ? "{{else}}" + body(depth - 1) : "", "{{/if}}"});
    return kind < 9 ? "{{" + expression() + "}}" : "{{ " + expression() + " }}";
  }

  std::string body(int depth) {
    std::string text = markup();
    for (std::size_t tags = random.below(4); tags != 0; --tags)
      text += join({tag(depth), markup()});
    return text;
  }
};

std::string page(std::size_t most_words) {
  writer write{most_words};
  std::string text;
  while (text.size() < 1'000'000) text += write.body(4);
  return text;
}

std::vector<bench::input> generate() {
  return {{"mostly tags", page(2)}, {"mostly text", page(20)}};
}

std::string corrupt(std::string text) { return text.append("{{#if open}}{{/each}}"); }

const bench::add entry{bench::workload{.name = "templates",
                                       .description = "text with nested tags, by lexer modes",
                                       .baseline = "PEGTL",
                                       .generate = generate,
                                       .corrupt = corrupt}};

}  // namespace
