#include "../../../examples/sql/grammar.hpp"
#include "workload.hpp"

namespace {

bench::outcome validate(std::string_view text) {
  return {static_cast<bool>(razbor::match<sql::grammar, razbor::lalr1>(text))};
}

const bench::add entry{bench::contender{.name = "razbor lalr1", .parse = validate}};

}  // namespace
