// RapidJSON 1.1.0 has an ill-formed member that is never used, and clang 19 checks it eagerly.
// clang options: -fdelayed-template-parsing
// clang options: -Wno-unknown-warning-option -Wno-delayed-template-parsing-in-cxx20
#include "../json/rapidjson_settings.hpp"
// The settings must come first.
#include <rapidjson/document.h>
#include "digest.hpp"
#include "workload.hpp"

namespace {

void add_to(json_tree::digest& sum, const rapidjson::Value& value) {
  if (value.IsObject()) {
    sum.add(2 * std::uint64_t{value.MemberCount()});
    for (const auto& member : value.GetObject()) {
      add_to(sum, member.name);
      add_to(sum, member.value);
    }
  } else if (value.IsArray()) {
    sum.add(value.Size());
    for (const auto& item : value.GetArray()) add_to(sum, item);
  } else if (value.IsString()) {
    sum.add_text({value.GetString(), value.GetStringLength()});
  } else if (value.IsInt64()) {
    sum.add(static_cast<std::uint64_t>(value.GetInt64()));
  } else if (value.IsNumber()) {
    sum.add_real(value.GetDouble());
  } else {
    sum.add(value.IsTrue() ? 1 : 0);
  }
}

bench::outcome build(std::string_view text) {
  rapidjson::Document document;
  document.Parse<rapidjson::kParseValidateEncodingFlag | rapidjson::kParseFullPrecisionFlag>(
      text.data());
  if (document.HasParseError() || !bench::checking) return {!document.HasParseError()};
  json_tree::digest sum;
  add_to(sum, document);
  return {true, sum.value};
}

const bench::add entry{
    bench::contender{.name = "RapidJSON DOM",
                     .parse = build,
                     .note = "encoding checked, full precision; needs a NUL terminator"}};

}  // namespace
