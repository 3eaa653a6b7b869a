// Generates, corrupts and enlarges JSON.
#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "workload.hpp"

namespace json_inputs {

using bench::random_numbers;

inline std::string digits(random_numbers& random, std::size_t count) {
  const std::string first = random.letters(1, "123456789");
  return first + random.letters(count - 1, "0123456789");
}

// Replaces each # by an integer, each ~ by a fraction, each @ by a word and each $ by a sentence.
inline std::string fill(random_numbers& random, std::string_view form) {
  constexpr std::string_view unusual[] = {"разбор", "構文解析器", "λόγος", "🙂", "\\n", "\\u00e9"};
  std::string text;
  for (const char c : form) {
    if (c == '#') {
      text += digits(random, 1 + random.below(9));
    } else if (c == '~') {
      text += digits(random, 2) + '.';
      text += digits(random, 12 + random.below(4));
    } else if (c == '@') {
      text += random.letters(3 + random.below(7));
    } else if (c == '$') {
      for (std::size_t words = 3 + random.below(15); words != 0; --words) {
        text += random.below(3) == 0 ? std::string(unusual[random.below(6)]) : fill(random, "@");
        text += ' ';
      }
    } else {
      text += c;
    }
  }
  return text;
}

inline std::string array_of(std::string_view form) {
  random_numbers random;
  std::string text = "[";
  while (text.size() < 1'000'000) text += fill(random, form) + ',';
  text.back() = ']';
  return text;
}

inline std::vector<bench::input> generate() {
  return {{"numbers", array_of("[[-~,~],[-~,~],[-~,~]]")},
          {"indented", array_of(R"(
    {
        "id": #,
        "name": null,
        "prices": [
            {
                "amount": #,
                "category": "@",
                "areas": []
            }
        ],
        "available": true
    })")},
          {"text", array_of(R"(
 {"id": #, "user": {"name": "@", "verified": false}, "link": "@/@/@", "text": "$"})")}};
}

// Doubles the first comma between values in the second half, if there is one.
inline std::string corrupt(std::string text) {
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\')
      ++i;
    else if (text[i] == '"')
      in_string = !in_string;
    else if (text[i] == ',' && !in_string && i >= text.size() / 2)
      return text.insert(i, 1, ',');
  }
  return text + ',';
}

inline std::string enlarge(std::string_view text, std::size_t times) {
  std::string copies = "[";
  while (times-- != 0) copies.append(text) += ',';
  copies.back() = ']';
  return copies;
}

}  // namespace json_inputs
