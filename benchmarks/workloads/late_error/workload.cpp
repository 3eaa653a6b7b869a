// Each contender but the baseline spoils the end of the text, and must find its error there.
#include "../json/inputs.hpp"

namespace {

const bench::add entry{bench::workload{.name = "late_error",
                                       .description = "JSON with an error at its end",
                                       .baseline = "descent, valid",
                                       .extensions = {".json"},
                                       .generate = json_inputs::generate,
                                       .corrupt = json_inputs::corrupt,
                                       .enlarge = json_inputs::enlarge}};

}  // namespace
