#include <razbor/push.hpp>
#include "../json/grammar.hpp"
#include "workload.hpp"

namespace {

template <class Engine, std::size_t PieceSize>
bench::outcome stream(std::string_view text) {
  razbor::push_matcher<json::grammar, Engine> matcher;
  for (std::size_t at = 0; at < text.size(); at += PieceSize)
    matcher.feed(text.substr(at, PieceSize));
  return {static_cast<bool>(matcher.finish())};
}

const bench::add large{bench::contender{
    .name = "push lalr1, 64 kB", .parse = stream<razbor::lalr1, 65'536>, .workload = "streaming"}};
const bench::add small{bench::contender{
    .name = "push lalr1, 64 bytes", .parse = stream<razbor::lalr1, 64>, .workload = "streaming"}};
const bench::add top_down{bench::contender{
    .name = "push ll1, 64 kB", .parse = stream<razbor::ll1, 65'536>, .workload = "streaming"}};

}  // namespace
