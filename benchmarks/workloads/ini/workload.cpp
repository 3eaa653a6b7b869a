// Each contender adds up the lengths of the section names, keys and values. None checks the
// encoding.
#include "workload.hpp"
#include "../join.hpp"

namespace {

using bench::join;

std::string phrase(bench::random_numbers& random, std::size_t most_words) {
  constexpr std::string_view gaps[] = {" ", " ", " ", "/", ", ", "=", ":", " [1] "};
  std::string text = random.letters(1 + random.below(8));
  for (std::size_t words = random.below(most_words); words != 0; --words)
    text += join({gaps[random.below(std::size(gaps))], random.letters(2 + random.below(8))});
  return text;
}

std::string settings(std::size_t most_words, std::string_view equals) {
  bench::random_numbers random;
  const auto word = [&] { return random.letters(3 + random.below(7)); };
  std::string text;
  while (text.size() < 1'000'000) {
    text += join({"[", word(), ".", word(), "]\n"});
    for (std::size_t pairs = 1 + random.below(12); pairs != 0; --pairs) {
      if (random.below(6) == 0) text += "; " + phrase(random, 8) + '\n';
      text += word();
      if (random.below(2) == 0) text += '_' + word();
      text += equals;
      const std::size_t kind = random.below(20);
      if (kind > 5) text += phrase(random, most_words);
      if (kind < 5) text += std::to_string(random.below(10'000));
      text += '\n';
    }
    text += '\n';
  }
  return text;
}

std::vector<bench::input> generate() {
  return {{"short values", settings(1, "=")}, {"longer values", settings(8, " = ")}};
}

std::string corrupt(std::string text) { return text.append("\n[never closed\n"); }

const bench::add entry{bench::workload{.name = "ini",
                                       .description = "INI, with an action on every name and value",
                                       .baseline = "PEGTL",
                                       .extensions = {".ini"},
                                       .generate = generate,
                                       .corrupt = corrupt}};

}  // namespace
