// A compiler in miniature, from a list of assignments to code for a register machine.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include "../command_line.hpp"
#include "stages.hpp"

namespace {

using namespace translator;

constexpr std::string_view usage =
    "usage: translator [OPTIONS] FILE [NAME=VALUE...]\n"
    "Translates assignments such as `map = start + displace*10`, and prints each stage. If every\n"
    "variable gets a value, runs each form too. A variable is real unless declared: `int i, j`.\n"
    "  --stage NAME     only tokens, symbols, tree, postfix, typed, code, optimised, target or\n"
    "                   values\n"
    "  --registers N    how many the target machine has (32)\n";

template <class Number>
std::optional<Number> number_in(std::string_view text) {
  Number number{};
  const auto [stop, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (problem != std::errc{} || stop != text.data() + text.size() || !std::isfinite(number))
    return std::nullopt;
  return number;
}

// Takes NAME=VALUE, or says what is wrong with it.
std::optional<std::string> give_value(translation& work, const std::string& argument) {
  const std::size_t sign = argument.find('=');
  if (sign == std::string::npos) return "expected NAME=VALUE, found " + argument;
  const std::string name = argument.substr(0, sign);
  const std::string text = argument.substr(sign + 1);
  if (!work.parsed.knows(name)) return "the program has no variable " + name;
  const std::size_t index = work.parsed.enter(name).index;
  const bool is_real = work.parsed.symbols[index].declared == type::real;
  work.given[index] = is_real ? std::optional<value>(number_in<double>(text))
                              : std::optional<value>(number_in<std::int64_t>(text));
  if (work.given[index]) return std::nullopt;
  return name + (is_real ? " needs a real, not " : " needs an int, not ") + text;
}

bool reads_unassigned_variable(const program& parsed) {
  std::vector<bool> assigned(parsed.symbols.size());
  for (const tree& assignment : parsed.trees) {
    for (const node& each : assignment.nodes)
      if (const auto* const read = std::get_if<variable>(&each.leaf))
        if (!assigned[read->index]) return true;
    assigned[assignment.target.index] = true;
  }
  return false;
}

int print_stage(translation& work, std::string_view name) {
  const stage* next = stages;
  for (; next->name != name; ++next) next->run(work);
  return example::print(next->run(work));
}

int print_all_stages(translation& work, bool evaluates) {
  for (const stage& next : stages) {
    const std::string text = next.run != evaluating_stage || evaluates
                                 ? next.run(work)
                                 : "to run each form, give the inputs as NAME=VALUE\n";
    const std::string heading = (&next == stages ? "# " : "\n# ") + std::string(next.name) + "\n";
    if (const int status = example::print(heading + text); status != example::success)
      return status;
  }
  return example::success;
}

// What `fail` reports on.
struct {
  std::string file;
  std::string_view source;
} current;

}  // namespace

void translator::fail(std::size_t offset, const std::string& message) {
  const razbor::error found = razbor::make_error(current.source, {offset, offset}, message);
  std::exit(example::report(current.file, {&found, 1}, current.source));
}

int main(int argc, char** argv) {
  example::command_line arguments(argc, argv, usage, {}, {"--stage", "--registers"});
  if (arguments.status) return *arguments.status;
  if (arguments.operands.empty()) return arguments.refuse("no file given");
  const bool one_stage = arguments.has("--stage");
  const std::string& wanted = arguments.options["--stage"];
  if (one_stage && std::ranges::count(stages, wanted, &stage::name) == 0)
    return arguments.refuse("unknown stage " + wanted);
  arguments.options.try_emplace("--registers", "32");
  const std::size_t registers =
      number_in<std::size_t>(arguments.options["--registers"]).value_or(0);
  if (registers == 0) return arguments.refuse("--registers needs a positive number");

  const std::string& file = arguments.operands.front();
  const auto source = arguments.read(file);
  if (!source) return example::report(file, source.error());
  translation work{.source = source.value(), .registers = registers};
  if (const auto parsed = razbor::parse_with<grammar>(work.source, work.parsed); !parsed)
    return example::report(file, parsed.errors(), work.source);
  work.given.resize(work.parsed.symbols.size());
  for (std::size_t i = 1; i != arguments.operands.size(); ++i)
    if (const auto problem = give_value(work, arguments.operands[i]))
      return arguments.refuse(*problem);

  current = {file, work.source};
  if (one_stage) return print_stage(work, wanted);
  return print_all_stages(work,
                          arguments.operands.size() > 1 || !reads_unassigned_variable(work.parsed));
}
