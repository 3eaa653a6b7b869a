// Lua source: Penlight where it is installed, which is half comments, and dense generated code.
#include "workload.hpp"
#include <razbor/files.hpp>
#include <filesystem>
#include <set>
#include <string>
#include <system_error>

namespace {

// A chunk may end with `return`, which must be the last statement of its block.
std::string as_block(std::string_view chunk) {
  return std::string("do\n").append(chunk.starts_with('#') ? "--" : "").append(chunk) + "\nend\n";
}

std::string penlight() {
  std::error_code not_installed;
  std::set<std::string> files;
  for (const auto& entry :
       std::filesystem::directory_iterator("/usr/share/lua/5.4/pl", not_installed))
    if (entry.path().extension() == ".lua") files.insert(entry.path().string());
  std::string text;
  for (const std::string& file : files)
    if (const auto source = razbor::read_file(file)) text += as_block(source.value());
  return text;
}

// Expands `$e` to an expression, `$s` to a statement, `$n` to a name and `$i` to an integer.
class generator {
 public:
  std::string program(std::size_t size) && {
    while (text_.size() < size) expand("function $n.$n($n, $n)\n$s$s$s$sreturn $e\nend\n\n", 4);
    return std::move(text_);
  }

 private:
  template <std::size_t Count>
  std::string_view pick(const std::string_view (&from)[Count], std::size_t among = Count) {
    return from[random_.below(among)];
  }

  void expand(std::string_view pattern, int depth) {
    static constexpr std::string_view names[] = {"i",     "key",   "value",  "self", "result",
                                                 "count", "items", "format", "node", "options"};
    // The first five need no expression within them, and the first four statements no statement.
    static constexpr std::string_view expressions[] = {
        "$n",         "$n.$n",    "$i",      "'some text'",   "nil",          "$n",
        "$n[$e]",     "$n($e)",   "$e + $e", "$e == $e",      "$e and $e",    "not $e",
        "($e) * 0.5", "$n .. $n", "#$n",     "$n:$n($e, $e)", "{$n = $e, $e}"};
    static constexpr std::string_view statements[] = {"local $n = $e\n",
                                                      "$n = $e\n",
                                                      "$n.$n = $e\n",
                                                      "$n.$n($e)\n",
                                                      "if $e then\n$selse\n$send\n",
                                                      "for $n, $n in pairs($n) do\n$s$send\n"};
    for (std::size_t i = 0; i != pattern.size(); ++i) {
      if (pattern[i] != '$')
        text_ += pattern[i];
      else if (pattern[++i] == 'n')
        text_ += pick(names);
      else if (pattern[i] == 'i')
        text_ += std::to_string(random_.below(1000));
      else if (pattern[i] == 'e')
        expand(depth > 0 ? pick(expressions) : pick(expressions, 5), depth - 1);
      else
        expand(depth > 2 ? pick(statements) : pick(statements, 4), depth - 1);
    }
  }

  bench::random_numbers random_;
  std::string text_;
};

std::vector<bench::input> generate() {
  std::vector<bench::input> inputs;
  if (std::string text = penlight(); !text.empty()) inputs.push_back({"penlight", std::move(text)});
  inputs.push_back({"generated", generator().program(400'000)});
  return inputs;
}

// Lua limits the number of functions and locals that one function holds.
std::string enlarge(std::string_view text, std::size_t times) {
  std::string copies;
  while (times-- != 0) copies += "function copy(...)\n" + as_block(text) + "end\n";
  return copies;
}

const bench::add lua{
    bench::workload{.name = "lua",
                    .description = "the syntax of Lua 5.4",
                    .baseline = "luaL_loadbuffer",
                    .extensions = {".lua"},
                    .generate = generate,
                    .corrupt = [](std::string text) { return text.append("\nend\n"); },
                    .enlarge = enlarge}};

}  // namespace
