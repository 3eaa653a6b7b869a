// Fusing the lexer into the parser must change no result. The reference is a plain longest match.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <support/random.hpp>
#include <algorithm>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::lit;
using std::string_view;

constexpr auto name = rz::token("name", "[a-z_][a-z_0-9]*");
constexpr auto number = rz::token("number", R"([0-9]+(\.[0-9]+)?)");
constexpr auto string = rz::token("string", R"(\"[^"\\\n]*(\\.[^"\\\n]*)*\")");
constexpr auto blanks = rz::skip(R"([ \t\n]+)");
constexpr auto line_comment = rz::skip(R"(--[^\n]*)");
constexpr auto block_comment = rz::skip(R"("/*"([^*]|\*+[^*/])*\*+"/")");

constexpr string_view literals[] = {"if", "in", "int", "interface_of", "<", "<=", "<<=", "-",
                                    "->", "/",  ".",   "...",          "→"};

std::size_t run_length(string_view text, std::size_t from, string_view members) {
  return std::min(text.find_first_not_of(members, from), text.size());
}

// The inputs hold no other characters past ASCII. 0 for malformed text.
std::size_t character_length(string_view text) {
  for (const string_view wide : {"é", "→"})
    if (text.starts_with(wide)) return wide.size();
  return !text.empty() && static_cast<unsigned char>(text[0]) < 128 ? 1 : 0;
}

struct plain_match {
  string_view kind;  // empty if skipped
  std::size_t length;
};

plain_match longest_match(string_view text) {
  plain_match best{"", 0};
  const auto offer = [&](string_view kind, std::size_t length) {
    if (length > best.length) best = {kind, length};
  };
  // Reads characters from `at` until `stops`, or until there is none.
  const auto read = [&](std::size_t at, auto stops) {
    while (character_length(text.substr(at)) != 0 && !stops(at))
      at += character_length(text.substr(at));
    return at;
  };
  for (const string_view literal : literals)
    if (text.starts_with(literal)) offer(literal, literal.size());
  const std::size_t digits = run_length(text, 0, "0123456789");
  if (digits == 0) offer("name", run_length(text, 0, "abcdefghijklmnopqrstuvwxyz_0123456789"));
  offer("number", digits);
  if (digits != 0 && text.substr(digits).starts_with('.'))
    if (const std::size_t end = run_length(text, digits + 1, "0123456789"); end != digits + 1)
      offer("number", end);
  offer("", run_length(text, 0, " \t\n"));
  if (text.starts_with("--")) offer("", read(2, [&](std::size_t at) { return text[at] == '\n'; }));
  if (text.starts_with("/*")) {
    const auto closes = [&](std::size_t at) { return text.substr(at).starts_with("*/"); };
    if (const std::size_t end = read(2, closes); closes(end)) offer("", end + 2);
  }
  if (text.starts_with('"')) {
    bool escaped = false;
    const std::size_t end = read(1, [&](std::size_t at) {
      const bool stops = text[at] == '\n' || (text[at] == '"' && !escaped);
      escaped = text[at] == '\\' && !escaped;
      return stops;
    });
    if (text.substr(end).starts_with('"')) offer("string", end + 1);
  }
  return best;
}

struct plain_token {
  string_view kind;  // empty for the last: the end, or unreadable text
  std::size_t begin;
  std::size_t length;
};

std::vector<plain_token> plain_tokens(string_view text) {
  std::vector<plain_token> tokens;
  std::size_t at = 0;
  for (plain_match next; (next = longest_match(text.substr(at))).length != 0; at += next.length)
    if (!next.kind.empty()) tokens.push_back({next.kind, at, next.length});
  tokens.push_back({"", at, 0});
  return tokens;
}

// An error at the `*` of a comment that never ends moves to its `/`, unless malformed text stops
// the comment so soon that it may not have been meant as one.
std::size_t blamed_offset(string_view text, const std::vector<plain_token>& tokens, std::size_t i) {
  const std::size_t at = tokens[i].begin;
  if (i == 0 || tokens[i - 1].kind != "/" || !text.substr(tokens[i - 1].begin).starts_with("/*"))
    return at;
  std::size_t stop = at;
  while (const std::size_t length = character_length(text.substr(stop))) stop += length;
  return stop == text.size() || stop - at >= 3 ? tokens[i - 1].begin : at;
}

constexpr auto tagged(const auto& token, char tag) {
  return rz::text(token).map([tag](string_view text) { return tag + std::string(text); });
}

// Any token anywhere, so each decision has to tell all of them apart.
constexpr rz::rule<std::vector<std::string>> all{"all"};
constexpr auto any_order =
    rz::grammar(blanks, line_comment, block_comment,
                all = *(tagged(name, 'n') | tagged(number, 'n') | tagged(string, 's') |
                        tagged(lit("if") | "in" | "int" | "interface_of" | "<" | "<=" | "<<=" |
                                   "-" | "->" | "/" | "." | "..." | "→",
                               '=')));

// Few tokens at each place, so the parser checks for them by their own code and must notice when a
// longer one, or a keyword, stands there.
constexpr rz::rule<> pairs{"pairs"};
constexpr auto fixed_order =
    rz::grammar(blanks, line_comment, block_comment,
                pairs = *("if" >> name | lit("<") >> "in" | lit("-") >> "<" | "." >> number |
                          name >> "-" | number >> "." | lit("/") >> "/" | lit("int") >> "<=" |
                          string >> "..." | lit("→") >> "interface_of" | lit("<<=") >> "->"));

constexpr string_view partners[][2] = {
    {"if", "name"},    {"<", "in"},           {"-", "<"},   {".", "number"},
    {"name", "-"},     {"number", "."},       {"/", "/"},   {"int", "<="},
    {"string", "..."}, {"→", "interface_of"}, {"<<=", "->"}};

string_view partner_of(string_view kind) {
  for (const auto& [first, second] : partners)
    if (first == kind) return second;
  return "";
}

template <class T>
std::string brief(const rz::result<T>& parsed) {
  return parsed ? outcome(parsed) : "error at " + show(parsed.error().offset);
}

template <class Engine>
void compare(const std::string& padded, std::size_t padding = 0) {
  // The text ends where its allocation does, so that a sanitizer sees any read past the end.
  const std::vector<char> exact(padded.begin(), padded.end());
  const string_view text = string_view(exact.data(), exact.size()).substr(padding);
  const std::vector<plain_token> tokens = plain_tokens(text);
  const auto error_at = [&](std::size_t token) {
    return "error at " + show(blamed_offset(text, tokens, token));
  };
  const std::size_t count = tokens.size() - 1;
  const bool readable = tokens.back().begin == text.size();
  INFO(padded.substr(padding));

  std::vector<std::string> values;
  for (std::size_t i = 0; i != count; ++i) {
    const string_view spelled = text.substr(tokens[i].begin, tokens[i].length);
    const bool is_literal = std::ranges::count(literals, tokens[i].kind) != 0;
    values.push_back((is_literal ? '=' : tokens[i].kind[0]) + std::string(spelled));
  }
  REQUIRE(brief(rz::parse<any_order, Engine>(text)) == (readable ? show(values) : error_at(count)));

  std::size_t at = 0;
  while (!partner_of(tokens[at].kind).empty() && partner_of(tokens[at].kind) == tokens[at + 1].kind)
    at += 2;
  if (!partner_of(tokens[at].kind).empty())
    REQUIRE(brief(rz::match<fixed_order, Engine>(text)) == error_at(at + 1));
  else
    REQUIRE(brief(rz::match<fixed_order, Engine>(text)) ==
            (at == count && readable ? "ok" : error_at(at)));
}

constexpr string_view fragments[] = {
    "if", "in",  "int", "i",   "t",    "interface_of", "interface_o", "_",
    "1",  "2.5", ".",   "...", "<",    "<<=",          "=",           "-",
    "->", "--",  "/",   "/*",  "*/",   "\"",           "\\",          "\"s\"",
    " ",  "\n",  "é",   "→",   "\xFF", "\xE2",         {"\0", 1}};

}  // namespace

TEST_CASE_TEMPLATE("all pairs of fragments, and random runs of them", Engine, ALL_ENGINES) {
  for (const string_view first : fragments)
    for (const string_view second : fragments) compare<Engine>(std::string(first) += second);
  random_source random(12);
  for (std::size_t round = rounds(500); round != 0; --round) {
    std::string text;
    for (std::size_t length = random.between(3, 8); length != 0; --length)
      text += random.pick(fragments);
    compare<Engine>(text);
  }
}

TEST_CASE_TEMPLATE("valid pairs that run into each other", Engine, ALL_ENGINES) {
  constexpr string_view between[] = {"", "", "", " ", " ", "/**/", "--é\n", "\n\t"};
  random_source random(13);
  for (std::size_t round = rounds(700); round != 0; --round) {
    std::string text;
    for (std::size_t length = random.between(1, 3); length != 0; --length)
      for (const string_view kind : random.pick(partners)) {
        text += random.one_in(12)  ? random.pick(fragments)
                : kind == "number" ? "12"
                : kind == "string" ? R"("é\"")"
                                   : kind;
        text += random.pick(between);
      }
    compare<Engine>(text);
  }
}

TEST_CASE_TEMPLATE("runs of every length that end with the input", Engine, ALL_ENGINES) {
  constexpr string_view runs[][3] = {{"if ", "x", ""},    {".", "7", ""},       {"", " ", ""},
                                     {"", "\n", "/"},     {"--", "x", ""},      {"/*", "x", "*/"},
                                     {"/*", "*", ""},     {"\"", "x", "\"..."}, {"\"", "x", ""},
                                     {"--", "x", "\xE2"}, {"\"", "é", "\""}};
  for (std::size_t length = 0; length <= 100; ++length) {
    // Only descent reads text as it lies; the others have it cut into tokens by the same code.
    const std::size_t alignments = std::is_same_v<Engine, rz::descent> ? 16 : 1;
    for (std::size_t padding = 0; padding != alignments; ++padding) {
      for (std::size_t i = padding % 4; i < std::size(runs); i += alignments == 1 ? 1 : 4) {
        const auto& [opening, member, closing] = runs[i];
        std::string text = repeat("x", padding);
        compare<Engine>(((text += opening) += repeat(member, length)) += closing, padding);
      }
    }
  }
}

TEST_CASE("a long run stops at each place for each reason") {
  for (std::size_t place = 0; place != 100; ++place)
    for (const string_view stop : {"\"", "\\", "\n", "é", "\xFF", "*/"})
      for (const char* opening : {"\"", "/*", "if "})
        compare<rz::descent>((opening + repeat("x", place) += stop) + repeat("x", 100 - place) +
                             "\"...");
}
