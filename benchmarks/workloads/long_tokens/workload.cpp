#include "workload.hpp"

namespace {

// Tokens of 1 to 4 KB, with a name between them.
std::string tokens(std::string_view open, std::string_view close, std::string_view rare) {
  bench::random_numbers random;
  std::string text;
  while (text.size() < 1'000'000) {
    text += random.letters(1 + random.below(8)).append(" ").append(open);
    for (std::size_t parts = 2 + random.below(7); parts != 0; --parts)
      text.append(rare).append(random.letters(512, "abcdefghijklmnopqrstuvwxyz     ETAO0123.,"));
    text += close;
  }
  return text;
}

std::vector<bench::input> generate() {
  return {{"strings", tokens("\"", "\"\n", "\\n")},
          {"block comments", tokens("/*", "*/\n", "\n * ")},
          {"line comments", tokens("//", "\n", " ")}};
}

std::string corrupt(std::string text) { return text.append("\"never closed"); }

const bench::add entry{bench::workload{.name = "long_tokens",
                                       .description = "ASCII strings and comments of 1 KB and more",
                                       .baseline = "re2c -b",
                                       .generate = generate,
                                       .corrupt = corrupt}};

}  // namespace
