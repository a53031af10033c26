GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := $(CURDIR)/.tools/$(GOLANGCI_LINT_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := $(CURDIR)/.tools/$(APIDIFF_VERSION)/apidiff
MODULES := . asm beam bench
CORPORA ?= $(CURDIR)/bench/corpora
FUZZTIME ?= 1m

.PHONY: build test test-purego test-race test-arm64 test-386 test-wine test-beam test-install lint generate check-generated check-api cross fuzz demo bench dist

build:
	go build ./cmd/strand

test:
	go test ./...

test-purego:
	go test -tags purego ./...

test-race:
	go test -race -short -timeout 30m ./...

# Needs qemu-user. These are the packages that have arm64 assembly, or use some.
test-arm64:
	GOARCH=arm64 go test -short -exec qemu-aarch64 ./search ./multi/... ./strsort ./suffix/... ./internal/prefetch

# An amd64 Linux machine runs these as they are.
test-386:
	GOARCH=386 go test -short ./...

# Needs wine, wine64 and gcc-mingw-w64-x86-64-win32.
test-wine:
	scripts/test-wine.sh

# Needs unshare and ip, for a network with only loopback, and SeaweedFS for the S3 tests.
test-beam:
	scripts/test-beam.sh

test-install:
	scripts/check-install.sh

$(GOLANGCI_LINT):
	GOBIN=$(dir $@) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

$(APIDIFF):
	GOBIN=$(dir $@) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

# Beam takes minutes to compile, so every target builds it the same way: without cgo.
# The last two lines reach the files that build tags hide; cpeers needs the C peers' headers.
lint: $(GOLANGCI_LINT)
	set -e; for module in $(MODULES); do (cd $$module && export CGO_ENABLED=0 && go mod tidy -diff && go build -o /dev/null ./... && go vet ./... && $(GOLANGCI_LINT) run); done
	$(GOLANGCI_LINT) run --build-tags purego && GOARCH=arm64 $(GOLANGCI_LINT) run && GOOS=windows $(GOLANGCI_LINT) run
	cd bench && go vet -tags cpeers . && $(GOLANGCI_LINT) run --build-tags cpeers

generate:
	go generate -C asm ./...

check-generated: generate
	git diff --exit-code -- '*_amd64.s' '*_amd64.go'

check-api: $(APIDIFF)
	scripts/check-api.sh $(APIDIFF)

cross:
	set -e; for target in linux/arm64 linux/386 windows/amd64 darwin/amd64 darwin/arm64; do \
		export GOOS=$${target%/*} GOARCH=$${target#*/} CGO_ENABLED=0; go build ./...; go vet ./...; done
	GOOS=js GOARCH=wasm go build $$(go list ./... | grep -v -e /cmd/ -e /internal/)

fuzz:
	scripts/fuzz.sh $(FUZZTIME)

demo: build
	bash bench/corpora.sh $(CORPORA)
	./strand find -c -f $(CORPORA)/patterns-10000.txt $(CORPORA)/english.txt

# ARGS names suites and flags, as in: make bench ARGS='-write multi search'
bench:
	go run -C bench -tags cpeers . -corpora $(CORPORA) $(ARGS)

dist:
	scripts/dist.sh
