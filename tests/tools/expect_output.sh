# usage: expect_output.sh PROGRAM EXPECTED
# PROGRAM must succeed, and print the file EXPECTED if there is one.
set -euo pipefail
if [ -f "$2" ]; then
  "$1" </dev/null | diff -u "$2" -
else
  "$1" </dev/null
fi
