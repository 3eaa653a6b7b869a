# usage: expect_output.sh EXPECTED COMMAND...
# COMMAND must succeed, and print the file EXPECTED if there is one.
set -euo pipefail
if [ -f "$1" ]; then
  "${@:2}" </dev/null | diff -u "$1" -
else
  "${@:2}" </dev/null
fi
