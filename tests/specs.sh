#!/bin/sh
# Runs each file of specs in a process of its own, on all processors: specs.sh RUNNER LOGS FILE...
# Prints a line for each file, the whole output of those that fail, and the totals.
runner=$1
logs=$2
shift 2
rm -rf "$logs"
mkdir -p "$logs"

printf '%s\n' "$@" | xargs -n 1 -P "$(nproc 2>/dev/null || echo 2)" sh -c '
  log=$1/$(basename "$2" .lua).log
  if "$0" tests/run.lua "$2" >"$log" 2>&1 </dev/null; then
    echo "$2: $(tail -n 1 "$log")"
  else
    printf "%s: FAILED\n%s\n" "$2" "$(cat "$log")"
    exit 1
  fi' "$runner" "$logs"
status=$?

cat "$logs"/*.log | awk '/^[0-9]+ passed, [0-9]+ failed$/ { passed += $1; failed += $3 }
  END { printf "%d passed, %d failed\n", passed, failed }'
exit $status
