// Yacc files as Bison runs them, and their flex files.
#pragma once

#include <razbor/text/port_yacc.hpp>
#include "job.hpp"

namespace workbench {

inline bool names_scanner(const job& given) {
  if (!given.is_yacc() || given.arguments.operands.size() < 3) return false;
  const std::string& name = given.arguments.operands[2];
  return name.ends_with(".l") || name.ends_with(".ll") || name.ends_with(".lex") ||
         name.ends_with(".lpp") || name.ends_with(".flex");
}

// Reports any error.
inline std::optional<rz::yacc_port> port(const job& given, bool lists_all_notes) {
  auto made = rz::port_yacc(given.source, given.scanner);
  const auto name_of = [&](bool is_scanner) {
    return given.arguments.operands[is_scanner ? 2 : 1];
  };
  if (!made) {
    example::report(name_of(given.scanner && rz::read_yacc(given.source)), made.error());
    return std::nullopt;
  }
  for (const rz::port_note& note : made.value().notes)
    if (lists_all_notes || note.changes_language)
      std::fprintf(stderr, "%s:%zu: note: %s\n",
                   example::without_controls(name_of(note.is_in_scanner)).c_str(), note.line,
                   example::without_controls(note.text).c_str());
  return std::move(made).value();
}

inline int print_port(const job& given) {
  const std::optional<rz::yacc_port> made = port(given, true);
  if (!made) return example::bad_input;
  const int status = example::print(made->cpp);
  const rz::engine_kind engine = rz::suggested_engine(made->settled);
  if (status != example::success ||
      made->cpp.find("\nusing engine = rz::glr;") != std::string::npos ||
      made->settled.fits(engine))
    return status;
  return given.fail(made->settled.check(engine));
}

}  // namespace workbench
