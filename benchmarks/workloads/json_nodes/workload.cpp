// The grammar has no actions: razbor reports every rule and token, and converts nothing.
#include "../json/inputs.hpp"

namespace {

const bench::add trees{
    bench::workload{.name = "parse_tree",
                    .description = "JSON into a tree of all its rules and tokens",
                    .baseline = "RapidJSON DOM",
                    .extensions = {".json"},
                    .generate = json_inputs::generate,
                    .corrupt = json_inputs::corrupt,
                    .enlarge = json_inputs::enlarge}};

const bench::add events{
    bench::workload{.name = "stream_events",
                    .description = "count the values and scalars of JSON from events",
                    .baseline = "RapidJSON SAX",
                    .extensions = {".json"},
                    .generate = json_inputs::generate,
                    .corrupt = json_inputs::corrupt,
                    .enlarge = json_inputs::enlarge}};

}  // namespace
