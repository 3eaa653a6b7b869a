"""Compiles a program with doubtful grammars, and reads what the compiler says."""
import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = r"""
#include <razbor/filter.hpp>
#include <razbor/push.hpp>
#include <razbor/razbor.hpp>
namespace rz = razbor;
constexpr rz::rule<int> atom{"atom"};
constexpr rz::rule<> list{"list"};
constexpr auto word = rz::pattern("\\bcat");
bool searched() { return rz::matches<word>("cat") && rz::find_all<word>("cat").begin() != std::default_sentinel; }
#ifndef RAZBOR_DETAIL_FATAL_WARNINGS
constexpr auto atoms = rz::grammar(atom = rz::token("number", "[0-9]+").as<int>() | "true");
constexpr auto trailing = rz::grammar(list = rz::greedy(rz::lit("a") % ",") >> -rz::lit(","));
constexpr auto tags = rz::grammar(list = rz::token("tag", "<.*?>"));
constexpr auto ending = rz::filter(rz::on("<<EOF>>", [](auto&) {}));
constexpr auto allowed = rz::pattern("a+?", rz::allow("pattern"));
bool parsed() { return rz::parse<atoms>("1") && rz::match<atoms>("1") && rz::parse_tree<trailing>("a"); }
bool pushed() { return bool(rz::push_matcher<tags, rz::ll1>().finish()); }
bool filtered() { return rz::run_filter<ending>("") && rz::matches<allowed>("a"); }
#endif
"""
EXPECTED = ["token pattern has", "in rule atom ( `true` ) reads a token but gives no value",
            "in rule list ( `,` ) can never match", "token tag has `*?`, which is not lazy",
            "in a filter use razbor::on_end"]


def compile_with(source, *flags):
    """The status, and the output with the pieces of each message joined."""
    done = subprocess.run([os.environ.get("CXX", "c++"), "-std=c++20", "-fsyntax-only", *flags, source],
                          capture_output=True, text=True, errors="replace", check=False)
    return done.returncode, re.sub(r'"\}+, (?:razbor::)?say<\d+>\{+"', " ", done.stderr)


def main():
    source = Path(sys.argv[1]) / "doubtful.cpp"
    source.write_text(PROGRAM, encoding="utf-8")
    include = str(ROOT / "include")

    status, output = compile_with(source, "-isystem", include, "-Werror", "-Wpedantic")
    assert status == 0, output
    assert len(re.findall(r": warning: ", output)) == len(EXPECTED), output
    for phrase in EXPECTED:
        assert phrase in output, f"{phrase}\n{output}"

    status, output = compile_with(source, "-I", include, "-Wpedantic", "-DRAZBOR_DETAIL_FATAL_WARNINGS")
    assert status != 0 and output.count(": error: ") == 1 and EXPECTED[0] in output, output
    assert ": warning: " not in output, output


main()
