// A lexer made at run time from patterns and literals.
#pragma once

#include <support/runtime_model.hpp>
#include <string>
#include <vector>

namespace testing {

// Token `first_user_token + i` is pattern `i`; the literals come after. The texts must outlive it.
class pattern_lexer {
 public:
  explicit pattern_lexer(const std::vector<std::string_view>& patterns,
                         const std::vector<std::string_view>& literals = {}) {
    detail::lexicon_builder out(memory_);
    constexpr std::string_view names = "ABCDEFGH";
    for (std::size_t i = 0; i != patterns.size(); ++i)
      lower_token(out, razbor::token(names.substr(i, 1), patterns[i]).declaration);
    for (const std::string_view literal : literals) out.literal(detail::to_chars(literal));
    const runtime_lexer made(out.finish(), memory_);
    fault = made.fault;
    tables = made.tables;
  }

  std::string fault;
  detail::token_tables tables{};

  bool matches(std::string_view text) const {
    const char* const end = text.data() + text.size();
    return !text.empty() &&
           detail::table_scanner(tables, text.data()).scan(0, text.data(), end).end == end;
  }

 private:
  detail::arena memory_;
};

}  // namespace testing
