// Random texts that mostly stay the start of a sentence, so that they reach deep into a grammar.
#pragma once

#include <razbor/support/result.hpp>
#include <support/random.hpp>
#include <string>
#include <vector>

namespace testing {

// `check(text)` gives the result of a parse. Gives how many of the texts were sentences.
template <class Check>
std::size_t grow_texts(const std::vector<std::string>& pieces, std::size_t count, Check check) {
  random_source random(18);
  std::size_t sentences = 0;
  std::string start;
  for (std::size_t round = rounds(count); round != 0; --round) {
    const std::string text = start + random.pick(pieces);
    const razbor::result<void> parsed = check(text);
    sentences += parsed ? 1U : 0U;
    if (text.size() > 200 || random.one_in(80))
      start = random.one_in(8) ? "\xEF\xBB\xBF" : "";
    else if (parsed || parsed.error().incomplete())
      start = text;
  }
  return sentences;
}

}  // namespace testing
