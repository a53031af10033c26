#!/bin/sh
# Tests the Beam module. Prism's job server listens on every interface, so the
# tests run in a network namespace that has only loopback. SeaweedFS serves S3 there.
# Arguments go to go test.
set -eu
script=$(realpath "$0")
root=$(dirname "$(dirname "$script")")
cd "$root/beam"

# A worker must be a static binary. Building the tests the same way compiles Beam once.
export CGO_ENABLED=0

if [ "${1-}" != --isolated ]; then
	# Fetch what the tests build while there is still a network.
	go list -deps -test ./... >/dev/null
	go list -C .. -deps ./cmd/strand >/dev/null
	go build ./... # now, so that the server does not idle through it

	as_root=
	[ "$(id -u)" = 0 ] || as_root=--map-root-user
	exec unshare --net $as_root "$script" --isolated "$@"
fi
shift
ip link set lo up

# The SDK sees made-up credentials, none of the user's settings, and no instance metadata.
for name in $(env | sed -n 's/^\(AWS_[A-Z0-9_]*\)=.*/\1/p'); do unset "$name"; done
export AWS_ACCESS_KEY_ID=strand-test AWS_SECRET_ACCESS_KEY=not-a-secret AWS_REGION=us-east-1
export AWS_CONFIG_FILE=/dev/null AWS_SHARED_CREDENTIALS_FILE=/dev/null AWS_EC2_METADATA_DISABLED=true

scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill -KILL "$server" || true; wait; rm -rf "$scratch"' EXIT
trap 'exit 130' HUP INT TERM

if weed=$(PATH=$root/.tools/seaweedfs/bin:$PATH command -v weed); then
	cat >"$scratch/s3.json" <<-END
		{"identities": [{"name": "test", "actions": ["Admin", "Read", "Write", "List"],
		  "credentials": [{"accessKey": "$AWS_ACCESS_KEY_ID", "secretKey": "$AWS_SECRET_ACCESS_KEY"}]}]}
	END
	(cd "$scratch" && exec "$weed" -logdir=. server -dir=. -ip=127.0.0.1 -ip.bind=127.0.0.1 \
		-master.telemetry=false -master.peers=none -master.volumeSizeLimitMB=256 -volume.max=32 -volume.minFreeSpace=0 \
		-filer.localSocket="$scratch/filer.sock" -filer.saveToFilerLimit=1024 \
		-s3 -s3.port=8333 -s3.port.iceberg=0 -s3.localSocket="$scratch/s3.sock" -s3.config=s3.json) >"$scratch/log" 2>&1 &
	server=$!
	export STRAND_TEST_S3=http://127.0.0.1:8333 STRAND_TEST_S3_LOG="$scratch/log"
else
	echo "SeaweedFS is missing, so the S3 tests cannot run. To install it:" >&2
	echo "  micromamba create -y -p $root/.tools/seaweedfs -c conda-forge seaweedfs" >&2
	[ "${CI-}" != true ] || exit 1
fi

# make lint vets this module, which takes long.
go test -count=1 -vet=off "$@" ./...
