# Makes the folder $1 a git repository of the library, so that uncommitted changes are tested and no
# checkout is needed.
set -euo pipefail
unset $(git rev-parse --local-env-vars)
mkdir -p "${1:?}"
cp -R CMakeLists.txt LICENSE include "$1"
cd "$1"
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
git init --quiet --initial-branch main
git add .
git -c user.name=test -c user.email=test@example.invalid commit --quiet --message razbor
