# shellcheck shell=bash
# Shared by the steps. COVLDA_DATA names the folder of real data sets; tests that need them skip,
# and say so, when it does not exist.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

data=${COVLDA_DATA:-../shared/data}
if [ -d "$data" ]; then data=$(cd "$data" && pwd); else data=; fi
maven() { mvn -B --no-transfer-progress -Dcovlda.strict=true "-Dcovlda.data=$data" "$@"; }

fail() {
  echo "FAILED: $*" >&2
  exit 1
}
