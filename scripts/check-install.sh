#!/bin/sh
# Installs the last commit outside the checkout, in each way that docs/install.md
# gives, and runs the main job from each.
#
# Usage: scripts/check-install.sh [OS/ARCH...]
# The arguments choose the archives to build beside this machine's; the default is all.
set -eu
repo=$(cd "$(dirname "$0")/.." && pwd)
module=github.com/strand/strand
host=$(go env GOHOSTOS)_$(go env GOHOSTARCH)
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM
cd "$scratch"

fail() {
	echo "check-install: $*" >&2
	exit 1
}

# main_job COMMAND SAMPLES
main_job() {
	"$1" find -f "$2/keywords.txt" "$2/server.log" >got
	grep -F -f "$2/keywords.txt" "$2/server.log" | cmp - got || fail "$1 finds other lines than grep"
	echo "ok: $("$1" --version), as $1"
}

git clone -q "file://$repo" clone 2>/dev/null
git -C clone checkout -q -B main "$(git -C "$repo" rev-parse HEAD)"

echo "== go install, in a clone"
GOBIN=$scratch/from-clone CGO_ENABLED=0 go install -C clone -trimpath ./cmd/strand
main_job from-clone/strand clone/samples

echo "== archives"
[ $# -eq 0 ] || set -- "$@" "${host%_*}/${host#*_}"
DIST=$scratch/dist VERSION=check clone/scripts/dist.sh "$@" >archives
mkdir unpacked
while read -r archive; do
	case $archive in
	*.zip) unzip -qo "$archive" -d unpacked && binary=strand.exe ;;
	*) tar -xzf "$archive" -C unpacked && binary=strand ;;
	esac
	folder=$(basename "${archive%.zip}" .tar.gz)
	for file in $binary LICENSE NOTICES man/man1/strand.1 man/man1/strand-find.1 completions/strand.bash completions/_strand; do
		[ -s "unpacked/$folder/$file" ] || fail "$archive lacks $file"
	done
done <archives
main_job "unpacked/strand_check_$host/strand" "unpacked/strand_check_$host/samples"

# From here on, the module comes from the clone's git URL, into a cache of its own.
# The usual cache serves the dependencies, as a proxy.
GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
export GOPROXY GOMODCACHE="$scratch/modules" GOPRIVATE=$module GONOPROXY=$module GOSUMDB=off CGO_ENABLED=0
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$scratch/clone.insteadOf" GIT_CONFIG_VALUE_0="https://$module"
export GIT_ALLOW_PROTOCOL=file

echo "== go install, from a git URL"
GOBIN=$scratch/from-url go install -trimpath $module/cmd/strand@main
main_job from-url/strand clone/samples

echo "== the library, from another module"
mkdir program
cd program
cat >main.go <<EOF
package main

import (
	"fmt"

	"$module/multi"
$(cd ../clone && go list ./... | grep -v -e /internal/ -e /cmd/ -e '/multi$' -e '/keyword$' -e "^$module\$" | sed 's/.*/	_ "&"/')
)

func main() {
	m, err := multi.New([]string{"he", "she", "hers"}, multi.Options{Kind: multi.Overlapping})
	if err != nil {
		panic(err)
	}
	fmt.Println(m.CountString("ushers"))
}
EOF
go mod init example.com/program 2>/dev/null
go get $module/multi@main
go build -mod=mod -trimpath
[ "$(./program)" = 3 ] || fail "the program does not find 3 matches"
linked() { go version -m program | awk '$1 == "dep" { print $2 }' | grep -vx -e $module -e golang.org/x/sys || true; }
[ -z "$(linked)" ] || fail "the library links $(linked)"
printf 'package main\n\nimport _ "%s/keyword"\n' $module >keyword.go
go build -mod=mod -trimpath
[ "$(linked)" = golang.org/x/text ] || fail "keyword links $(linked)"
echo "ok: the library links only golang.org/x/sys, and keyword also golang.org/x/text"
