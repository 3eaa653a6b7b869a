// What recovery costs on valid JSON and on broken JSON, and what streaming costs. With --scale, a
// speed that stays the same means linear time.
#include "workload.hpp"
#include <string>
#include "../json/inputs.hpp"

namespace {

bench::workload on_json(const char* name, const char* description, const char* baseline) {
  return {.name = name,
          .description = description,
          .baseline = baseline,
          .extensions = {".json"},
          .generate = json_inputs::generate,
          .corrupt = json_inputs::corrupt,
          .enlarge = json_inputs::enlarge};
}

const bench::add match{
    on_json("recovery, match", "validate valid JSON, with recovery and without", "razbor descent")};
const bench::add parse{on_json("recovery, parse", "the same with actions", "razbor descent")};
const bench::add streaming{
    on_json("streaming", "validate JSON that comes in pieces", "push lalr1, 64 kB")};

// An array with `garbage()` after every twentieth item.
template <class Garbage>
std::string with_garbage(Garbage garbage) {
  bench::random_numbers random;
  std::string text = "[";
  for (int item = 1; item <= 400; ++item) {
    text += json_inputs::fill(random, R"({"id": #, "tags": ["@", "@"], "ok": true},)") + '\n';
    if (item % 20 == 0) text += garbage(random);
  }
  return text + "0]";
}

std::vector<bench::input> generate_broken() {
  const auto slip = [](bench::random_numbers& random) {
    constexpr const char* slips[] = {",", "1 ", R"({"a": [1},)", R"({"a" 1},)", R"("\q",)"};
    return slips[random.below(std::size(slips))];
  };
  const auto noise = [](bench::random_numbers& random) {
    return random.letters(200, "::::::::,  ") + random.letters(200, "?@#$%&") + "0,";
  };
  return {{"slips", with_garbage(slip)}, {"noise", with_garbage(noise)}};
}

// Only a limit stops recovery.
std::string nest_too_deeply(std::string text) { return text.insert(0, 10'000, '['); }

const bench::add garbage{
    bench::workload{.name = "recovery, garbage",
                    .description = "report every error in JSON that has garbage in every kilobyte",
                    .baseline = "recovering descent",
                    .generate = generate_broken,
                    .corrupt = nest_too_deeply,
                    .enlarge = json_inputs::enlarge}};

std::vector<bench::input> generate_large() {
  const auto array_of = [](const char* item) {
    bench::random_numbers random;
    std::string text = "[";
    while (text.size() < 20'000'000) text += json_inputs::fill(random, item);
    return text + "0]";
  };
  return {{"records", array_of("{\"id\": #, \"tags\": [\"@\", \"@\"], \"ok\": true},\n")},
          {"numbers", array_of("[#,#,#],")}};
}

bench::workload with_one_slip(const char* name, const char* description) {
  return {.name = name,
          .description = description,
          .baseline = "descent, valid",
          .generate = generate_large,
          .corrupt = nest_too_deeply,
          .scales = false};
}

const bench::add slip_match{
    with_one_slip("one slip, match", "recover from one missing `]` in 20 MB of JSON")};
const bench::add slip_parse{with_one_slip("one slip, parse", "the same with actions")};

}  // namespace
