// The tokens of C11, over this system's own headers or the given files.
#include "workload.hpp"
#include <razbor/files.hpp>
#include <filesystem>
#include <set>
#include <string>
#include <system_error>
#include <vector>

namespace {

// The headers directly in `folder`, in the order of their names, up to about 2 MB.
std::string joined_headers(const std::filesystem::path& folder) {
  std::set<std::filesystem::path> paths;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
    if (entry.path().extension() == ".h") paths.insert(entry.path());
  std::string all;
  for (const std::filesystem::path& path : paths) {
    if (all.size() >= 2'000'000) break;
    if (const auto text = razbor::read_file(path.string())) all.append(text.value()) += '\n';
  }
  return all;
}

// The C library's headers are mostly comments, and the kernel's mostly names and numbers.
std::vector<bench::input> system_headers() {
  std::vector<bench::input> inputs{{"include/*.h", joined_headers("/usr/include")},
                                   {"linux/*.h", joined_headers("/usr/include/linux")}};
  std::erase_if(inputs, [](const bench::input& found) { return found.text.empty(); });
  return inputs;
}

const bench::add added{
    bench::workload{.name = "c_tokens",
                    .description = "split C into tokens, and sum up their kinds and lengths",
                    .baseline = "re2c -b",
                    .extensions = {".c", ".h"},
                    .generate = system_headers,
                    .corrupt = [](std::string text) { return text.append("\n\x01\n"); }}};

}  // namespace
