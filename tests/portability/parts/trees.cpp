// Trees, the arena and recovery, which pack their entries and align their memory.
#include <razbor/glr.hpp>
#include <razbor/recovery.hpp>
#include <razbor/unquote.hpp>
#include <cstdint>
#include <string>
#include "../checks.hpp"

namespace {

namespace rz = razbor;

struct alignas(32) box {
  std::string_view label;
  bool is_hidden;
  std::span<const box* const> inner;
};

constexpr auto label =
    rz::token("label", R"(\"([^"\\]|\\.)*\")").map(rz::unquote_in_arena<rz::json_escapes>);
constexpr rz::rule<const box*> item{"item"};
constexpr auto boxes =
    rz::grammar(rz::skip(R"([ \n]+)"), item = (rz::any_order(label, rz::present("hidden")) >> "{" >>
                                               rz::list(item, ",").in_arena() >> "}")
                                                  .in_arena<box>());

template <class Engine>
void check_engine() {
  rz::arena memory;
  const auto parsed =
      rz::parse_with<boxes, Engine>(R"("a" {hidden "\ud83d\ude00" {}, "c" {}})", memory);
  check(parsed && parsed.value()->inner.size() == 2 && parsed.value()->inner[0]->is_hidden &&
            parsed.value()->inner[0]->label == "😀" &&
            reinterpret_cast<std::uintptr_t>(parsed.value()) % alignof(box) == 0,
        "an arena holds a tree");

  std::string wide = R"("" {"first" {})";
  for (int i = 0; i != 20000; ++i) wide += R"(,"x"{})";
  wide += R"(,"last" {}})";
  const auto tree = rz::parse_tree<boxes, Engine>(wide);
  std::size_t items = 0;
  std::string_view last;
  for (const rz::tree_node& child : tree.value().root().children())
    if (child.is_rule() && child.parent().index() == 0) ++items, last = child.text();
  check(items == 20002 && last == R"("last" {})", "a tree holds offsets and sizes past 16 bits");

  std::string deep;
  for (int i = 0; i != 100000; ++i) deep += R"(""{)";
  const auto stopped = rz::match<boxes, Engine>(deep, {.max_depth = 1 << 30});
  check(!stopped &&
            (stopped.error().kind == rz::error_kind::too_deep || stopped.error().incomplete()),
        "the stack's end is seen");
}

void check_recovery() {
  const std::string_view text = "\"a\" {\"b\" {} \"c\" {}, \"d\" {},\n \"e\" {} ? , \"f\" {}}";
  rz::arena memory;
  const auto mended = rz::parse_with<boxes, rz::recovering<>>(text, memory);
  check(mended.has_value() && mended.value()->inner.size() == 5 && mended.errors().size() == 2 &&
            rz::render(mended.errors()[0], text, "f").starts_with("f:1:12: error: missing `,`") &&
            mended.errors()[1].line == 2,
        "recovery mends both errors");
}

constexpr rz::rule<int> either{"either"};
constexpr auto forking = rz::grammar(either = (+rz::lit("a").map([] {}) >> "b").to(1) |
                                              (*(rz::lit("a") >> "a") >> "c").to(2));

const part listed([] {
  check_engine<rz::descent>(), check_engine<rz::lalr1>(), check_recovery();
  check(rz::parse<forking, rz::glr>("aaaac").value() == 2 && !rz::match<forking, rz::glr>("aaac"),
        "glr follows both readings");
});

}  // namespace
