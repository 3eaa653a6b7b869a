// Runs the workloads that are linked with it. benchmarks/run describes the arguments.
#include <razbor/files.hpp>
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>
#include "comparison.hpp"
#include "measure.hpp"

namespace bench {
namespace {

template <class T>
std::vector<T>& registered() {
  static std::vector<T> all;
  return all;
}

[[noreturn]] void stop(const std::string& problem, int status = 1) {
  std::fprintf(stderr, "error: %s\n", problem.c_str());
  std::exit(status);
}

struct settings {
  std::vector<std::string> files;
  std::vector<std::string> only;
  int rounds = 40;
  bool scale = false;
  bool check_only = false;
  bool list_extensions = false;
};

settings read_arguments(int argc, char** argv) {
  settings chosen;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    if (word == "--scale")
      chosen.scale = true;
    else if (word == "--check")
      chosen.check_only = true;
    else if (word == "--extensions")
      chosen.list_extensions = true;
    else if (word == "--only" && i + 1 < argc)
      chosen.only.emplace_back(argv[++i]);
    else if (word == "--rounds" && i + 1 < argc)
      chosen.rounds = std::atoi(argv[++i]);
    else if (word.starts_with("--"))
      stop("unknown option " + word, 2);
    else
      chosen.files.push_back(word);
  }
  if (chosen.rounds < 1) stop("--rounds needs a positive number", 2);
  return chosen;
}

std::vector<input> inputs_of(const workload& work, const std::vector<std::string>& files) {
  if (files.empty()) return work.generate();
  std::vector<input> inputs;
  for (const std::string& file : files) {
    const auto ends_file = [&](const std::string& extension) { return file.ends_with(extension); };
    if (std::ranges::none_of(work.extensions, ends_file)) continue;
    auto text = razbor::read_file(file);
    if (!text) stop(file + ": " + text.error().message(), 2);
    if (text.value().empty()) stop(file + " is empty", 2);
    inputs.push_back({file.substr(file.rfind('/') + 1), std::move(text).value()});
  }
  return inputs;
}

std::vector<contender> contenders_of(const workload& work, const std::vector<std::string>& only) {
  std::vector<contender> found;
  for (const contender& entrant : registered<contender>()) {
    const auto in_name = [&](const std::string& text) {
      return entrant.name.find(text) != std::string::npos;
    };
    if (!entrant.workload.empty() && entrant.workload != work.name) continue;
    if (only.empty() || entrant.name == work.baseline || std::ranges::any_of(only, in_name))
      found.push_back(entrant);
  }
  std::ranges::sort(found, {}, [&](const contender& entrant) {
    return entrant.name == work.baseline ? std::string() : entrant.name;
  });
  if (found.empty() || found[0].name != work.baseline)
    stop(work.name + " has no contender called " + work.baseline);
  return found;
}

std::string enlarged(const workload& work, const std::string& text, std::size_t times) {
  if (times != 1 && work.enlarge != nullptr) return work.enlarge(text, times);
  std::string copies = text;
  while (--times != 0) copies.append(text.ends_with('\n') ? "" : "\n").append(text);
  return copies;
}

// A speed means nothing unless the contender does the job.
void check(const workload& work, const std::vector<contender>& contenders, const input& given) {
  const sample valid(given.text, work.line_by_line);
  const sample corrupted(work.corrupt(given.text), work.line_by_line);
  std::optional<std::uint64_t> agreed;
  for (const contender& entrant : contenders) {
    const std::string who = work.name + ": " + entrant.name;
    const outcome result = valid.give_to(entrant);
    if (!result.accepted) stop(who + " rejects " + given.name);
    if (corrupted.give_to(entrant).accepted) stop(who + " accepts a corrupted " + given.name);
    if (!agreed) agreed = result.digest;
    if (result.digest && result.digest != agreed)
      stop(who + " and an earlier contender compute different results from " + given.name);
  }
}

comparison lay_out(const workload& work, const std::vector<input>& inputs, std::size_t scale,
                   const settings& chosen) {
  comparison table{work, scale, contenders_of(work, chosen.only), {}};
  for (const input& given : inputs) {
    column& added = table.columns.emplace_back(
        column{given.name, sample(enlarged(work, given.text, scale), work.line_by_line)});
    if (chosen.scale)
      for (const contender& entrant : table.contenders)
        added.memory.push_back(peak_memory(entrant, added.text));
  }
  return table;
}

void measure(comparison& table, int rounds) {
  for (column& each : table.columns) {
    for (const contender& entrant : table.contenders)
      if (!each.text.give_to(entrant).accepted)
        stop(table.work.name + ": " + entrant.name + " rejects an enlarged " + each.name);
    each.speeds = best_speeds(table.contenders, each.text, rounds);
  }
}

void run(const settings& chosen) {
  // All are laid out first, as memory must be measured before any contender has run here.
  std::vector<comparison> tables;
  std::vector<std::pair<workload, input>> checks;
  for (const workload& work : registered<workload>()) {
    const std::vector<input> inputs = inputs_of(work, chosen.files);
    for (const input& given : inputs) checks.emplace_back(work, given);
    if (inputs.empty() || chosen.check_only) continue;
    for (std::size_t scale = 1; scale <= (chosen.scale && work.scales ? 100U : 1U); scale *= 10)
      tables.push_back(lay_out(work, inputs, scale, chosen));
  }
  checking = true;
  for (const auto& [work, given] : checks) {
    check(work, contenders_of(work, chosen.only), given);
    if (chosen.check_only)
      std::printf("%s: all agree on %s\n", work.name.c_str(), given.name.c_str());
  }
  checking = false;
  for (comparison& table : tables) {
    measure(table, chosen.rounds);
    print(table);
  }
}

void list_extensions() {
  for (const workload& work : registered<workload>())
    for (const std::string& extension : work.extensions) std::puts(extension.c_str());
}

}  // namespace

add::add(workload added) { registered<workload>().push_back(std::move(added)); }
add::add(contender added) { registered<contender>().push_back(std::move(added)); }

}  // namespace bench

int main(int argc, char** argv) {
  const bench::settings chosen = bench::read_arguments(argc, argv);
  if (chosen.list_extensions)
    bench::list_extensions();
  else
    bench::run(chosen);
}
