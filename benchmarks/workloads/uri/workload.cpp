// URI references as a crawler meets them, and the same with one stray character.
#include <workload.hpp>
#include "../join.hpp"

namespace {

using bench::join;

std::string reference(bench::random_numbers& random) {
  const auto word = [&] { return random.letters(2 + random.below(9)); };
  const auto number = [&](std::size_t limit) { return std::to_string(random.below(limit)); };
  std::string text;
  const std::size_t kind = random.below(20);
  if (kind == 0) return join({"mailto:", word(), "@", word(), ".org"});
  if (kind > 3) text = random.below(4) == 0 ? "http://" : "https://";
  if (kind == 4)
    text += join({"[2001:db8:", random.letters(4, "0123456789abcdef"), "::", number(1000), "]"});
  if (kind == 5) text += join({"192.0.", number(256), ".", number(256), ":", number(9000)});
  if (kind == 6) text += join({word(), ":", word(), "@"});
  if (kind > 5) text += join({"www.", word(), ".example.org"});
  for (std::size_t n = 1 + random.below(4); n != 0; --n)
    text += join({"/", word(), random.below(10) == 0 ? "%20x" : ""});
  if (random.below(3) == 0)
    text += join({"?", word(), "=", number(100000), "&", word(), "=", word()});
  if (random.below(8) == 0) text += "#" + word();
  return text;
}

std::vector<bench::input> generate() {
  bench::random_numbers random;
  std::string valid, invalid;
  for (int i = 0; i != 10'000; ++i) {
    std::string text = reference(random);
    valid += join({"+", text, "\n"});
    const std::size_t place = random.below(text.size());
    invalid += join({"-", text.insert(place, random.letters(1, " \"<^|")), "\n"});
  }
  return {{"valid", valid}, {"invalid", invalid}};
}

const bench::add references{bench::workload{
    .name = "uri",
    .description = "the components of each URI reference",
    .baseline = "uriparser",
    .generate = generate,
    .corrupt = [](std::string text) { return text.replace(0, 1, text[0] == '+' ? "-" : "+"); },
    .line_by_line = true,
    .scales = false}};

}  // namespace
