// Trees and events from generated parsers, against the table machines and a slow layout.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/grown_texts.hpp>
#include <support/outcome.hpp>
#include <sys/mman.h>

namespace rz = razbor;
using namespace testing;

namespace {

using lr_code =
    rz::detail::lr_engine<rz::detail::lr_method::lalr1, rz::detail::lr_form::fused_code>;

constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto blanks = rz::skip(" +");
constexpr auto remark = rz::skip(rz::token("remark", "#[0-9]*"));
constexpr rz::rule<> all{"all"}, list{"list"}, sum{"sum"}, atom{"atom"}, marks{"marks"},
    block{"block"};

constexpr auto read_pair = [](rz::cursor& in) {
  in.expect(rz::lit("<"));
  while (in.ok() && !in.accept(rz::lit(">"))) in.call(atom);
};

// clang-format off
// Empty rules at each edge, left recursion, a flat list, and the end as a token.
constexpr auto lists = rz::grammar(blanks, remark,
    all   = marks >> "[" >> list >> (rz::lit("]") | rz::at_end),
    list  = sum >> "," >> list | rz::empty,
    sum   = sum >> "+" >> atom | atom,
    atom  = marks >> (name | "(" >> list >> ")") >> block,
    marks = *rz::lit("!"),
    block = -rz::lit("?"));

constexpr auto tried = rz::grammar(blanks,
    all  = *(sum >> "=" >> sum >> ";" || sum >> ";"),
    sum  = rz::operators(atom, rz::nonassoc(rz::op("~")), rz::left(rz::op("+")), rz::prefix(rz::op("-"))),
    atom = rz::not_followed_by("no") >> name | rz::hand_written(rz::starts_with("<"), rz::uses(">", atom), read_pair));

constexpr auto outline = rz::grammar(rz::indentation(), remark,
    all   = *list >> marks,
    list  = name >> (rz::newline | ":" >> rz::newline >> block),
    block = marks >> rz::indent >> +list >> atom,
    atom  = rz::dedent >> sum,
    sum   = rz::empty,
    marks = *rz::lit("!"));

constexpr auto steered = rz::grammar(rz::directed, blanks, remark,
    all  = marks >> *atom,
    atom = "let" >> name >> (";" | rz::at_end),
    marks = -rz::lit("!"));
// clang-format on

std::string describe(const auto& node) {
  return show_all(node.name(), node.production(), node.span().begin, node.span().end, "\n");
}

std::string describe_all(const rz::result<rz::tree>& parsed) {
  if (!parsed) return show_all(parsed.error().offset, parsed.error().message());
  std::string text;
  for (std::size_t i = 0; i != parsed.value().size(); ++i)
    text += show_all(parsed.value()[i].parent().index(), describe(parsed.value()[i]));
  return text;
}

// The first token under `node` that is at least `least` bytes long; 0 if there is none.
std::size_t first_token(rz::tree_node node, std::size_t least) {
  if (node.is_token() && node.span().size() >= least) return node.index();
  for (const rz::tree_node child : node.children())
    if (const std::size_t found = first_token(child, least)) return found;
  return 0;
}

// Children tile their parent. Skipped text lies just before a child with a token; except in the
// root, it follows a token and has text after it.
void check_layout(rz::tree_node node) {
  std::size_t at = node.span().begin;
  bool has_token = false, awaits_token = false, awaits_text = false;
  for (const rz::tree_node child : node.children()) {
    REQUIRE((child.parent() == node && child.span().begin == at));
    at = child.span().end;
    if (child.is_skipped()) {
      REQUIRE((has_token || node.index() == 0));
      awaits_token = awaits_text = true;
      continue;
    }
    REQUIRE((!awaits_token || first_token(child, 0) != 0));
    awaits_token = false;
    has_token = has_token || first_token(child, 0) != 0;
    awaits_text = awaits_text && first_token(child, 1) == 0;
    check_layout(child);
  }
  REQUIRE((node.index() == 0 || !awaits_text));
  REQUIRE((at == node.span().end || !node.is_rule()));
}

// Builds an S-expression from a stack, and spells the input.
struct postorder {
  std::vector<std::string> stack;
  std::string spelled;

  void skipped(const auto& node) { spelled += node.text(); }
  void token(const auto& node) {
    spelled += node.text();
    stack.push_back(show_all(node.name(), node.text()));
  }
  void close(std::size_t production, std::size_t count, rz::span where) {
    std::string made = "(" + show(production);
    if (where.size() != 0) made += "@" + show(where.end);
    for (std::size_t i = stack.size() - count; i != stack.size(); ++i) made += " " + stack[i];
    stack.resize(stack.size() - count);
    stack.push_back(made + ")");
  }
};

struct from_tree : postorder {
  void enter(rz::tree_node) {}
  void leave(rz::tree_node node) {
    std::size_t count = 0, end = 0;
    for (const rz::tree_node child : node.children()) {
      count += child.is_skipped() ? 0U : 1U;
      if (first_token(child, 1) != 0) end = child.span().end;
    }
    close(node.production(), count, {0, end});
  }
};

struct from_reductions : postorder {
  void leave(const rz::streamed_node& node) {
    close(node.production(), node.child_count(), node.span());
  }
};

struct from_both_ends : from_reductions {
  struct open_rule {
    std::size_t production, below, begin;
  };
  std::vector<open_rule> open;

  void enter(const rz::streamed_node& node) {
    open.push_back({node.production(), stack.size() - node.child_count(), node.span().begin});
  }
  void leave(const rz::streamed_node& node) {
    const open_rule entered = open.back();
    open.pop_back();
    REQUIRE((entered.production == node.production() &&
             entered.below + node.child_count() == stack.size()));
    REQUIRE((node.text().empty() || entered.begin == node.span().begin));
    from_reductions::leave(node);
  }
};

template <const auto& Grammar, class Engine, class Handler>
std::size_t check_recording(const std::vector<std::string>& pieces) {
  return grow_texts(pieces, 1500, [&](const std::string& text) {
    CAPTURE(text);
    const rz::detail::engine_input<Grammar> input(text);
    const auto wanted = rz::detail::record_tree<Grammar, Engine, false>(input, {});
    REQUIRE(describe_all(rz::parse_tree<Grammar, Engine>(text)) == describe_all(wanted));
    Handler streamed;
    rz::result<void> sent = rz::stream_events<Grammar, Engine>(text, streamed);
    REQUIRE(outcome(sent) == outcome(rz::detail::result_access::without_value(wanted)));
    if (!sent) return sent;
    check_layout(wanted.value().root());
    from_tree walked;
    wanted.value().root().walk(walked);
    REQUIRE(streamed.stack == walked.stack);
    REQUIRE((streamed.spelled == text && walked.spelled == text));
    return sent;
  });
}

}  // namespace

TEST_CASE("generated parsers record what tables do") {
  const std::vector<std::string> listed{"[", "]", "a", ",", ",", "+",
                                        "(", ")", "!", "?", " ", "#1"};
  CHECK(check_recording<lists, rz::descent, from_both_ends>(listed) > 50);
  CHECK(check_recording<lists, rz::ll1, from_both_ends>(listed) > 50);
  CHECK(check_recording<lists, lr_code, from_reductions>(listed) > 50);
  CHECK(check_recording<tried, rz::descent, from_both_ends>(
            {"a", "no", "=", ";", "~", "+", "-", "<", ">", " "}) > 15);
  CHECK(check_recording<outline, rz::descent, from_both_ends>(
            {"a", ":\n", ":\n ", ":\n  ", "\n", "\n ", "\n  ", " ", "#", "!"}) > 50);
  CHECK(check_recording<steered, rz::descent, from_both_ends>({"let ", "a", ";", " ", "#", "!"}) >
        50);
}

TEST_CASE("a handler that gives false stops the parse") {
  struct until_b {
    std::string seen;
    bool token(const rz::streamed_node& node) {
      seen += node.text();
      return node.kind() != rz::kind_of<lists>(name) || node.text() != "b";
    }
  } first, second;
  CHECK(outcome(rz::stream_events<lists>("[a, b, c,]", first)) ==
        "1:5: the handler has stopped the parse");
  CHECK(outcome(rz::stream_events<lists, rz::ll1>("[a, b, c,]", second)) ==
        "1:5: the handler has stopped the parse");
  CHECK((first.seen == "[a,b" && second.seen == "[a,b"));
}

TEST_CASE("a tree may be deeper than the call stack") {
  const std::string text = "[" + repeat("(", 20000) + repeat("),", 20000);
  const auto parsed = rz::parse_tree<lists>(text, {.max_depth = 100000, .max_stack = 1 << 16});
  REQUIRE(parsed);
  CHECK(parsed.value().root().text() == text);
}

TEST_CASE("offsets and lengths past 32 bits") {
  static_assert(sizeof(rz::detail::tree_entry) == 16);
  constexpr std::size_t long_name = (std::size_t{1} << 32) + 5, size = 2 * long_name + 2;
  void* const pages = mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  REQUIRE(pages != MAP_FAILED);
  const std::vector<rz::lexeme> tokens{{rz::kind_of<lists>("["), {}, {0, 1}},
                                       {rz::kind_of<lists>(name), {}, {1, 1 + long_name}},
                                       {rz::kind_of<lists>(","), {}, {size - 1, size}}};
  const auto parsed = rz::parse_tree<lists>(
      rz::token_input(std::string_view(static_cast<const char*>(pages), size), tokens));
  REQUIRE(parsed);
  check_layout(parsed.value().root());
  CHECK(parsed.value()[7].span() == rz::span{1, 1 + long_name});
  munmap(pages, size);
}
