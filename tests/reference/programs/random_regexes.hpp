// Random regular expressions, and texts in their few characters.
#pragma once

#include <string>
#include "../../support/random.hpp"

namespace testing {

struct random_regex {
  std::string text;
  bool is_nullable;
  bool repeats_nothing;  // it repeats a part that can be empty, where RE2 and Perl part ways
};

inline random_regex make_regex(random_source& random, int depth) {
  static constexpr const char* characters[] = {
      "a",   "a",   "b",   "b",     "c",       "A",         "k",           " ",
      "\\n", "é",   "É",   ".",     "[ab]",    "[^a]",      "[a-cé]",      "\\w",
      "\\W", "\\d", "\\s", "\\S",   "\\pL",    "[^\\n\\d]", "[[:upper:]]", "\\x{20AC}",
      "-",   "/",   "\"",  "\\141", "\\Qa\\E", "[^\\W_b]"};
  static constexpr const char* assertions[] = {"^", "$", "\\A", "\\z", "\\b", "\\b", "\\B", ""};
  static constexpr const char* openings[] = {
      "(", "(", "(", "(?:", "(?i:", "(?m:", "(?s:", "((?i)", "(?U:"};
  static constexpr const char* counts[] = {"*", "?", "{0,2}", "{0}", "+", "{2}", "{1,3}", "{2,}"};
  const std::size_t kind = depth == 0 ? 0 : random.below(8);
  if (kind == 0)
    return random.one_in(7) ? random_regex{random.pick(assertions), true, false}
                            : random_regex{random.pick(characters), false, false};
  random_regex made = make_regex(random, depth - 1);
  if (kind <= 4) {
    const random_regex second = make_regex(random, depth - 1);
    // RE2 of 2022 loses the capital in `a|(?i:a)`, unless something stands between the two.
    const char* const bar =
        (made.text + second.text).find("(?i") != std::string::npos ? "(?:)|(?:)" : "|";
    if (kind == 1)
      return {random.pick(openings) + made.text + bar + second.text + ")",
              made.is_nullable || second.is_nullable,
              made.repeats_nothing || second.repeats_nothing};
    return {made.text + second.text, made.is_nullable && second.is_nullable,
            made.repeats_nothing || second.repeats_nothing};
  }
  made.text = random.pick(openings) + made.text + ")";
  if (kind == 5) return made;
  const std::size_t count = random.below(std::size(counts));
  return {made.text + counts[count] + (random.one_in(3) ? "?" : ""), made.is_nullable || count < 4,
          made.repeats_nothing || made.is_nullable};
}

inline std::string make_text(random_source& random, std::size_t longest) {
  static constexpr const char* characters[] = {"a",
                                               "a",
                                               "a",
                                               "a",
                                               "b",
                                               "b",
                                               "b",
                                               "c",
                                               " ",
                                               "\n",
                                               "é",
                                               "É",
                                               "A",
                                               "1",
                                               "€",
                                               "K",
                                               "\xE2\x84\xAA",
                                               "-"};
  const std::size_t variety = random.between(5, std::size(characters));
  std::string text;
  for (std::size_t n = random.below(longest + 1); n != 0; --n)
    text += characters[random.below(variety)];
  return text;
}

}  // namespace testing
