#include "../../../examples/protocols/http_grammar.hpp"
#include "digest.hpp"
#include "workload.hpp"

namespace {

bench::outcome read_requests(std::string_view text) {
  json_tree::digest sum;
  http::framing state;
  while (!text.empty()) {
    const auto next =
        razbor::parse_with<http::grammar, razbor::descent>(razbor::front(text), state);
    if (!next) return {};
    if (bench::checking && next.value()) add_to(sum, *next.value());
  }
  return {true, sum.value};
}

const bench::add entry{bench::contender{.name = "razbor descent", .parse = read_requests}};

}  // namespace
