// Several threads parse with one grammar at once. ThreadSanitizer must find no shared state, and
// each thread must get what a thread on its own gets.
#include <razbor/push.hpp>
#include <razbor/recovery.hpp>
#include <support/small_languages.hpp>
#include <cstdio>
#include <latch>
#include <thread>
#include <vector>

namespace rz = razbor;
using namespace testing;
using languages::script;

namespace {

constexpr std::string_view texts[] = {
    "let x = (1 + 2) * 3; if x < 9 { print \"é\", [x, 2 ^ 3]; } else { print !x; }",
    "let x = (1 + 2; print x,, 1;", "print \"a\\q\"; let ? y = 99999999999;", "if x { print [1"};

template <class Result>
std::string describe(const Result& parsed, std::string_view text) {
  std::string all = outcome(parsed);
  for (const rz::error& each : parsed.errors()) all += rz::render(each, text, "file");
  return all;
}

template <class Parser>
std::string pushed(std::string_view text) {
  Parser parser;
  for (const char& byte : text) parser.feed({&byte, 1});
  return outcome(parser.finish());
}

std::string parse_in_every_way() {
  std::string all;
  for (const std::string_view text : texts) {
    all += describe(rz::parse<script, rz::recovering<>>(text), text);
    all += describe(rz::match<script, rz::recovering<rz::lalr1>>(text), text);
    all += describe(rz::match<script, rz::recovering<rz::ll1, rz::panic>>(text), text);
    all += describe(rz::match<script, rz::peg>(text), text);
    all += pushed<rz::push_parser<script, rz::lalr1>>(text);
    all += pushed<rz::push_matcher<script, rz::ll1>>(text);
  }
  return all;
}

}  // namespace

int main() {
  constexpr std::ptrdiff_t thread_count = 4;
  std::vector<std::string> found(thread_count);
  std::latch ready(thread_count);
  std::vector<std::thread> threads;
  for (std::string& mine : found)
    threads.emplace_back([&ready, &mine] {
      ready.arrive_and_wait();
      for (int round = 0; round != 3; ++round) mine = parse_in_every_way();
    });
  for (std::thread& each : threads) each.join();

  // Only now, so that the threads would race to set up anything that is made on first use.
  const std::string wanted = parse_in_every_way();
  for (const std::string& each : found)
    if (each != wanted) {
      std::fprintf(stderr, "a thread got\n%s\ninstead of\n%s\n", each.c_str(), wanted.c_str());
      return 1;
    }
  std::puts("parse_in_threads: passed");
}
