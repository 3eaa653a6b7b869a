#include "grammar.hpp"

namespace {

constexpr auto grammar = ini::make_grammar([](auto token) { return token.contextual(); });

const bench::add entry{bench::contender{.name = "razbor contextual", .parse = ini::read<grammar>}};

}  // namespace
