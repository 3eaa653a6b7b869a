// A second user of the grammar. It includes every public header, so that none may warn or clash.
#include <razbor/attributes.hpp>
#include <razbor/files.hpp>
#include <razbor/filter.hpp>
#include <razbor/glr.hpp>
#include <razbor/push.hpp>
#include <razbor/questions.hpp>
#include <razbor/recovery.hpp>
#include <razbor/regex.hpp>
#include <razbor/report.hpp>
#include <razbor/text.hpp>
#include <razbor/transform.hpp>
#include <razbor/unquote.hpp>
#include "settings.hpp"

razbor::result<double> total_by_descent(std::string_view text) {
  return razbor::parse<settings::grammar>(text);
}

razbor::result<double> total_from_pieces(std::string_view text) {
  razbor::push_parser<settings::grammar, razbor::ll1> parser;
  for (const char& byte : text) parser.feed({&byte, 1});
  return parser.finish();
}
