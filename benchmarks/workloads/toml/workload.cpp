// Each contender builds a document, with every check of TOML 1.0, and frees it.
#include "workload.hpp"
#include "../join.hpp"

namespace {

using bench::join;
using bench::random_numbers;

std::string word(random_numbers& random) { return random.letters(3 + random.below(8)); }

std::string number(random_numbers& random, std::size_t least, std::size_t most) {
  return std::to_string(least + random.below(most - least + 1));
}

std::string sentence(random_numbers& random) {
  std::string text = word(random);
  for (std::size_t words = random.below(8); words != 0; --words)
    text += ' ' + (random.below(30) == 0 ? "café" : word(random));
  return text;
}

std::string real(random_numbers& random) {
  return join(
      {random.below(4) == 0 ? "-" : "", number(random, 0, 999), ".", number(random, 0, 99'999)});
}

std::string moment(random_numbers& random) {
  return join({number(random, 1990, 2030), "-0", number(random, 1, 9), "-", number(random, 10, 28),
               "T", number(random, 10, 23), ":", number(random, 10, 59), ":",
               number(random, 10, 59), random.below(2) == 0 ? "Z" : ".25-07:00"});
}

std::string setting(random_numbers& random) {
  const std::size_t kind = random.below(20);
  if (kind < 6) return '"' + sentence(random) + '"';
  if (kind < 9) return number(random, 0, 65'535);
  if (kind < 12) return random.below(2) == 0 ? "true" : "false";
  if (kind == 12) return real(random);
  if (kind == 13) return moment(random);
  if (kind == 14) return join({"'C:\\", word(random), "\\", word(random), "'"});
  if (kind == 15) return join({"\"", word(random), "\\t\\\"", word(random), "\\\"\\u00E9\""});
  if (kind == 16) return join({"\"\"\"\n", sentence(random), "\n", sentence(random), "\"\"\""});
  if (kind == 17) return join({"[\"", word(random), "\", \"", word(random), "\"]"});
  if (kind == 18) return join({number(random, 1, 99), "_000_000  # ", sentence(random)});
  return join({"{ version = \"1.", number(random, 0, 40), "\", optional = true }"});
}

std::string section(random_numbers& random, std::size_t serial) {
  std::string text = join({"\n# ", sentence(random), "\n[group", std::to_string(serial / 12), ".",
                           word(random), std::to_string(serial % 12), "]\n"});
  for (std::size_t pairs = 2 + random.below(12); pairs != 0; --pairs)
    text += join({random.below(8) == 0 ? "limits." : "", word(random), "_", std::to_string(pairs),
                  " = ", setting(random), "\n"});
  return text;
}

std::string package(random_numbers& random, std::size_t) {
  std::string text =
      join({"[[package]]\nname = \"", word(random), "\"\nversion = \"0.", number(random, 0, 30),
            ".", number(random, 0, 9), "\"\nsource = \"registry+https://example.org/index\"\n",
            "checksum = \"", random.letters(64, "0123456789abcdef"), "\"\ndependencies = [\n"});
  for (std::size_t count = random.below(8); count != 0; --count)
    text += " \"" + word(random) + "\",\n";
  return text + "]\n\n";
}

std::string reading(random_numbers& random, std::size_t) {
  std::string text = join({"[[reading]]\nat = ", moment(random), "\nplace = [", real(random), ", ",
                           real(random), "]\ncounts = [0"});
  for (std::size_t count = random.below(20); count != 0; --count)
    text += ", " + number(random, 0, 9999);
  return text + "]\n";
}

std::string message(random_numbers& random, std::size_t serial) {
  return join({word(random), "-", std::to_string(serial), " = \"", sentence(random), "\"\n"});
}

std::string repeated(std::string (*piece)(random_numbers&, std::size_t)) {
  random_numbers random;
  std::string text;
  for (std::size_t serial = 0; text.size() < 300'000; ++serial) text += piece(random, serial);
  return text;
}

std::vector<bench::input> generate() {
  return {{"settings", repeated(section)},
          {"lock file", repeated(package)},
          {"numbers", repeated(reading)},
          {"one large table", repeated(message)}};
}

// Only a contender that looks keys up can tell.
std::string corrupt(std::string text) { return text.append("\ntwice = 1\ntwice = 2\n"); }

// Joined copies would define their keys twice.
const bench::add entry{bench::workload{.name = "toml",
                                       .description = "TOML 1.0 into a document",
                                       .baseline = "toml++",
                                       .extensions = {".toml"},
                                       .generate = generate,
                                       .corrupt = corrupt,
                                       .scales = false}};

}  // namespace
