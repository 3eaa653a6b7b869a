# Compares razbor::regex with RE2 and PCRE2: random patterns by their tables, and everyday ones as
# compiled code. For a longer search, set RAZBOR_TEST_EFFORT to a factor.
set -euo pipefail
for program in regex_tables regex_code; do
  ${CXX:-c++} -std=c++20 -Iinclude "tests/reference/programs/$program.cpp" -lre2 -lpcre2-8 -o "$1/$program"
  "$1/$program"
done
