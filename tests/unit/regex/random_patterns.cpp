// The lexer's DFA for random patterns, against a simulation of Thompson's NFA.
#include <doctest/doctest.h>
#include <support/pattern_lexer.hpp>
#include <set>

using namespace testing;

namespace {

struct character {
  std::string_view text;
  std::string_view escaped;
};

// In order, on both sides of each boundary of UTF-8. A range in a pattern starts and ends at one.
constexpr character characters[] = {
    {{"\0", 1}, "\\x00"},
    {"\n", "\\n"},
    {"a", "a"},
    {"b", "b"},
    {"c", "c"},
    {"\x7F", "\\x7f"},
    {"\xC2\x80", "\\u{80}"},
    {"é", "é"},
    {"\xDF\xBF", "\\u{7FF}"},
    {"\xE0\xA0\x80", "\\u{800}"},
    {"\xED\x9F\xBF", "\\u{D7FF}"},
    {"\xEE\x80\x80", "\\u{E000}"},
    {"\xEF\xBF\xBF", "\\u{FFFF}"},
    {"\xF0\x90\x80\x80", "\\u{10000}"},
    {"😀", "😀"},
    {"\xF4\x8F\xBF\xBF", "\\u{10FFFF}"},
};
constexpr std::size_t character_count = std::size(characters);
constexpr std::size_t letter_a = 2;
constexpr unsigned all_characters = (1U << character_count) - 1;

// Stray, cut short, overlong, a surrogate and too large. None can be completed by what follows.
constexpr std::string_view malformed[] = {
    "\xFF",         "\xC3 ",        "\xE2\x82 ",        "\xF0\x9F\x98 ",    "\xC0\x80",
    "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF0\x8F\xBF\xBF", "\xF4\x90\x80\x80", "\x80",
};

std::size_t random_character(random_source& random) {
  return random.one_in(4) ? random.below(character_count) : letter_a + random.below(3);
}

class thompson_nfa {
 public:
  using states = std::set<std::size_t>;

  // Adds a random pattern, and gives its text.
  std::string add_pattern(random_source& random, std::size_t token) {
    const std::size_t entry = add_state();
    const std::size_t exit = add_state();
    edges_[0].push_back({0, entry});
    tokens_[exit] = token;
    return grow(random, 3, entry, exit);
  }

  std::string add_literal(random_source& random, std::size_t length, std::size_t token) {
    std::string text;
    std::size_t at = 0;
    for (; length != 0; --length) {
      const std::size_t next = add_state();
      const std::size_t read = random_character(random);
      edges_[at].push_back({1U << read, next});
      text += characters[read].text;
      at = next;
    }
    tokens_[at] = token;
    return text;
  }

  states start() const { return closed({0}); }

  states step(const states& from, std::size_t read) const {
    states to;
    for (const std::size_t state : from)
      for (const edge& each : edges_[state])
        if ((each.on >> read & 1) != 0) to.insert(each.to);
    return closed(to);
  }

  // That of the first pattern or literal added; 0 if there is none.
  std::size_t winner(const states& at) const {
    for (const std::size_t state : at)
      if (tokens_[state] != 0) return tokens_[state];
    return 0;
  }

 private:
  struct edge {
    unsigned on;  // a set of `characters`; 0 for an ε-edge
    std::size_t to;
  };

  std::size_t add_state() {
    edges_.emplace_back();
    tokens_.push_back(0);
    return tokens_.size() - 1;
  }

  states closed(states found) const {
    for (std::vector<std::size_t> pending(found.begin(), found.end()); !pending.empty();) {
      const std::size_t state = pending.back();
      pending.pop_back();
      for (const edge& each : edges_[state])
        if (each.on == 0 && found.insert(each.to).second) pending.push_back(each.to);
    }
    return found;
  }

  // No edge that it adds enters `from` or leaves `to`.
  std::string grow(random_source& random, std::size_t depth, std::size_t from, std::size_t to) {
    const std::size_t shape = depth == 0 ? 0 : random.below(8);
    if (shape == 0) return grow_set(random, from, to);
    if (shape >= 6) return grow_repetition(random, depth, from, to);
    const bool is_choice = shape >= 4;
    const std::size_t middle = add_state();
    const std::string left = grow(random, depth - 1, from, is_choice ? to : middle);
    const std::string right = grow(random, depth - 1, is_choice ? from : middle, to);
    return is_choice ? '(' + left + '|' + right + ')' : left + right;
  }

  std::string grow_repetition(random_source& random, std::size_t depth, std::size_t from,
                              std::size_t to) {
    constexpr struct {
      const char* text;
      std::size_t least, copies;
      bool loops;
    } counts[] = {{"*", 0, 1, true},      {"+", 1, 1, true},      {"+", 1, 1, true},
                  {"?", 0, 1, false},     {"{2}", 2, 2, false},   {"{2,}", 2, 2, true},
                  {"{0,2}", 0, 2, false}, {"{1,3}", 1, 3, false}, {"{0,}", 0, 1, true}};
    const auto& count = random.pick(counts);
    const std::uint64_t seed = random.bits();
    std::string operand;
    for (std::size_t copy = 0; copy != count.copies; ++copy) {
      random_source same(seed);
      const std::size_t entry = add_state();
      const std::size_t exit = add_state();
      operand = grow(same, depth - 1, entry, exit);
      edges_[from].push_back({0, entry});
      if (copy >= count.least) edges_[from].push_back({0, to});
      if (count.loops) edges_[exit].push_back({0, entry});
      from = exit;
    }
    edges_[from].push_back({0, to});
    return '(' + operand + ')' + count.text;
  }

  std::string grow_set(random_source& random, std::size_t from, std::size_t to) {
    const std::size_t single = random_character(random);
    unsigned set = 1U << single;
    std::string text(characters[single].escaped);
    if (random.one_in(12)) {
      set = all_characters & ~2U;
      text = ".";
    } else if (random.one_in(2)) {
      const std::size_t one = random_character(random);
      const std::size_t other = random_character(random);
      const auto [low, high] = std::minmax(one, other);
      set |= (2U << high) - (1U << low);
      ((text += characters[low].escaped) += '-') += characters[high].escaped;
      const bool negated = set != all_characters && random.one_in(3);
      set ^= negated ? all_characters : 0;
      text = (negated ? "[^" : "[") + text + ']';
    }
    edges_[from].push_back({set, to});
    return text;
  }

  std::vector<std::vector<edge>> edges_{1};
  std::vector<std::size_t> tokens_{0};
};

// Marks pairs of states that some input tells apart, until no more can be.
bool is_minimal(const detail::dfa& automaton) {
  const std::size_t count = automaton.state_count();
  const std::size_t width = automaton.class_count;
  const std::uint16_t* const next = automaton.next.data;
  const detail::buffer<bool> differ(count * count);
  std::size_t marked = 0;
  for (std::size_t before = 1; before != marked;) {
    before = marked;
    for (std::size_t pair = 0; pair != count * count; ++pair) {
      const std::size_t one = pair / count;
      const std::size_t other = pair % count;
      if (differ.data[pair]) continue;
      bool apart = automaton.labels.data[one] != automaton.labels.data[other];
      for (std::size_t c = 0; c != width && !apart; ++c)
        apart = differ.data[next[one * width + c] * count + next[other * width + c]];
      if (apart) differ.data[pair] = true, ++marked;
    }
  }
  return marked == count * (count - 1);
}

// Scans from each character in turn with one scanner, which also tries its memory of long runs.
void compare_on_random_input(const pattern_lexer& lexer, const thompson_nfa& reference,
                             random_source& random) {
  std::vector<std::size_t> read;
  std::vector<std::size_t> offsets{0};
  std::string text;
  thompson_nfa::states alive;
  for (std::size_t length = random.between(1, random.one_in(8) ? 40 : 8); length != 0; --length) {
    // Mostly characters that keep a match going.
    std::size_t next = random_character(random);
    for (int tries = 0; tries != 4 && reference.step(alive, next).empty(); ++tries)
      next = random_character(random);
    alive = reference.step(alive.empty() ? reference.start() : alive, next);
    read.push_back(random.one_in(25) ? character_count : next);
    text += read.back() == next ? characters[next].text : random.pick(malformed);
    offsets.push_back(text.size());
  }
  if (random.one_in(4) && offsets.back() - offsets[read.size() - 1] > 1)
    text.pop_back(), read.back() = character_count;

  const std::vector<char> exact(text.begin(), text.end());
  detail::table_scanner scanner(lexer.tables, exact.data());
  for (std::size_t start = 0; start != read.size(); ++start) {
    detail::token_match wanted{detail::unreadable_token, exact.data() + offsets[start]};
    thompson_nfa::states at = reference.start();
    for (std::size_t i = start; i != read.size() && !at.empty(); ++i)
      if (const std::size_t token = reference.winner(at = reference.step(at, read[i])))
        wanted = {token, exact.data() + offsets[i + 1]};
    const detail::token_match found =
        scanner.scan(0, exact.data() + offsets[start], exact.data() + exact.size());
    if (found.kind == wanted.kind && found.end == wanted.end) continue;
    INFO("from byte ", offsets[start], " of ", text);
    REQUIRE(found.kind == wanted.kind);
    REQUIRE(found.end - exact.data() == wanted.end - exact.data());
  }
}

}  // namespace

TEST_CASE("the DFA finds the NFA's longest match, and is minimal") {
  random_source random(8);
  std::size_t compared = 0;
  for (std::size_t round = rounds(200); round != 0; --round) {
    thompson_nfa reference;
    std::vector<std::string> patterns(random.between(1, 3));
    std::vector<std::string> literals(random.below(3));
    std::size_t token = detail::first_user_token + patterns.size();
    for (std::size_t i = 0; i != literals.size(); ++i)
      literals[i] = reference.add_literal(random, i + 2, token++);
    token = detail::first_user_token;
    for (std::string& pattern : patterns) pattern = reference.add_pattern(random, token++);
    std::string all;
    for (const auto* texts : {&patterns, &literals})
      for (const std::string& text : *texts) all += text + "  ";
    INFO(all);

    const pattern_lexer lexer({patterns.begin(), patterns.end()},
                              {literals.begin(), literals.end()});
    REQUIRE((lexer.fault.find("matches the empty string") != std::string::npos) ==
            (reference.winner(reference.start()) != 0));
    if (!lexer.fault.empty()) continue;
    ++compared;
    if (lexer.tables.automaton.state_count() < 100) REQUIRE(is_minimal(lexer.tables.automaton));
    for (int input = 0; input != 6; ++input) compare_on_random_input(lexer, reference, random);
  }
  CHECK(compared > 100);
}
