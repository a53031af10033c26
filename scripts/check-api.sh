#!/bin/sh
# Fails if an exported name has changed in a way that breaks a program written against
# the last release. api/ holds that release's export data, so a shallow clone will do.
# Usage: check-api.sh APIDIFF [-write]. At a release, -write records the new API.
set -eu
cd "$(dirname "$0")/.."
apidiff=$1 api=$PWD/api status=0
export CGO_ENABLED=0
for folder in . beam; do
	module=$(go list -C $folder -m)
	recorded=$api/${module##*/}.export
	if [ "${2-}" = -write ]; then
		(cd $folder && GOFLAGS="${GOFLAGS-} -trimpath" "$apidiff" -m -w "$recorded" "$module")
		continue
	fi
	# apidiff exits with 0 whatever it finds, and lists on standard error the packages that it skips.
	changes=$(cd $folder && "$apidiff" -m -incompatible "$recorded" "$module" 2>&1) || status=1
	if printf '%s' "$changes" | grep -v '^Ignoring internal package'; then
		status=1
	fi
done
exit $status
