#include <variant>
#include "../../../examples/protocols/resp_grammar.hpp"
#include "../json_tree/digest.hpp"
#include "workload.hpp"

namespace {

struct adder {
  json_tree::digest& sum;

  void operator()(resp::null_bulk_string) const { sum.add(0); }
  void operator()(resp::null_array) const { sum.add(0); }
  void operator()(std::int64_t integer) const { sum.add(static_cast<std::uint64_t>(integer)); }
  void operator()(const resp::simple_string& simple) const { sum.add_text(simple.text); }
  void operator()(const resp::simple_error& error) const { sum.add_text(error.text); }
  void operator()(const resp::bulk_string& bulk) const { sum.add_text(bulk.bytes); }
  void operator()(const resp::array& elements) const {
    sum.add(elements.size());
    for (const resp::value& element : elements) std::visit(*this, element.data);
  }
};

bench::outcome read_replies(std::string_view text) {
  json_tree::digest sum;
  while (!text.empty()) {
    const auto reply = razbor::parse<resp::grammar, razbor::descent>(razbor::front(text));
    if (!reply) return {};
    if (bench::checking) std::visit(adder{sum}, reply.value().data);
  }
  return {true, sum.value};
}

const bench::add entry{bench::contender{.name = "razbor descent", .parse = read_replies}};

}  // namespace
