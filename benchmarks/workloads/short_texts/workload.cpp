// Each contender says whether a text is valid, one call each.
#include "../join.hpp"
#include "../json/inputs.hpp"
#include "verdict.hpp"

namespace {

using bench::join;
using bench::random_numbers;

std::string message(random_numbers& random) {
  constexpr std::string_view forms[] = {R"({"id":#,"method":"@","args":[#,true]})",
                                        R"({"id": #, "result": null})", R"([#,"@",{"@":-#.5}])"};
  return json_inputs::fill(random, forms[random.below(std::size(forms))]);
}

// Cut short, with a control character, or with a comma too many.
std::string broken_message(random_numbers& random) {
  std::string text = message(random);
  const std::size_t place = random.below(text.size()), kind = random.below(3);
  if (kind == 0) return text.substr(0, place);
  if (kind == 1) return text.insert(place, 1, '\x01');
  return text.insert(text.rfind(','), 1, ',');
}

std::string version(random_numbers& random) {
  constexpr std::string_view stages[] = {"-alpha.", "-beta.", "-rc.", "-dev"};
  const auto number = [&](std::size_t limit) { return std::to_string(random.below(limit)); };
  std::string text = join({number(12), ".", number(40), ".", number(200)});
  if (random.below(2) == 0) text += join({stages[random.below(std::size(stages))], number(20)});
  if (random.below(4) == 0) text += "+build." + random.letters(7, "0123456789abcdef");
  return text;
}

// With a stray character, a leading zero, or an empty last part.
std::string broken_version(random_numbers& random) {
  std::string text = version(random);
  const std::size_t place = random.below(text.size()), kind = random.below(3);
  if (kind == 0) return text.insert(place, 1, '_');
  if (kind == 1) return text.insert(text.find('.') + 1, 1, '0');
  return text + '.';
}

template <auto Valid, auto Invalid>
std::vector<bench::input> generate() {
  random_numbers random;
  std::string valid, invalid;
  for (int i = 0; i != 10'000; ++i) {
    valid += short_texts::valid + Valid(random) + '\n';
    invalid += short_texts::invalid + Invalid(random) + '\n';
  }
  return {{"valid", valid}, {"invalid", invalid}};
}

std::string corrupt(std::string text) {
  text[0] = text[0] == short_texts::valid ? short_texts::invalid : short_texts::valid;
  return text;
}

const bench::add messages{bench::workload{.name = "short JSON",
                                          .description = "a verdict on each text of 20 to 60 bytes",
                                          .baseline = "PEGTL",
                                          .generate = generate<message, broken_message>,
                                          .corrupt = corrupt,
                                          .line_by_line = true,
                                          .scales = false}};

const bench::add versions{bench::workload{.name = "versions",
                                          .description = "a verdict on each semantic version",
                                          .baseline = "PEGTL",
                                          .generate = generate<version, broken_version>,
                                          .corrupt = corrupt,
                                          .line_by_line = true,
                                          .scales = false}};

}  // namespace
