// Each contender adds up the lengths of the fields, quotes included. None checks the encoding.
#include "workload.hpp"

namespace {

std::string quoted_field(bench::random_numbers& random) {
  constexpr std::string_view gaps[] = {" ", " ", " ", " ", " ", ", ", "\"\"", "\n"};
  std::string field = "\"";
  for (std::size_t words = 1 + random.below(10); words != 0; --words) {
    field += random.letters(2 + random.below(8));
    field += gaps[random.below(std::size(gaps))];
  }
  return field + '"';
}

std::string table(std::size_t percent_quoted) {
  bench::random_numbers random;
  std::string text;
  while (text.size() < 1'000'000) {
    for (int column = 0; column != 8; ++column) {
      if (column != 0) text += ',';
      if (random.below(100) < percent_quoted)
        text += quoted_field(random);
      else
        text += random.letters(random.below(12), column % 2 == 0 ? "0123456789" : "aeioulmnrst ");
    }
    text += "\r\n";
  }
  return text;
}

std::vector<bench::input> generate() {
  return {{"mostly plain", table(10)}, {"mostly quoted", table(70)}};
}

std::string corrupt(std::string text) { return text.append("\n\"never closed"); }

const bench::add entry{bench::workload{.name = "csv",
                                       .description = "RFC 4180, with an action on every field",
                                       .baseline = "PEGTL",
                                       .extensions = {".csv"},
                                       .generate = generate,
                                       .corrupt = corrupt}};

}  // namespace
