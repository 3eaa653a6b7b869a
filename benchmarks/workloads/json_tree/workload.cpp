#include "../json/inputs.hpp"

namespace {

const bench::add entry{bench::workload{
    .name = "json_tree",
    .description = "JSON into a tree in an arena, with numbers converted and strings decoded",
    .baseline = "RapidJSON DOM",
    .extensions = {".json"},
    .generate = json_inputs::generate,
    .corrupt = json_inputs::corrupt,
    .enlarge = json_inputs::enlarge}};

}  // namespace
