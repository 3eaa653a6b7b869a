#include "rapidjson_settings.hpp"
// The settings must come first.
#include <rapidjson/reader.h>
#include "workload.hpp"

namespace {

bench::outcome validate(std::string_view text) {
  static rapidjson::Reader reader;  // keeps its buffer
  rapidjson::StringStream input(text.data());
  rapidjson::BaseReaderHandler<> ignore;
  return {!reader.Parse<rapidjson::kParseValidateEncodingFlag>(input, ignore).IsError()};
}

const bench::add entry{bench::contender{
    .name = "RapidJSON SAX",
    .parse = validate,
    .note = "more work: converts numbers and decodes strings; needs a NUL terminator"}};

}  // namespace
