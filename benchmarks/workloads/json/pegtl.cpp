#include <tao/pegtl/contrib/json.hpp>
#include "../pegtl_input.hpp"
#include "workload.hpp"

namespace {

namespace pegtl = tao::pegtl;

bench::outcome validate(std::string_view text) {
  bench::pegtl_input input(text.data(), text.size(), "");
  return {pegtl::parse<pegtl::seq<pegtl::json::text, pegtl::eof>>(input)};
}

const bench::add entry{
    bench::contender{.name = "PEGTL",
                     .parse = validate,
                     .note = "its own JSON grammar, lazy positions; no depth limit"}};

}  // namespace
