#!/bin/sh
# Builds release archives and their checksums.
#
# Usage: scripts/dist.sh [OS/ARCH...]
# DIST names the folder (default dist) and VERSION the version (default from git).
set -eu
cd "$(dirname "$0")/.."

[ $# -gt 0 ] || set -- linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
version=${VERSION:-$(git describe --tags --always --dirty 2>/dev/null || echo devel)}
mkdir -p "${DIST:-dist}"
dist=$(cd "${DIST:-dist}" && pwd)
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
trap 'exit 130' INT TERM

go run ./cmd/strand/internal/manual "$stage/shared" "$version"
cp -R LICENSE README.md docs samples "$stage/shared"

# The licences of the modules in the binary ask to travel with it.
notices() {
	echo "== Go =="
	cat "$(go env GOROOT)/LICENSE" 2>/dev/null || echo "See https://go.dev/LICENSE"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/strand | sort -u |
		while read -r module folder; do
			printf '\n== %s ==\n' "$module"
			cat "$folder"/LICEN[CS]E*
		done
}

for target; do
	export GOOS="${target%/*}" GOARCH="${target#*/}" CGO_ENABLED=0
	name=strand_${version}_${GOOS}_$GOARCH
	cp -R "$stage/shared" "$stage/$name"
	notices >"$stage/$name/NOTICES"
	go build -trimpath -o "$stage/$name/" \
		-ldflags "-s -w -X github.com/strand/strand/cmd/strand/internal/cli.version=$version" ./cmd/strand
	if [ "$GOOS" = windows ]; then
		archive=$name.zip
		(cd "$stage" && zip -qr "$archive" "$name")
	else
		archive=$name.tar.gz
		tar -C "$stage" -czf "$stage/$archive" "$name"
	fi
	mv "$stage/$archive" "$dist"
	echo "$dist/$archive"
done

cd "$dist"
checksum="shasum -a 256"
command -v sha256sum >/dev/null && checksum=sha256sum
$checksum "strand_${version}"_* >SHA256SUMS
