#pragma once

#include <workload.hpp>

namespace log_groups {

inline constexpr std::string_view pattern =
    R"re(^(\S+) \S+ (\S+) \[([^\]]+)\] "([A-Z]+) (\S+) HTTP/[\d.]+" (\d{3}) (\d+|-) "([^"]*)" "([^"]*)"$)re";
inline constexpr std::size_t group_count = 9;

}  // namespace log_groups
