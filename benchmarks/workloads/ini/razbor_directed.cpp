#include "grammar.hpp"

namespace {

constexpr auto grammar = ini::make_grammar([](auto token) { return token; }, razbor::directed);

const bench::add entry{bench::contender{.name = "razbor directed", .parse = ini::read<grammar>}};

}  // namespace
