// Package input is the one reader behind every command. It turns files as
// people save them into UTF-8 text: it unpacks gzip, zstd, xz and bzip2, honours
// byte-order marks, decodes other encodings, knows CRLF, and keeps the limits.
// Options.Raw turns all but the limits off.
//
// Open gives a stream, to be read as bytes, by line or in blocks of lines;
// ReadFile gives a whole text; ReadList gives patterns, pairs or a dictionary.
// Every error names its file.
package input

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/strand/strand/internal/wellformed"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Options says how files are read. The zero value is the commands' default.
type Options struct {
	Raw      bool        // bytes as they are: no unpacking, marks, decoding or CRLF
	Encoding Encoding    // of files that have no mark and are not UTF-8
	MaxLine  int         // bytes in a line; 0 means DefaultMaxLine
	NULEnds  bool        // lines end in a zero byte, and LF and CR are data
	KeepCR   bool        // a CR before an LF is data
	Warn     func(error) // if set, hears of a file that is probably being misread
	AnyEnds  bool        // the caller copes with lines that end in CR alone, so Warn does not hear of them
	List     ListOptions

	// Memory, if set, returns the bytes that the process can have, which may lower
	// the limits. Small plain files are read without a call to it.
	Memory func() int64
}

// A Reader reads the text of one file. Line ends pass through Read unchanged.
type Reader struct {
	name     string
	opts     Options
	file     *os.File    // nil unless the Reader opened it
	info     fs.FileInfo // nil unless the source is a file
	packing  Compression
	mark     []byte
	decoder  *decoder // nil if the text is the stored bytes
	stored   *peeker  // what follows the mark, unpacked
	text     io.Reader
	unpacker decompressor // nil unless the file is packed
	unread   *PackedError // set if the text is in a packed format that is not read
	partial  []byte       // read by Block, but after its last line end
	err      error        // what ended Block's reading

	ifNotUTF8 error  // the warning that ExpectUTF8 asked for, until it is given
	cutShort  []byte // the start of a character that the last Read ended in
	toldLoss  bool   // Warn has heard that the decoder met invalid bytes
	sawCR     bool   // with no LF or NUL so far
	endsKnown bool   // the text is past being taken for lines that end in CR

	watchNUL bool
	binary   bool
}

// ErrIsOutput refuses a file that would grow as fast as it is read.
var ErrIsOutput = errors.New("input file is also the output")

// Name returns what messages and output call the file at path.
func Name(path string) string {
	if path == Stdin {
		return "(standard input)"
	}
	return path
}

// Open opens the file at path, or standard input if path is Stdin.
func Open(path string, opts Options) (*Reader, error) {
	file := os.Stdin
	if path != Stdin {
		var err error
		if file, err = openFile(path); err != nil {
			return nil, err
		}
	}
	r := &Reader{name: Name(path), opts: opts}
	if path != Stdin {
		r.file = file
	}
	var err error
	r.info, err = file.Stat()
	switch {
	case err != nil:
	case r.info.IsDir():
		err = syscall.EISDIR
	default:
		err = r.start(file)
	}
	if err != nil {
		r.Close()
		return nil, r.named(err)
	}
	return r, nil
}

// NewReader reads src as a file called name. Closing the Reader leaves src open.
func NewReader(src io.Reader, name string, opts Options) (*Reader, error) {
	r := &Reader{name: name, opts: opts}
	if err := r.start(src); err != nil {
		r.Close()
		return nil, r.named(err)
	}
	return r, nil
}

// start looks at the first bytes of src and stacks up the readers they call for.
func (r *Reader) start(src io.Reader) error {
	r.stored = &peeker{src: src}
	r.text = r.stored
	if r.opts.Raw {
		return nil
	}
	if err := r.unpack(); err != nil {
		return err
	}
	r.chooseDecoder()
	if r.text = r.stored; r.decoder != nil {
		r.text = transform.NewReader(r.stored, r.decoder)
	}
	return nil
}

// Name returns what messages and output call the file.
func (r *Reader) Name() string { return r.name }

// Stat describes the file as it was when Open opened it.
func (r *Reader) Stat() fs.FileInfo { return r.info }

// Size returns the length of the text, if it is known without reading it.
func (r *Reader) Size() (size int64, known bool) {
	if r.info == nil || !r.info.Mode().IsRegular() || !r.Plain() {
		return 0, false
	}
	return max(0, r.info.Size()-r.Start()), true
}

// Plain reports whether the text is the file's own bytes, from Start on.
func (r *Reader) Plain() bool { return r.packing == Uncompressed && r.decoder == nil }

// Start returns the offset that commands report for the first byte of the text.
// A UTF-8 mark is counted, so that offsets in UTF-8 files are places in the file.
func (r *Reader) Start() int64 {
	if r.decoder != nil {
		return 0
	}
	return int64(len(r.mark))
}

// Head returns the first bytes of the file as far as Open has seen them, unpacked
// and without a mark. It is empty for a raw file, and valid until r is read.
func (r *Reader) Head() []byte { return r.stored.head }

// Compression returns how the file is packed.
func (r *Reader) Compression() Compression { return r.packing }

// Read reads the text. It must not be mixed with Block or Lines.
func (r *Reader) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if !r.endsKnown && r.opts.Warn != nil {
		r.watchLineEnds(p[:n], errors.Is(err, io.EOF))
	}
	if r.watchNUL && !r.binary {
		r.binary = bytes.IndexByte(p[:n], 0) >= 0
	}
	if r.ifNotUTF8 != nil && !r.continuesUTF8(p[:n], errors.Is(err, io.EOF)) {
		r.warn(r.ifNotUTF8)
		r.ifNotUTF8 = nil
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = r.named(err)
	} else if r.opts.Warn != nil && !r.toldLoss && r.decoder.loss() != nil {
		r.warn(r.decoder.loss())
		r.toldLoss = true
	}
	return n, err
}

// warn tells Options.Warn of a doubt about the file.
func (r *Reader) warn(err error) {
	if r.opts.Warn != nil {
		r.opts.Warn(r.named(err))
	}
}

// ErrEndsInCR is the warning about a text that has a CR and no LF.
var ErrEndsInCR = errors.New(`its lines end in CR alone, so they are read as one; ` +
	`convert them (tr '\r' '\n') or take its bytes as they are (--raw)`)

func (r *Reader) watchLineEnds(more []byte, last bool) {
	r.endsKnown = r.opts.Raw || r.opts.NULEnds || r.opts.AnyEnds ||
		bytes.IndexByte(more, '\n') >= 0 || bytes.IndexByte(more, 0) >= 0
	r.sawCR = !r.endsKnown && (r.sawCR || bytes.IndexByte(more, '\r') >= 0)
	if last && r.sawCR {
		r.warn(ErrEndsInCR)
		r.endsKnown = true
	}
}

// ExpectUTF8 has Options.Warn hear the warning if the text proves not to be UTF-8.
func (r *Reader) ExpectUTF8(warning error) {
	if !r.opts.Raw && r.opts.Warn != nil && r.unread == nil {
		r.ifNotUTF8 = warning
	}
}

// continuesUTF8 reports whether the text is still UTF-8 with more added to it.
func (r *Reader) continuesUTF8(more []byte, last bool) bool {
	for len(r.cutShort) > 0 && len(more) > 0 && !utf8.FullRune(r.cutShort) {
		r.cutShort, more = append(r.cutShort, more[0]), more[1:]
	}
	if len(r.cutShort) > 0 && !utf8.FullRune(r.cutShort) {
		return !last
	}
	whole := wholeCharacters(more)
	valid := utf8.Valid(r.cutShort) && wellformed.UTF8(whole)
	r.cutShort = append(r.cutShort[:0], more[len(whole):]...)
	return valid && (!last || len(r.cutShort) == 0)
}

// CheckUnchanged returns an error if the file was written to since Open opened it.
func (r *Reader) CheckUnchanged() error {
	now, err := r.file.Stat()
	if err == nil && (now.Size() != r.info.Size() || !now.ModTime().Equal(r.info.ModTime())) {
		err = errors.New("changed while it was being read")
	}
	if err != nil {
		return r.named(err)
	}
	return nil
}

// Close releases the file. It may be called again.
func (r *Reader) Close() {
	if r.unpacker != nil {
		r.unpacker.release()
		r.unpacker = nil
	}
	if r.file != nil {
		_ = r.file.Close() // it was only read
	}
}

func (r *Reader) named(err error) error { return FileError(r.name, err) }

// FileError returns err as a complaint about the file called name.
func FileError(name string, err error) error {
	return &fs.PathError{Op: "read", Path: name, Err: Cause(err)}
}

// Cause strips the operation and the path from err.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

// A peeker shows the first bytes of a stream before they are read.
type peeker struct {
	src  io.Reader
	head []byte
	err  error // of src, due once head is used up
}

// headSize is the most that is examined to tell what a file is.
const headSize = 1024

// fill reads until the head is no proper prefix of any signature. It waits no
// longer than that, so a short first line on a slow pipe is not held back.
func (p *peeker) fill(signatures ...string) {
	undecided := func() bool {
		for _, s := range signatures {
			if len(p.head) < len(s) && bytes.HasPrefix([]byte(s), p.head) {
				return true
			}
		}
		return false
	}
	for more := true; more && undecided(); {
		more = p.more()
	}
}

// more reads once more into the head, and reports false if there is no more.
func (p *peeker) more() bool {
	if p.head == nil {
		p.head = make([]byte, 0, headSize)
	}
	if p.err != nil {
		return false
	}
	var n int
	n, p.err = p.src.Read(p.head[len(p.head):cap(p.head)])
	p.head = p.head[:len(p.head)+n]
	return true
}

func (p *peeker) startsWith(signature string) bool { return bytes.HasPrefix(p.head, []byte(signature)) }

func (p *peeker) Read(dst []byte) (int, error) {
	if len(p.head) > 0 {
		n := copy(dst, p.head)
		p.head = p.head[n:]
		return n, nil
	}
	if p.err != nil {
		return 0, p.err
	}
	return p.src.Read(dst)
}
