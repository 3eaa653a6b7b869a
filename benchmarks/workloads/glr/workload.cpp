// Each contender adds up the values of the lines, modulo 2 to the 64.
#include "workload.hpp"

namespace {

void add_sum(std::string& text, bench::random_numbers& random, int depth) {
  for (std::size_t operands = 2 + random.below(4); operands != 0; --operands) {
    if (depth != 0 && random.below(4) == 0)
      add_sum(text += '(', random, depth - 1), text += ')';
    else
      text += random.letters(1 + random.below(6), "123456789");
    if (operands != 1) text += random.below(2) == 0 ? " + " : " * ";
  }
}

std::string lines(std::size_t percent_tagged) {
  bench::random_numbers random;
  std::string text;
  while (text.size() < 1'000'000) {
    if (random.below(100) < percent_tagged) {
      text += "@ ";
      for (std::size_t count = 2 + random.below(8); count != 0; --count)
        (text += random.letters(1 + random.below(6), "123456789")) += ' ';
      text += random.letters(1, "+*");
    } else {
      add_sum(text, random, 3);
    }
    text += ";\n";
  }
  return text;
}

std::vector<bench::input> generate() {
  return {{"no line forks", lines(0)}, {"1 in 10 forks", lines(10)}, {"all fork", lines(100)}};
}

std::string corrupt(std::string text) { return text.insert(text.find(';', text.size() / 2), "*"); }

const bench::add entry{
    bench::workload{.name = "glr",
                    .description = "evaluate lines, some of which only their last token explains",
                    .baseline = "razbor lalr1",
                    .generate = generate,
                    .corrupt = corrupt}};

}  // namespace
