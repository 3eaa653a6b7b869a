// The pattern compiler: well-formed patterns against a plain simulation, and any text as a pattern
// against the automaton before it is minimised.
#include <support/pattern_lexer.hpp>
#include <set>
#include <utility>
#include "fuzz_input.hpp"

using namespace testing;

namespace {

// In order, and on both sides of the boundaries of UTF-8.
constexpr std::string_view characters[] = {"\n",     "0",      "a",      "b",      "\x7F",
                                           "\u0080", "\u07FF", "\u0800", "\uE000", "\U00010000"};
constexpr std::size_t character_count = std::size(characters);

using places = std::uint32_t;  // a set of positions in the input
constexpr std::size_t longest_input = 24;

class pattern {
 public:
  pattern(fuzz_input& in, std::size_t depth) : shape_(depth == 0 ? set : in.below(4)) {
    if (shape_ == set) {
      low_ = in.below(character_count);
      high_ = low_ + in.below(character_count - low_);
      negated_ = in.below(4) == 3;
      text = std::string(characters[low_]);
      if (high_ != low_) text.append("-").append(characters[high_]);
      if (high_ != low_ || negated_) text = (negated_ ? "[^" : "[") + text + ']';
      return;
    }
    parts_.emplace_back(in, depth - 1);
    if (shape_ == repetition) {
      low_ = in.below(3);
      high_ = in.below(2) == 0 ? endless : std::max<std::size_t>(low_ + in.below(3), 1);
      text = '(' + parts_[0].text + ')' + count();
    } else {
      parts_.emplace_back(in, depth - 1);
      text = '(' + parts_[0].text + (shape_ == choice ? "|" : "") + parts_[1].text + ')';
    }
  }

  std::string text;

  // Where a match can end that starts at one of `from`.
  places ends(const std::vector<std::size_t>& input, places from) const {
    if (shape_ == sequence) return parts_[1].ends(input, parts_[0].ends(input, from));
    if (shape_ == choice) return parts_[0].ends(input, from) | parts_[1].ends(input, from);
    places to = 0;
    if (shape_ == set) {
      for (std::size_t i = 0; i != input.size(); ++i)
        if ((input[i] >= low_ && input[i] <= high_) != negated_) to |= (from & 1U << i) << 1;
      return to;
    }
    for (std::size_t turns = 0; (from & ~to) != 0; ++turns) {
      if (turns >= low_) to |= from;
      from = turns != high_ ? parts_[0].ends(input, from) : 0;
    }
    return to;
  }

 private:
  static constexpr std::size_t set = 0, sequence = 1, choice = 2, repetition = 3;
  static constexpr std::size_t endless = detail::unlimited;

  std::string count() const {
    if (high_ == endless) return low_ == 0 ? "*" : low_ == 1 ? "+" : "{2,}";
    if (low_ == 0 && high_ == 1) return "?";
    return '{' + std::to_string(low_) + (low_ != high_ ? ',' + std::to_string(high_) : "") + '}';
  }

  std::size_t shape_;
  std::size_t low_ = 0, high_ = 0;  // characters of a set, or turns of a repetition
  bool negated_ = false;
  std::vector<pattern> parts_;
};

void compare_with_simulation(fuzz_input& in) {
  std::vector<pattern> patterns;
  for (std::size_t count = 1 + in.below(3); count != 0; --count) patterns.emplace_back(in, 4);
  std::vector<std::string_view> texts;
  std::string shown;
  bool matches_nothing = false;
  for (const pattern& each : patterns) {
    texts.push_back(each.text);
    shown += each.text + ' ';
    matches_nothing = matches_nothing || each.ends({}, 1) != 0;
  }
  const pattern_lexer lexer(texts);
  if (matches_nothing) return require_equal(lexer.fault.empty() ? "taken" : "", "", shown);
  if (!lexer.fault.empty())
    return require_equal(lexer.fault.find("empty string") != std::string::npos ? lexer.fault : "",
                         "", shown);

  std::vector<std::size_t> input;
  std::vector<std::size_t> offsets{0};
  std::string text;
  while (!in.empty() && input.size() != longest_input) {
    text += characters[input.emplace_back(in.below(character_count))];
    offsets.push_back(text.size());
  }
  shown += "on " + text;
  detail::table_scanner scanner(lexer.tables, text.data());
  for (std::size_t start = 0; start != input.size(); ++start) {
    std::size_t winner = detail::unreadable_token;
    std::size_t end = start;
    for (std::size_t i = 0; i != patterns.size(); ++i)
      for (const places ends = patterns[i].ends(input, 1U << start); ends >> end > 1; ++end)
        winner = detail::first_user_token + i;
    const auto found = scanner.scan(0, text.data() + offsets[start], text.data() + text.size());
    require_equal(std::to_string(found.kind) + " to " + std::to_string(found.end - text.data()),
                  std::to_string(winner) + " to " + std::to_string(offsets[end]), shown);
  }
}

// clang-format off
constexpr std::string_view syntax[] = {
    "a", "b", "é", "0", "1", "9", "(", ")", "[", "[^", "]", "{", "}", ",", "-", "|", "*", "+", "?",
    ".", "^", "$", "/", "\"", "\\", "\\d", "\\w", "\\s", "\\x", "\\u{", "\\p{", "\\P{", "Nd", "(?i:",
    "(?s:", "(?x:", "(?#", "[:alpha:]", "{-}", "{+}", "{2,3}", "{999}", "[a-z]", " ", "10FFFF"};
// clang-format on

void compare_with_subsets(std::string_view text) {
  detail::arena memory;
  detail::lexicon_builder builder(memory);
  lower_token(builder, razbor::token("token", text).declaration);
  const detail::lexicon lexical = builder.finish();
  const detail::token_dfa subsets =
      make_token_dfa(lexical, {{}, {}, 1}, detail::token_starts::shared, memory);
  if (builder.fault.size != 0 || subsets.fault.size != 0) return;
  const detail::sparse_dfa& large = subsets.automaton;
  const detail::dfa small = minimize(large, memory);
  require_equal(std::to_string(small.class_count), std::to_string(large.class_count), text);
  std::vector<std::size_t> large_next(large.labels.size * large.class_count);
  for (const detail::dfa_edge& edge : large.edges)
    large_next[edge.from * large.class_count + edge.on] = edge.to;
  std::vector<std::pair<std::size_t, std::size_t>> pending{{large.starts[0], small.starts[0]}};
  for (std::set seen(pending.begin(), pending.end()); !pending.empty();) {
    const auto [one, other] = pending.back();
    pending.pop_back();
    require_equal(std::to_string(small.labels[other]), std::to_string(large.labels[one]), text);
    for (std::size_t c = 0; c != large.class_count; ++c)
      if (const auto [next, is_new] = seen.emplace(large_next[one * large.class_count + c],
                                                   small.next[other * small.class_count + c]);
          is_new)
        pending.push_back(*next);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  fuzz_input in(data, size);
  if (in.below(2) == 0) {
    compare_with_simulation(in);
  } else {
    const std::vector<char> text = in.text(syntax);
    compare_with_subsets({text.data(), text.size()});
  }
  return 0;
}
