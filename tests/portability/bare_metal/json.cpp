// One call on JSON, for the flash that it takes. CALL is 0 for none, 1 for accepts and 2 for match.
#include "../../../benchmarks/workloads/json/grammar.hpp"
#include "board.hpp"

namespace {

const char* volatile texts[] = {R"({"a": [1, true, "é"]})", "[1, 2 3]"};

bool is_valid(std::string_view text) {
#if CALL == 1
  return razbor::accepts<json::grammar>(text);
#elif CALL == 2
  return static_cast<bool>(razbor::match<json::grammar>(text));
#else
  return text.size() != 8;
#endif
}

}  // namespace

bool firmware() {
  bool wanted = true;
  for (const char* const text : texts)
    if (is_valid(text) != std::exchange(wanted, false)) return false;
  return true;
}
