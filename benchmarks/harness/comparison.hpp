// One workload with its contenders and inputs: a table, first empty and then filled in.
#pragma once

#include <optional>
#include <string>
#include <vector>
#include "sample.hpp"

namespace bench {

struct column {
  std::string name;
  sample text;
  std::vector<double> speeds = {};                 // by contender
  std::vector<std::optional<double>> memory = {};  // by contender; empty unless asked for
};

struct comparison {
  workload work;
  std::size_t scale;                  // how many times the inputs were enlarged
  std::vector<contender> contenders;  // the baseline first
  std::vector<column> columns;
};

void print(const comparison& table);

}  // namespace bench
