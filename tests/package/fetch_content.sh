# Builds a consumer that fetches razbor from a git URL.
set -euo pipefail
scratch=${1:?}/work
rm -rf "$scratch"

unset $(git rev-parse --local-env-vars)
bash tests/tools/make_repository.sh "$scratch/repository"
cmake -S tests/package/consumer -B "$scratch/consumer" -DREPOSITORY="file://$scratch/repository"
cmake --build "$scratch/consumer"
"$scratch/consumer/consumer"
