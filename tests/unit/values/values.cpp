// The values that expressions give, and who owns them.
#include <razbor/razbor.hpp>
#include <doctest/doctest.h>
#include <support/engines.hpp>
#include <support/outcome.hpp>
#include <functional>
#include <memory>
#include <stdexcept>
#include <variant>

namespace rz = razbor;
using namespace testing;

namespace {

using rz::lit;
constexpr auto number = rz::token("number", "[0-9]+").as<int>();
constexpr auto name = rz::token("name", "[a-z]+");
constexpr auto blanks = rz::skip(" +");

constexpr rz::rule<int> sum{"sum"}, product{"product"}, atom{"atom"};

// clang-format off
constexpr auto calculator = rz::grammar(blanks,
    sum     = (sum >> "+" >> product).map(std::plus{})
            | (sum >> "-" >> product).map(std::minus{})
            | product,
    product = (product >> "*" >> atom).map(std::multiplies{}) | atom,
    atom    = number | "(" >> sum >> ")");

using entry = std::tuple<std::string_view, std::optional<int>>;
constexpr rz::rule<std::string> shapes{"shapes"};
constexpr auto containers = rz::grammar(blanks,
    shapes = (-lit("!") >> *lit("?") >> -(number >> name) >> ":" >> (name >> -number) % "," >>
              ";" >> *("[" >> *number >> "]") >> -("<" >> -number) >> rz::text(-(">" >> +name)))
        .map([](std::optional<std::tuple<int, std::string_view>>&& head,
                const std::vector<entry>& entries, const std::vector<std::vector<int>>& rows,
                std::optional<std::optional<int>> twice, std::string_view rest) {
          return show_all(head, entries, rows, twice, '"' + show(rest) + '"');
        }));

struct point {
  int x, y;
  std::string shown() const { return show_all(x, y); }
};
using scalar = std::variant<std::monostate, int, std::string_view, point>;
constexpr rz::rule<std::vector<scalar>> scalars{"scalars"};
constexpr rz::rule<scalar> one_scalar{"scalar"};
constexpr rz::rule<point> position{"position"};
constexpr auto mixed = rz::grammar(blanks,
    scalars    = *one_scalar,
    one_scalar = number | name | position | "-",
    position   = "(" >> number >> "," >> number >> ")");

constexpr auto append = [](int total, int digit) { return 10 * total + digit; };
constexpr rz::rule<std::tuple<int, int, int, int>> totals{"totals"};
constexpr auto folds = rz::grammar(blanks,
    totals = (*number).fold(9, append) >> ";" >>
             (number % ",").fold(0, append) >> ";" >>
             (+lit("!")).fold(0, [](int count) { return count + 1; }) >>
             (*(name >> (*number).fold(0, append)))
                 .fold([] { return 1; }, [](int total, std::string_view, int n) { return total * n; }));
// clang-format on

// Has no default, no copy and no assignment, and counts its instances.
class tracked {
 public:
  static inline int alive = 0;
  static inline int fuse = 0;  // the instance that is made when this reaches 0 throws instead

  explicit tracked(const std::string& text) : text_(std::make_unique<std::string>(text)) {
    if (--fuse == 0) throw std::runtime_error("fuse");
    ++alive;
  }
  tracked(tracked&& other) noexcept : text_(std::move(other.text_)) { ++alive; }
  tracked& operator=(tracked&&) = delete;
  ~tracked() { --alive; }

  std::string shown() const { return *text_; }

 private:
  std::unique_ptr<std::string> text_;
};

constexpr auto join = [](auto... parts) { return tracked('(' + show_all(parts...) + ')'); };
constexpr rz::rule<tracked> chain{"chain"}, piece{"piece"};

// clang-format off
constexpr auto owning = rz::grammar(blanks,
    chain = (chain >> "+" >> piece).map(join) | piece,
    piece  = number.map(join)
          | ("[" >> -(chain % ",") >> "]").map(join)
          | ("<" >> *(piece >> ":" >> piece) >> ">").map(join)
          | "{" >> (*piece).fold([] { return tracked("0"); }, join) >> "}"
          | rz::text("'" >> piece).map(join));

constexpr rz::rule<std::size_t> length{"length"};
constexpr auto allocating = rz::grammar(blanks,
    length = (name % ",").map([](const std::vector<std::string_view>& names) { return names.size(); }));
// clang-format on

constexpr std::string_view nested = "1 + [2 + 3, <4:5 6:[]>] + {7 '[8] {}}";

}  // namespace

TEST_CASE_TEMPLATE("left recursion folds leftwards, also in constant evaluation", Engine,
                   ALL_ENGINES) {
  static_assert(rz::parse<calculator, Engine>("9 - 4 - 2 * (1 + 1)").value() == 1);
  CHECK(outcome(rz::parse<calculator, Engine>("9 - 4 - 2 * (1 + 1)")) == "1");

  static_assert(rz::parse<calculator, Engine>("1 + (2 3").error().offset == 7);
  static_assert(
      rz::match<calculator, Engine>("1 + (2 3").error().expected().is({"+", "-", "*", ")"}));
  static_assert(rz::parse<calculator, Engine>("1 +").error().message() ==
                "expected number or `(`, found end of input");
  CHECK(outcome(rz::parse<calculator, Engine>("1 + (2 3")) ==
        "1:8: expected `+`, `-`, `*` or `)`, found number `3`");

  static_assert(rz::parse<allocating, Engine>("a, b, c").value() == 3);
  static_assert(!rz::parse<allocating, Engine>("a, b,"));
}

TEST_CASE_TEMPLATE("values neither merge nor flatten", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<containers, Engine>(": a ; ")) == R"(- [<a ->] [] - "")");
  CHECK(outcome(rz::parse<containers, Engine>("! ? ? 1 x : a 2, b ; [3 4] [] < > p  q ")) ==
        R"(<1 x>? [<a 2?> <b ->] [[3 4] []] -? "> p  q")");
}

TEST_CASE_TEMPLATE("values and differing alternatives initialise the rule's type", Engine,
                   ALL_ENGINES) {
  const std::string_view text = "1 one (2, 3) -";
  const std::vector<scalar> found = rz::parse<mixed, Engine>(text).value();
  REQUIRE(found.size() == 4);
  CHECK(std::get<int>(found[0]) == 1);
  CHECK(std::get<std::string_view>(found[1]).data() - text.data() == 2);
  CHECK(std::get<point>(found[2]).shown() == "2 3");
  CHECK(found[3].index() == 0);
}

TEST_CASE_TEMPLATE("any repetition folds", Engine, ALL_ENGINES) {
  CHECK(outcome(rz::parse<folds, Engine>("1 2; 3,4; !!! a 1 2 b 3")) == "<912 34 3 36>");
  CHECK(outcome(rz::parse<folds, Engine>("; 3; !")) == "<9 3 1 1>");
}

#if !defined(__clang__)
constexpr rz::rule<std::string> spelled{"spelled"};
constexpr auto spelling =
    rz::grammar(spelled = (+rz::token("letter", "[a-z]"))
                              .fold(std::string(">"), [](std::string all, std::string_view next) {
                                return all += next;
                              }));

TEST_CASE_TEMPLATE("a fold starts from a string", Engine, ALL_ENGINES) {
  CHECK(rz::parse<spelling, Engine>("abc").value() == ">abc");
}
#endif

TEST_CASE_TEMPLATE("values need only a move constructor, and never leak", Engine, ALL_ENGINES) {
  tracked::fuse = 0;
  CHECK(outcome(rz::parse<owning, Engine>(nested)) ==
        "(((1) ([((2) (3)) ([<(4) (5)> <(6) (-)>])]?)) (((0 (7)) ('[8])) 0))");
  CHECK(tracked::alive == 0);
  const int made = -tracked::fuse;

  for (int fuse = 1; fuse <= made; ++fuse) {
    tracked::fuse = fuse;
    CHECK_THROWS_AS(outcome(rz::parse<owning, Engine>(nested)), std::runtime_error);
    CHECK(tracked::alive == 0);
  }
  for (std::size_t cut = 0; cut <= nested.size(); ++cut)
    for (const char* ending : {"?", ")", "99999999999"}) {
      CHECK_FALSE(rz::parse<owning, Engine>(std::string(nested.substr(0, cut)) + ending));
      CHECK(tracked::alive == 0);
    }
  // Deep enough for any stack of values to grow.
  CHECK(rz::parse<owning, Engine>(repeat("[1,", 200) + "2" + repeat("]", 200)));
  CHECK_FALSE(rz::parse<owning, Engine>(repeat("[1,", 200), {.max_depth = 150}));
  CHECK(tracked::alive == 0);
}

TEST_CASE_TEMPLATE("match runs no action or conversion", Engine, ALL_ENGINES) {
  tracked::fuse = 0;
  CHECK(rz::match<owning, Engine>(nested));
  CHECK(tracked::fuse == 0);
  CHECK(rz::match<calculator, Engine>("99999999999"));
}
