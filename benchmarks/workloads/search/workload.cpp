// Prose is the licences that Debian installs, and source code is Boost.Hana's headers.
#include <razbor/files.hpp>
#include <filesystem>
#include <set>
#include <system_error>
#include "../access_log.hpp"
#include "patterns.hpp"

namespace {

std::string files_in(const char* folder) {
  std::error_code not_installed;
  std::set<std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder, not_installed))
    if (entry.is_regular_file() && !entry.is_symlink()) files.insert(entry.path().string());
  std::string text;
  for (const std::string& file : files)
    if (const auto source = razbor::read_file(file); source && text.size() < 1'000'000)
      text += source.value();
  return text;
}

std::vector<bench::input> generate() {
  std::vector<bench::input> inputs = {{"prose", files_in("/usr/share/common-licenses")},
                                      {"source", files_in("/usr/include/boost/hana")},
                                      {"log", bench::access_log(5000)}};
  std::erase_if(inputs, [](const bench::input& each) { return each.text.empty(); });
  return inputs;
}

const bool entered = [] {
  for (const search::named_pattern& each : search::patterns)
    bench::add(bench::workload{.name = std::string(each.name),
                               .description = std::string("find_all of ").append(each.text),
                               .baseline = "PCRE2 JIT",
                               .extensions = {".txt", ".log", ".cpp"},
                               .generate = generate,
                               .corrupt = [](std::string text) { return text += '\0'; }});
  return true;
}();

}  // namespace
