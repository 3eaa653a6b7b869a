// The fast ways over a run of bytes, against a plain loop, at every length and alignment.
#include <razbor/lexer/byte_runs.hpp>
#include <cstddef>
#include <initializer_list>
#include <vector>

namespace {

using namespace razbor::detail;

struct range {
  unsigned first;
  unsigned last;
};

constexpr byte_set set_of(std::initializer_list<range> ranges) {
  byte_set set{};
  for (const range each : ranges)
    for (unsigned byte = each.first; byte <= each.last; ++byte) set.add(byte);
  return set;
}

template <byte_key Set>
bool stops_at(const char* begin, const char* end, const char* stop) {
  return skip_run<Set, false>(begin, end) == stop && skip_run<Set, true>(begin, end) == stop &&
         skip_final_run<Set>(begin, end) == stop && skip_blank_run<Set>(begin, end) == stop;
}

template <byte_key Set>
bool agrees() {
  std::vector<char> members, others;
  for (unsigned byte = 0; byte != 256; ++byte)
    (byte_set(Set).has(byte) ? members : others).push_back(static_cast<char>(byte));
  std::size_t turn = 0;
  std::vector<char> text(200);
  for (std::size_t alignment = 0; alignment != 32; ++alignment)
    for (std::size_t length = 0; length <= 100; ++length) {
      for (char& byte : text) byte = members[++turn % members.size()];
      char* const begin = text.data() + alignment;
      if (!stops_at<Set>(begin, begin + length, begin + length)) return false;
      // Over the alignments, each length meets every byte that can end the run.
      for (std::size_t other = alignment; other < others.size(); other += 32) {
        begin[length] = others[other];
        for (const std::size_t after : {1U, 7U, 64U})
          if (!stops_at<Set>(begin, begin + length + after, begin + length)) return false;
      }
    }
  return true;
}

}  // namespace

bool runs_agree_with_plain_loops() {
  return agrees<set_of({{' ', ' '}})>() && agrees<set_of({{'0', '9'}})>() &&
         agrees<set_of({{0, 127}})>() && agrees<set_of({{128, 255}})>() &&
         agrees<set_of({{0, 255}})>() && agrees<set_of({{0, 9}, {11, 255}})>() &&
         agrees<set_of({{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}})>() &&
         agrees<set_of({{' ', '!'}, {'#', '['}, {']', 127}})>() &&
         agrees<set_of({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}})>() &&
         agrees<set_of({{1, 1}, {3, 3}, {5, 5}, {7, 7}, {9, 9}, {'a', 'z'}, {200, 201}})>();
}
