// The fast ways over a run of bytes, against a plain loop, at every length and alignment.
#include <razbor/lexer/mixed_runs.hpp>
#include <cstddef>
#include <initializer_list>
#include <string>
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

// Every lead and second byte, with each kind of ending, at each place in and between vectors.
bool mixed_runs_agree() {
  constexpr byte_set plain = set_of({{' ', '!'}, {'#', 127}});
  std::size_t turn = 0;
  for (unsigned lead = 0x7F; lead != 256; ++lead)
    for (unsigned second = 0; second != 256; ++second)
      for (const char* const ending : {"", "\x80", "\xBF\x80", "\x80\x80\x80", "\""}) {
        std::string text = "\xD0\x96";
        for (std::size_t i = ++turn % 37; i != 0; --i)
          text += (i + turn) % 3 ? "a" : "\xE3\x81\x82";
        text += {static_cast<char>(lead), static_cast<char>(second)};
        text.append(ending).append(turn % 41, 'b');
        const std::vector<char> exact(text.begin(), text.end());
        const char* stop = exact.data();
        const char* const end = stop + exact.size();
        while (stop != end && (byte_at(stop) >= 0x80 || plain.has(byte_at(stop))) &&
               decode_utf8(stop, end).length != 0)
          stop += decode_utf8(stop, end).length;
        if (skip_mixed_run<plain>(exact.data(), end) != stop) return false;
      }
  return true;
}

}  // namespace

bool runs_agree_with_plain_loops() {
  return mixed_runs_agree() && agrees<set_of({{' ', ' '}})>() && agrees<set_of({{'0', '9'}})>() &&
         agrees<set_of({{0, 127}})>() && agrees<set_of({{128, 255}})>() &&
         agrees<set_of({{0, 255}})>() && agrees<set_of({{0, 9}, {11, 255}})>() &&
         agrees<set_of({{'\t', '\n'}, {'\r', '\r'}, {' ', ' '}})>() &&
         agrees<set_of({{' ', '!'}, {'#', '['}, {']', 127}})>() &&
         agrees<set_of({{'0', '9'}, {'A', 'Z'}, {'_', '_'}, {'a', 'z'}})>() &&
         agrees<set_of({{1, 1}, {3, 3}, {5, 5}, {7, 7}, {9, 9}, {'a', 'z'}, {200, 201}})>();
}
