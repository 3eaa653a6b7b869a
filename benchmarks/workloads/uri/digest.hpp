// A line starts with + if the rest is a URI reference, and with - if it is not.
#pragma once

#include <workload.hpp>

namespace uri_workload {

// `split` gives the lengths of the scheme, port, query and fragment, in all; or nothing.
template <auto Split>
bench::outcome judge(std::string_view line) {
  const std::optional<std::size_t> lengths = Split(line.substr(1));
  return {lengths.has_value() == (line[0] == '+'), lengths.value_or(0)};
}

}  // namespace uri_workload
