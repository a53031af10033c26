module github.com/strand/strand/bench

go 1.26.0

require (
	github.com/BobuSumisu/aho-corasick v1.0.3
	github.com/agnivade/levenshtein v1.2.2
	github.com/armon/go-radix v1.0.0
	github.com/blevesearch/vellum v1.2.1
	github.com/chmduquesne/rollinghash v4.0.0+incompatible
	github.com/coregx/ahocorasick v0.3.1
	github.com/petar-dambovaliev/aho-corasick v0.0.0-20250424160509-463d218d4745
	github.com/strand/strand v0.0.0
	github.com/twotwotwo/sorts v0.0.0-20160814051341-bf5c1f2b8553
	github.com/wasilibs/go-re2 v1.13.0
	golang.org/x/text v0.44.0
)

require (
	github.com/bits-and-blooms/bitset v1.24.2 // indirect
	github.com/blevesearch/mmap-go v1.2.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
)

replace github.com/strand/strand => ../
