// A lexer built at run time by the functions that the compiler otherwise runs, so that a test can
// try hundreds of token sets at no cost in compile time. It uses the table scanner.
#pragma once

#include <razbor/razbor.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace testing {

class run_time_lexer {
 public:
  // `declare(add)` calls `add` with each part that `razbor::lexer` would take.
  template <class Declare>
  explicit run_time_lexer(Declare declare) {
    using namespace razbor::detail;
    lexicon_builder builder(memory_);
    declare([&builder](const auto&... parts) { (lower_listed(builder, parts), ...); });
    const lexicon lexical = builder.finish();
    fault_ = to_string_view(builder.fault);
    if (!fault_.empty()) return;
    const token_contexts contexts{{}, {}, 1};
    const token_dfa subsets = make_token_dfa(lexical, contexts, token_starts::shared, memory_);
    fault_ = to_string_view(subsets.fault);
    if (!fault_.empty()) return;
    tables_ = make_token_tables(lexical, contexts, subsets, minimize(subsets.automaton, memory_),
                                make_wide_class_tree(lexical, subsets, memory_), memory_);
  }

  // What the compiler would report; empty if the tokens are sound.
  const std::string& fault() const { return fault_; }

  std::string_view name_of(razbor::token_kind kind) const {
    return razbor::detail::to_string_view(tables_.labels[kind].name);
  }

  // As `razbor::tokenize`. Needs an empty `fault()`.
  std::vector<razbor::lexeme> tokenize(std::string_view text) const {
    using namespace razbor::detail;
    token_reader<table_scanner, true> reader(table_scanner(tables_, text.data()), text);
    std::vector<razbor::lexeme> found;
    for (raw_token token = reader.next(); token.kind != end_token; token = reader.next()) {
      if (token.kind == unreadable_token) token.end = reader.pass_unreadable(token);
      const auto begin = static_cast<std::size_t>(token.begin - text.data());
      found.push_back({token.kind, token.text(), {begin, begin + token.text().size()}});
    }
    return found;
  }

 private:
  razbor::detail::arena memory_;
  razbor::detail::token_tables tables_{};
  std::string fault_;
};

}  // namespace testing
