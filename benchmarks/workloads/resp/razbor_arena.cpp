// The example's grammar with other actions.
#include <memory>
#include <vector>
#include "../../../examples/protocols/resp_grammar.hpp"
#include "arena_tree.hpp"
#include "workload.hpp"

namespace {

namespace rz = razbor;
using arena_tree::kind;
using arena_tree::node;
using resp::crlf;

// A count is not to be trusted, so finished nodes wait on a stack until their array is whole.
struct building {
  arena_tree::arena memory;
  std::vector<node> waiting;
};

template <kind Type>
constexpr auto add_text = [](auto& at, std::string_view text) {
  at.state.waiting.push_back(at.state.memory.make_text(Type, text));
};
constexpr auto add_integer = [](auto& at, std::int64_t value) {
  at.state.waiting.push_back(arena_tree::make_integer(value));
};
constexpr auto add_null = [](auto& at) { at.state.waiting.push_back({}); };
constexpr auto one_more = [](std::size_t count) { return count + 1; };
constexpr auto add_array = [](auto& at, std::size_t count) {
  std::vector<node>& waiting = at.state.waiting;
  const node array = at.state.memory.make_array(count);
  std::uninitialized_copy_n(waiting.data() + (waiting.size() - count), count, array.elements);
  waiting.resize(waiting.size() - count);
  waiting.push_back(array);
};

constexpr rz::rule<> any_value{"value"};

// clang-format off
constexpr auto grammar = rz::grammar(
    rz::bytes, rz::directed,
    any_value = "+" >> resp::line.map_with(add_text<kind::simple_string>) >> crlf
              | "-" >> resp::line.map_with(add_text<kind::simple_error>) >> crlf
              | ":" >> resp::integer.map_with(add_integer) >> crlf
              | "$" >> ( rz::sized(resp::length >> crlf).map_with(add_text<kind::bulk_string>)
                       | rz::lit("-1").map_with(add_null)) >> crlf
              | "*" >> ( rz::counted(resp::length >> crlf, any_value)
                             .fold(std::size_t{0}, one_more).map_with(add_array)
                       | rz::lit("-1").map_with(add_null) >> crlf));
// clang-format on

bench::outcome read_replies(std::string_view text) {
  building tree;
  json_tree::digest sum;
  while (!text.empty()) {
    if (!rz::parse_with<grammar, rz::descent>(rz::front(text), tree)) return {};
    if (bench::checking) add_to(sum, tree.waiting.back());
    tree.waiting.clear();
    tree.memory.clear();
  }
  return {true, sum.value};
}

const bench::add entry{bench::contender{.name = "razbor descent, arena", .parse = read_replies}};

}  // namespace
