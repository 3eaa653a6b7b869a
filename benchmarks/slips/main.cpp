// How well recovery copes with one slip in a real file. See docs/benchmarks.md.
#include <razbor/files.hpp>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include "languages.hpp"
#include "slip.hpp"

namespace {

namespace rz = razbor;

struct settings {
  std::size_t count = 300;  // slips of each kind in each language
  std::size_t seed = 0;
  bool shows_misses = false;
  std::vector<std::string> files;
};

struct sample {
  std::string name;
  std::string text;
  std::vector<rz::span> tokens;
};

struct tally {
  double slips = 0;
  double single = 0;    // with exactly one report
  double own_line = 0;  // whose first report is on the slip's line
  double near = 0;      // ... or has only blank text between it and the slip
  double kept = 0;      // the sum of the shares of tokens
  double lost = 0;      // tokens
  double seconds = 0;

  void add(const tally& more) {
    slips += more.slips, single += more.single, own_line += more.own_line, near += more.near;
    kept += more.kept, lost += more.lost, seconds += more.seconds;
  }
  bool meets(double share) const { return single >= share * slips; }
  void print(const std::string& name) const {
    if (slips != 0)
      std::printf("%-34s %6.0f %10.1f%% %9.1f%% %9.1f%% %10.2f%% %8.2f %7.1f\n", name.c_str(),
                  slips, 100 * single / slips, 100 * own_line / slips, 100 * near / slips,
                  100 * kept / slips, lost / slips, 1000 * seconds / slips);
  }
};

// Each is checked by the plain parser.
std::vector<sample> read_samples(const slips::language& language, const settings& given) {
  std::vector<sample> samples;
  for (const std::string& name : given.files) {
    if (!name.ends_with(language.extension)) continue;
    const auto text = rz::read_file(name);
    if (!text) continue;
    const auto parsed = language.grammar.parse_tree(text.value(), language.engines[0]);
    if (parsed && slips::tokens_of(parsed.value()).size() >= 50)
      samples.push_back({name, text.value(), slips::tokens_of(parsed.value())});
  }
  return samples;
}

tally judge(const sample& file, const slips::slip& made, std::string_view broken,
            const rz::result<rz::tree>& parsed) {
  const std::vector<rz::span> found =
      parsed.has_value() ? slips::tokens_of(parsed.value()) : std::vector<rz::span>();
  double untouched = 0;
  double kept = 0;
  for (rz::span token : file.tokens) {
    if (token.begin < made.where.end && token.end > made.where.begin) continue;
    if (token.begin >= made.where.end)
      token = {token.begin + broken.size() - file.text.size(),
               token.end + broken.size() - file.text.size()};
    const auto same = std::ranges::lower_bound(found, token.begin, {}, &rz::span::begin);
    ++untouched, kept += same != found.end() && *same == token ? 1 : 0;
  }
  const bool is_own_line = parsed.error().line == rz::locate(broken, made.where.begin).line;
  const std::size_t from = std::min(parsed.error().offset, made.where.begin);
  const std::string_view between =
      broken.substr(from, std::max(parsed.error().offset, made.where.begin) - from);
  const bool is_near =
      is_own_line || between.find_first_not_of(" \t\r\n") == std::string_view::npos;
  return {1,
          parsed.errors().size() == 1 ? 1. : 0.,
          is_own_line ? 1. : 0.,
          is_near ? 1. : 0.,
          kept / untouched,
          untouched - kept};
}

void show(const sample& file, const slips::slip& made, std::string_view broken,
          const rz::result<rz::tree>& parsed) {
  const std::size_t begin =
      broken.find_last_of('\n', made.where.begin - (made.where.begin != 0 ? 1 : 0)) + 1;
  const std::string line(
      broken.substr(begin, std::min<std::size_t>(broken.find('\n', begin) - begin, 100)));
  std::printf("%s:%zu: [%.20s] became [%.20s]: %s\n", file.name.c_str(),
              rz::locate(broken, made.where.begin).line,
              file.text.substr(made.where.begin, made.where.size()).c_str(), made.text.c_str(),
              line.c_str());
  for (std::size_t i = 0; i != std::min<std::size_t>(parsed.errors().size(), 3); ++i)
    std::printf("    %zu:%zu: %.80s\n", parsed.errors()[i].line, parsed.errors()[i].column,
                parsed.errors()[i].message().c_str());
}

// A slip that leaves the text valid is drawn again.
tally measure(const slips::language& language, rz::engine_kind engine, slips::kind what,
              const std::vector<sample>& samples, const settings& given) {
  bench::random_numbers random;
  for (std::size_t i = 0; i != given.seed; ++i) random.below(2);
  const rz::recovering_grammar recovering(language.grammar);
  tally sum;
  for (std::size_t tries = 1000 * given.count;
       sum.slips < static_cast<double>(given.count) && tries != 0; --tries) {
    const sample& file = samples[random.below(samples.size())];
    const std::optional<slips::slip> made = slips::draw(what, file.text, file.tokens, random);
    if (!made) continue;
    const std::string broken = made->made_in(file.text);
    const std::clock_t start = std::clock();
    const rz::result<rz::tree> parsed = recovering.parse_tree(broken, engine);
    if (parsed) continue;
    sum.seconds += static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    sum.add(judge(file, *made, broken, parsed));
    if (given.shows_misses && parsed.errors().size() != 1) show(file, *made, broken, parsed);
  }
  return sum;
}

}  // namespace

int main(int argc, char** argv) {
  settings given;
  for (int i = 1; i != argc; ++i) {
    const std::string_view argument = argv[i];
    if ((argument == "--count" || argument == "--seed") && i + 1 != argc)
      (argument == "--count" ? given.count : given.seed) = std::strtoul(argv[++i], nullptr, 10);
    else if (argument == "--misses")
      given.shows_misses = true;
    else
      given.files.emplace_back(argument);
  }

  std::printf("%-34s %6s %11s %10s %10s %11s %8s %7s\n", "", "slips", "one report", "own line",
              "next to it", "tokens kept", "lost", "ms");
  tally by_kind[std::size(slips::kind_names)];
  for (const slips::language& language : slips::languages()) {
    const std::vector<sample> samples = read_samples(language, given);
    if (samples.empty()) continue;
    for (const rz::engine_kind engine : language.engines) {
      const std::string title =
          std::string(language.name) + " on " + std::string(rz::engine_name(engine));
      tally sum;
      for (std::size_t k = 0; k != std::size(by_kind) - (language.has_margins ? 0 : 1); ++k) {
        const tally found = measure(language, engine, static_cast<slips::kind>(k), samples, given);
        found.print(std::string("  ") + slips::kind_names[k]);
        sum.add(found);
        if (engine == language.engines[0]) by_kind[k].add(found);
      }
      sum.print(title + ", " + std::to_string(samples.size()) + " files");
    }
  }

  std::printf("\nEach language once, on its first engine:\n");
  tally all;
  bool is_met = true;
  for (std::size_t k = 0; k != std::size(by_kind); ++k) {
    by_kind[k].print(std::string("  ") + slips::kind_names[k]);
    all.add(by_kind[k]);
    is_met = is_met && by_kind[k].meets(0.90);
  }
  all.print("all");
  is_met = is_met && all.slips != 0 && all.meets(0.97);
  std::printf("The target, one report for 97%% of slips and 90%% of each kind, is %s.\n",
              is_met ? "met" : "missed");
  return is_met ? 0 : 1;
}
