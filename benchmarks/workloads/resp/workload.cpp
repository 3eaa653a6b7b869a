// Each contender makes a value of every reply, with its own copy of each string, and frees it.
// Each parser runs twice: with its usual values on the heap, and with the same tree in an arena.
#include "workload.hpp"

namespace {

std::string bulk(std::string_view bytes) {
  return ("$" + std::to_string(bytes.size())).append("\r\n").append(bytes).append("\r\n");
}

std::string header(char type, std::size_t number) {
  return std::string(1, type).append(std::to_string(number)).append("\r\n");
}

// Counters and names, and now and then a cached document.
std::string stored_value(bench::random_numbers& random) {
  const std::size_t kind = random.below(10);
  if (kind < 3) return bulk(std::to_string(random.below(1'000'000)));
  return bulk(random.letters(kind < 9 ? 4 + random.below(40) : 100 + random.below(400)));
}

// The replies to SET, INCR and GET.
std::string single(bench::random_numbers& random) {
  const std::size_t kind = random.below(100);
  if (kind < 25) return "+OK\r\n";
  if (kind < 45) return header(':', random.below(100'000));
  if (kind < 55) return "$-1\r\n";
  if (kind < 56) return "-WRONGTYPE Operation against a key holding the wrong kind of value\r\n";
  return stored_value(random);
}

std::string hash(bench::random_numbers& random) {
  const std::size_t fields = 2 + random.below(10);
  std::string text = header('*', 2 * fields);
  for (std::size_t i = 0; i != fields; ++i) {
    text += bulk(random.letters(3 + random.below(10)));
    text += stored_value(random);
  }
  return text;
}

// The replies to HGETALL, MGET and XRANGE.
std::string collection(bench::random_numbers& random) {
  const std::size_t kind = random.below(10);
  if (kind < 5) return hash(random);
  const std::size_t count = random.below(kind < 9 ? 50 : 10);
  std::string text = header('*', count);
  for (std::size_t i = 0; i != count; ++i) {
    if (kind < 9) {
      text += random.below(10) == 0 ? "$-1\r\n" : stored_value(random);
    } else {
      text += header('*', 2) + bulk(random.letters(13, "0123456789") + "-0");
      text += hash(random);
    }
  }
  return text;
}

std::string replies(std::string (*reply)(bench::random_numbers&)) {
  bench::random_numbers random;
  std::string text;
  while (text.size() < 1'000'000) text += reply(random);
  return text;
}

std::vector<bench::input> generate() {
  return {{"single values", replies(single)}, {"arrays", replies(collection)}};
}

std::string corrupt(std::string text) { return text.append("*2\r\n:1\r\n$-2\r\n"); }

std::string enlarge(std::string_view text, std::size_t times) {
  std::string copies;
  while (times-- != 0) copies += text;
  return copies;
}

const bench::add entry{bench::workload{.name = "resp",
                                       .description = "Redis's replies into values, off one buffer",
                                       .baseline = "hiredis",
                                       .extensions = {".resp"},
                                       .generate = generate,
                                       .corrupt = corrupt,
                                       .enlarge = enlarge}};

}  // namespace
