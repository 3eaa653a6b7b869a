# Builds a consumer that fetches razbor from a git URL.
set -euo pipefail
scratch=${1:?}/work
rm -rf "$scratch"

# A repository of its own, so that uncommitted changes are tested and no checkout is needed.
unset $(git rev-parse --local-env-vars)
mkdir -p "$scratch/repository"
cp -R CMakeLists.txt LICENSE include "$scratch/repository"
(
  cd "$scratch/repository"
  export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
  git init --quiet --initial-branch main
  git add .
  git -c user.name=test -c user.email=test@example.invalid commit --quiet --message razbor
)

cmake -S tests/package/consumer -B "$scratch/consumer" -DREPOSITORY="file://$scratch/repository"
cmake --build "$scratch/consumer"
"$scratch/consumer/consumer"
