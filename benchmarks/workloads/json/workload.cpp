#include "inputs.hpp"

namespace {

std::vector<bench::input> generate_messages() {
  bench::random_numbers random;
  std::string lines;
  for (int i = 0; i != 10'000; ++i)
    lines += json_inputs::fill(random, R"({"id":#,"method":"@","args":[#,true]})") + '\n';
  return {{"messages", lines}};
}

const bench::add large{bench::workload{.name = "json",
                                       .description = "validate JSON, UTF-8 included",
                                       .baseline = "PEGTL",
                                       .extensions = {".json"},
                                       .generate = json_inputs::generate,
                                       .corrupt = json_inputs::corrupt,
                                       .enlarge = json_inputs::enlarge}};

const bench::add small{bench::workload{
    .name = "json lines",
    .description = "validate many small texts, one call each (50 bytes if generated)",
    .baseline = "PEGTL",
    .extensions = {".jsonl"},
    .generate = generate_messages,
    .corrupt = json_inputs::corrupt,
    .line_by_line = true}};

}  // namespace
