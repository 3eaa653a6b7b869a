// From a document to the JSON of toml-test.
#pragma once

#include <string>
#include "document.hpp"

namespace toml {

// Tables and arrays stand as themselves, and any other value as {"type": ..., "value": text}.
std::string to_tagged_json(const table& root);

}  // namespace toml
