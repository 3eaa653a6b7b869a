// RapidJSON 1.1.0 has an ill-formed member that is never used, and clang 19 checks it eagerly.
// clang options: -fdelayed-template-parsing
// clang options: -Wno-unknown-warning-option -Wno-delayed-template-parsing-in-cxx20
#include "../json/rapidjson_settings.hpp"
// The settings must come first.
#include <rapidjson/document.h>
#include "workload.hpp"

namespace {

bench::outcome build(std::string_view text) {
  rapidjson::Document document;
  return {!document.Parse<rapidjson::kParseValidateEncodingFlag>(text.data()).HasParseError()};
}

struct counter : rapidjson::BaseReaderHandler<rapidjson::UTF8<>, counter> {
  std::uint64_t values = 0, scalars = 0;

  bool Default() { return ++values, ++scalars, true; }
  bool Key(const char*, rapidjson::SizeType, bool) { return ++scalars, true; }
  bool StartObject() { return ++values, true; }
  bool StartArray() { return ++values, true; }
  static bool EndObject(rapidjson::SizeType) { return true; }
  static bool EndArray(rapidjson::SizeType) { return true; }
};

bench::outcome count(std::string_view text) {
  static rapidjson::Reader reader;  // keeps its buffer
  rapidjson::StringStream input(text.data());
  counter seen;
  const bool accepted = !reader.Parse<rapidjson::kParseValidateEncodingFlag>(input, seen).IsError();
  return {accepted, seen.values << 32 | seen.scalars};
}

constexpr const char* note = "encoding checked, default precision; converts numbers and strings";

const bench::add tree{bench::contender{
    .name = "RapidJSON DOM", .parse = build, .note = note, .workload = "parse_tree"}};
const bench::add events{bench::contender{
    .name = "RapidJSON SAX", .parse = count, .note = note, .workload = "stream_events"}};

}  // namespace
