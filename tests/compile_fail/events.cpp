// What `stream_events` refuses.
#include <razbor/recovery.hpp>
#include "../support/mistake.hpp"

namespace rz = razbor;

constexpr rz::rule<> list{"list"};
constexpr auto letters = rz::grammar(list = list >> "x" | "x");

struct enters {
  void enter(const rz::streamed_node&) {}
};
struct leaves {
  void leave(const rz::streamed_node&) {}
};
struct wants_a_tree : leaves {
  void token(rz::tree_node) {}
};

// mistake 1: runs on a bottom-up engine, which knows a rule only at its end
#if MAKES(1)
inline void enter() { (void)rz::stream_events<letters, rz::lalr1>("x", enters{}); }
#endif

// mistake 2: each taking a razbor::streamed_node
#if MAKES(2)
inline void mistype() { (void)rz::stream_events<letters>("x", wants_a_tree{}); }
#endif

// mistake 3: razbor::stream_events cannot take razbor::recovering
#if MAKES(3)
inline void recover() { (void)rz::stream_events<letters, rz::recovering<>>("x", leaves{}); }
#endif

int main() {
  const bool both_run = rz::stream_events<letters>("x", enters{}) &&
                        rz::stream_events<letters, rz::lalr1>("x", leaves{});
  return both_run ? 0 : 1;
}
