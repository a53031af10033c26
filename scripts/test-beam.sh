#!/bin/sh
# Tests the Beam module. Prism's job server listens on every interface, so the
# tests run in a network namespace that has only loopback. Arguments go to go test.
set -eu
cd "$(dirname "$0")/../beam"

# Fetch what the tests build while there is still a network.
go list -deps -test ./... >/dev/null
go list -C .. -deps ./cmd/strand >/dev/null

as_root=
[ "$(id -u)" = 0 ] || as_root=--map-root-user
exec unshare --net $as_root sh -c 'ip link set lo up && exec go test "$@" ./...' sh "$@"
