// Reads a fuzzer's bytes as choices and as text, and reports a fault.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace testing {

class fuzz_input {
 public:
  fuzz_input(const std::uint8_t* data, std::size_t size) : rest_(data, size) {}

  bool empty() const { return rest_.empty(); }

  // 0 once the bytes have run out.
  std::size_t below(std::size_t limit) {
    if (rest_.empty()) return 0;
    const std::size_t byte = rest_.front();
    rest_ = rest_.subspan(1);
    return byte % limit;
  }

  // The rest. Most bytes stand for a whole word, so that the fuzzer needs no seeds, and one quotes
  // the next. No terminator follows, so that the sanitizer sees a read past the end.
  std::vector<char> text(std::span<const std::string_view> words) {
    std::string made;
    while (!empty())
      if (const std::size_t byte = below(256); byte < 240)
        made += words[byte % words.size()];
      else
        made += static_cast<char>(below(256));
    return {made.begin(), made.end()};
  }

 private:
  std::span<const std::uint8_t> rest_;
};

inline void require_equal(std::string_view found, std::string_view wanted, std::string_view input) {
  if (found == wanted) return;
  std::string report = "input: \"";
  for (const char c : input) {
    char shown[8] = {c};
    if (c < ' ' || c > '~' || c == '"' || c == '\\')
      std::snprintf(shown, sizeof shown, "\\%03o", static_cast<unsigned char>(c));
    report += shown;
  }
  report.append("\"\nfound: ").append(found).append("\nwanted: ").append(wanted) += '\n';
  std::fwrite(report.data(), 1, report.size(), stderr);
  std::abort();
}

}  // namespace testing
