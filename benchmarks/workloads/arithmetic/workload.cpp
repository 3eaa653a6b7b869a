// Each contender adds up the values of the expressions, modulo 2 to the 64.
#include "workload.hpp"

namespace {

void add_expression(std::string& text, bench::random_numbers& random, int depth,
                    std::string_view gap) {
  for (std::size_t operands = 2 + random.below(4); operands != 0; --operands) {
    if (random.below(10) == 0) text += '-';
    if (depth != 0 && random.below(4) == 0) {
      text += '(';
      add_expression(text, random, depth - 1, gap);
      text += ')';
    } else {
      text += random.letters(1 + random.below(6), "123456789");
    }
    if (operands != 1) text.append(gap).append(random.letters(1, "+-*")).append(gap);
  }
}

std::string statements(std::string_view gap) {
  bench::random_numbers random;
  std::string text;
  while (text.size() < 1'000'000) {
    add_expression(text, random, 5, gap);
    text += ";\n";
  }
  return text;
}

std::vector<bench::input> generate() {
  return {{"spaced", statements(" ")}, {"dense", statements("")}};
}

std::string corrupt(std::string text) { return text.insert(text.find(';', text.size() / 2), "*"); }

const bench::add entry{
    bench::workload{.name = "arithmetic",
                    .description = "evaluate + - * and brackets over 64-bit integers",
                    .baseline = "PEGTL",
                    .generate = generate,
                    .corrupt = corrupt}};

}  // namespace
