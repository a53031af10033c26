#!/bin/sh
# Runs each fuzz target in turn, and stops at the first that fails.
#
# Usage: scripts/fuzz.sh TIME [PACKAGE...]
# TIME is for each target, as go test's -fuzztime takes it.
set -eu
cd "$(dirname "$0")/.."
time=${1:?usage: fuzz.sh TIME [PACKAGE...]}
shift
[ $# -gt 0 ] || set -- ./...

for package in $(go list "$@"); do
	names=$(go test -list '^Fuzz' "$package")
	for target in $(echo "$names" | grep '^Fuzz' || true); do
		echo "== $package $target"
		# By default nearly all the time goes into shrinking inputs that do not fail.
		if ! log=$(go test -run '^$' -fuzz "^$target\$" -fuzztime "$time" -fuzzminimizetime 10x "$package" 2>&1); then
			echo "$log" | grep -v '^fuzz: '
			echo "$log" | grep -qx ' *context deadline exceeded' || exit 1
			echo "No input failed: Go took its own deadline for a failure (go.dev/issue/75804)."
		fi
		echo "$log" | grep '^fuzz: ' | tail -n 1
	done
done
