// What the actions of a text filter can do.
#include <razbor/filter.hpp>
#include <doctest/doctest.h>
#include <string>
#include <string_view>

namespace rz = razbor;
using namespace std::string_view_literals;

namespace {

template <const auto& Filter>
std::string run(std::string_view text) {
  return rz::run_filter<Filter>(text).value();
}

constexpr auto bracket = [](auto& at) { at.write("["), at.echo(), at.write("]"); };

constexpr auto numbers =
    rz::filter(rz::define("digit", "[0-9]"), rz::on("{digit}+", bracket), rz::skip(" +"),
               rz::on(rz::nocase("stop"), [](auto& at) { at.fail("stopped"); }),
               rz::on_end([](auto& at) { at.write("$"); }));

TEST_CASE("unmatched text is copied, byte for byte") {
  CHECK(run<numbers>("a 12я\xFF\0\r\n3"sv) == "a[12]я\xFF\0\r\n[3]$"sv);
  CHECK(run<numbers>({}) == "$");
}

TEST_CASE("an action can fail") {
  const auto stopped = rz::run_filter<numbers>("1\nя STOP stop");
  CHECK(stopped.error().kind == rz::error_kind::semantic);
  CHECK(stopped.error().message() == "stopped");
  CHECK(rz::location{stopped.error().line, stopped.error().column} == rz::location{2, 3});
}

constexpr auto inner = rz::exclusive_mode("inner");
constexpr auto nesting = rz::filter(
    rz::on(R"(\()", [](auto& at) { at.push(inner); }).in(rz::every_mode),
    rz::on(R"(\))", [](auto& at) { at.pop(); }).in(inner), rz::on("[a-z]", bracket).in(inner),
    rz::on("!", [](auto& at) { at.begin(rz::initial_mode); }).in(inner),
    rz::on("#", [](auto& at) { at.begin(rz::exclusive_mode("unheard of")); }),
    rz::on_end([](auto& at) {
      if (at.in(inner)) at.fail("unclosed");
    }));

TEST_CASE("actions change modes") {
  CHECK(run<nesting>("a(b(c)d)e(f!g") == "a[b][c][d]e[f]g");
  CHECK(run<nesting>(std::string(1000, '(') + std::string(999, ')') + "a)b") == "[a]b");
  CHECK(rz::run_filter<nesting>("((a)").error().offset == 4);
  CHECK(rz::run_filter<nesting>("#").error().message().find("unheard of") != std::string::npos);
}

constexpr auto count_and_reject = [](auto& at) { ++at.state, at.reject(); };
constexpr auto overlapping =
    rz::filter(rz::on(rz::lit("she"), count_and_reject).rejecting(),
               rz::on("he+", count_and_reject).rejecting(), rz::on("s/h", bracket));

constexpr int occurrences(std::string_view text) {
  int count = 0;
  return rz::run_filter_with<overlapping>(text, count) ? count : -1;
}

TEST_CASE("reject goes through every shorter match") {
// Clang cannot evaluate any std::string of libstdc++ 12, and a filter's output is one.
#if !defined(__clang__) || !defined(_GLIBCXX_RELEASE) || _GLIBCXX_RELEASE > 12
  static_assert(occurrences("shee he") == 4);
#endif
  CHECK(occurrences("shee he") == 4);
  CHECK(rz::run_filter_with<overlapping>("she s", 0).value() == "[s]he s");
}

constexpr auto even_only = [](auto& at) {
  at.text.size() % 2 == 0 ? at.write("even") : at.reject();
};
constexpr auto choosy = rz::filter(rz::on("[0-9]+;", even_only).rejecting().begin(inner),
                                   rz::on("[0-9]+", bracket), rz::skip("x").in(inner));

TEST_CASE("a match that is rejected changes no mode") {
  CHECK(run<choosy>("1;x2") == "even2");
  CHECK(run<choosy>("12;x2") == "[12];x[2]");
}

constexpr auto giving_back = rz::filter(
    rz::on("[0-9]+px", [](auto& at) { at.keep(at.text.size() - 2), at.echo(); }),
    rz::on("[a-z]+", bracket), rz::on("<", [](auto& at) { at.keep(0), at.begin(inner); }),
    rz::on("<+", bracket).in(inner).begin(rz::initial_mode),
    rz::on("!", [](auto& at) { at.keep(0); }), rz::on("=", [](auto& at) { at.keep(5), at.echo(); }),
    rz::on("-", [](auto& at) { at.join(); }), rz::on_end(bracket));

constexpr auto joining = rz::filter(rz::on("ab", [](auto& at) { at.join(); }));

TEST_CASE("joined text is not lost at the end") {
  CHECK(run<joining>("abx") == "abx");
  CHECK(run<joining>("xabab") == "xabab");
}

TEST_CASE("keep gives back a suffix") {
  CHECK(run<giving_back>("12px=a") == "12[px]=[a][]");
  CHECK(run<giving_back>("a<<b") == "[a][<<][b][]");
  CHECK(rz::run_filter<giving_back>("a!").error().offset == 1);
}

TEST_CASE("join puts text before the next match, copied character or end") {
  CHECK(run<giving_back>("--a-?-") == "[--a]-?[-]");
  CHECK(run<giving_back>("-1px") == "-1[px][]");
}

}  // namespace

namespace {
constexpr auto homomorphism =
    rz::filter(rz::on("0", [](auto& at) { at.write("0110"); }), rz::skip("1"));
}  // namespace

TEST_CASE("RE7: a homomorphism") {
  CHECK(rz::run_filter<homomorphism>("100").value() == "01100110");
}
