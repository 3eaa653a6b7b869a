// One grammar on each engine, and then the files of parts/ if they are linked in.
#include <razbor/recovery.hpp>
#include <initializer_list>
#include "checks.hpp"
#include "settings.hpp"

namespace rz = razbor;

namespace {

template <class Engine>
rz::result<double> total(std::string_view text) {
  return rz::parse<settings::grammar, Engine>(text);
}

}  // namespace

static_assert(rz::parse<settings::grammar>("set a = 1 + 0.5").value() == 1.5);

int main() {
  for (const auto parse : {total_by_descent, total_from_pieces, total<rz::descent>, total<rz::peg>,
                           total<rz::lalr1>, total<rz::recovering<rz::descent>>}) {
    const auto good = parse(
        "# a comment, longer than any vector: ± 1\nset ширина = 1 + (2 + 0.25)\n"
        "set settings_with_a_very_long_name_indeed = 1234567890");
    check(good && good.value() == 1234567893.25, "valid input gives its total");
    const auto bad = parse("set a = 1\nset я = 2 ?");
    check(!bad && bad.error().line == 2 && bad.error().column == 11, "an error has its place");
  }
  check(runs_agree_with_plain_loops(), "vector and scalar scanning agree");
  for (const auto run : parts()) run();
  return failures == 0 ? 0 : 1;
}
