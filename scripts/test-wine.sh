#!/bin/sh
# Runs the Windows build under Wine: the short tests, then a pass through each
# command. Arguments name the packages to test instead of all, or "none".
#
# It needs Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32.
set -eu
cd "$(dirname "$0")/.."

stage=$(mktemp -d)
export WINEPREFIX="$stage/prefix" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" LC_ALL=C.UTF-8
trap 'wineserver -k || true; rm -rf "$stage"' EXIT
trap 'exit 130' INT TERM
mkdir "$WINEPREFIX"
wineserver -p # or every program would wait for Wine to start again
wineboot --init >/dev/null 2>&1

# Go takes its random numbers from a library that Wine 8 lacks.
x86_64-w64-mingw32-gcc -shared -x c -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" - <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
C

# os.RemoveAll, and so every test's TempDir, deletes in a way that Wine 8 neither
# knows nor refuses as an old Windows would. Go's own tests have a switch for the old way.
cat >"$stage/delete.go" <<'GO'
package testing

import "internal/syscall/windows"

func init() { windows.TestDeleteatFallback = true }
GO
printf '{"Replace": {"%s/src/testing/wine_windows.go": "%s"}}' "$(go env GOROOT)" "$stage/delete.go" >"$stage/overlay.json"

for_windows() { GOOS=windows GOARCH=amd64 CGO_ENABLED=0 go "$@"; }
[ $# -gt 0 ] || set -- ./...
calls_go='^Test(ArchitecturePage|ImportsPointDown|LibraryDependencies)$' # which Wine does not have
# When threads start processes at once, Wine 8 now and then fails with "sendmsg: Bad file descriptor".
[ "$1" = none ] || for_windows test -short -parallel 1 -vet=off -skip "$calls_go" -overlay "$stage/overlay.json" -exec wine "$@"

# Each command must print what the native build prints, and leave the same files.
go build -o "$stage/strand" ./cmd/strand
for_windows build -o "$stage/strand.exe" ./cmd/strand
cp -R samples "$stage/native"
cp -R samples "$stage/windows"
same() {
	echo "strand $1"
	(cd "$stage/native" && { eval "../strand $1" 2>&1 </dev/null || echo "status $?"; }) >"$stage/want"
	(cd "$stage/windows" && set -f && { eval "wine ../strand.exe $1" 2>&1 </dev/null || echo "status $?"; }) | tr '\134' / >"$stage/got"
	if grep 'status 2' "$stage/want"; then return 1; fi
	tr '\134' / <"$stage/want" | diff - "$stage/got"
}
same 'find -n -f keywords.txt *.log *.txt'
same 'find -rci --gitignore timeout .'
same 'find -c "*.log" server.log'
same 'find --json --errors 1 Muller server.log'
same 'find -Eo "[0-9]+ ms" *.log'
same 'compile -i -f keywords.txt -o saved'
same 'find --tally --matcher saved *.log'
same 'index build -o index *.log words.txt'
same 'index locate index timeout'
same 'index build -o index *.log'
same 'index add index *.txt'
same 'index count index -f keywords.txt'
same 'replace -f pairs.tsv *.log'
same 'replace -e timeout --with delay --in-place *.log'
same 'replace -r -g "*.log" -e delay --with wait --in-place'
same 'sort -u -o words.txt *.txt'
same 'lookup -d words.txt --near 2 recieve'
same 'distance --files --script keywords.txt *.tsv'
same 'repeats *.log'
same 'common keywords.txt *.log'
same 'analyze abacaba'
same 'draw trie he she'
diff -r "$stage/native" "$stage/windows"
echo "every command agrees"
