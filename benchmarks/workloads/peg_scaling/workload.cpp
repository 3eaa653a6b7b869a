// With --scale, shows that rz::peg keeps its speed, and its memory per byte, as the input grows.
#include "workload.hpp"
#include <string>

namespace {

constexpr std::size_t depth = 100;

std::string nest(std::size_t levels, std::size_t names_per_level) {
  bench::random_numbers random;
  std::string text;
  for (std::size_t level = 0; level != levels; ++level) {
    text += '(';
    for (std::size_t i = 0; i != names_per_level; ++i)
      text.append(random.letters(1 + random.below(8))).append(random.letters(1, "  !?"));
  }
  return text.append(levels, ')');
}

std::string one_deep_nest(std::size_t times) { return nest(depth * times, 200); }

std::string many_nests() {
  std::string text;
  for (int i = 0; i != 50; ++i) text += nest(depth, 4);
  return text;
}

std::string unbalanced(std::string text) { return text.erase(text.size() - 1); }

// All of the input lies within one undecided choice, so no memo can be freed before the end.
const bench::add deeper{bench::workload{
    .name = "peg_scaling, deeper",
    .description = "one nest of lists, 100 deep, that grows in depth",
    .baseline = "razbor descent, LL(1)",
    .generate = [] { return std::vector<bench::input>{{"one nest", one_deep_nest(1)}}; },
    .corrupt = unbalanced,
    .enlarge = [](std::string_view, std::size_t times) { return one_deep_nest(times); }}};

const bench::add longer{bench::workload{
    .name = "peg_scaling, longer",
    .description = "nests of lists, 100 deep, that grow in number",
    .baseline = "razbor descent, LL(1)",
    .generate = [] { return std::vector<bench::input>{{"many nests", many_nests()}}; },
    .corrupt = unbalanced}};

}  // namespace
