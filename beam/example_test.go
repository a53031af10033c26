package strandbeam_test

import (
	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/textio"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/x/debug"

	strandbeam "github.com/strand/strand/beam"
)

func ExampleFind() {
	_, s := beam.NewPipelineWithRoot()
	matches := strandbeam.Find(s, "blocklist.strand", beam.Create(s, "corpus/*.txt"), strandbeam.Options{})
	debug.Print(s, strandbeam.Tally(s, matches))
}

func ExampleDrop() {
	_, s := beam.NewPipelineWithRoot()
	clean := strandbeam.Drop(s, "blocklist.strand", textio.Read(s, "corpus/*.txt"))
	textio.Write(s, "clean.txt", strandbeam.Redact(s, "names.strand", clean, "[name]"))
}
