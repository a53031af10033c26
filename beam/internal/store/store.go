// Package store lists, reads and writes files wherever a pipeline keeps them.
//
// Beam's file systems for s3:// and gs:// parse a name as a URL, drop the sizes
// that a listing gives, and read only from an object's start. So objects are
// listed and read with the stores' own clients. All else goes through Beam's file
// systems, and so does a scheme for which the program has registered its own.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
	"sync"
)

// A File is a file or an object as it was when it was listed.
type File struct {
	Path    string
	Size    int64
	Version string // changes when the content does; may be empty unless Ranged
	Ranged  bool   // it can be read with Client.OpenRange
}

// An objectStore is a service's own client. Names are whole paths, with the scheme.
type objectStore interface {
	// stat returns fs.ErrNotExist if there is no such object.
	stat(ctx context.Context, name string) (File, error)
	// glob returns path.ErrBadPattern if the pattern is malformed.
	glob(ctx context.Context, pattern string, found func(File)) error
	// get requests the bytes from start to end of f's version.
	get(ctx context.Context, f File, start, end int64) (io.ReadCloser, error)
	close()
}

var (
	errNoMatch = errors.New("no files matching pattern")
	errChanged = errors.New("changed while it was being read")

	// errNeedsBeam says that a bucket needs settings which only Beam's file system has.
	errNeedsBeam = errors.New("the store refused the request")
)

// A Client keeps connections and credentials from one call to the next. The zero
// value is ready, and is safe for any number of goroutines.
type Client struct {
	mu     sync.Mutex
	stores map[string]objectStore // by scheme; nil where Beam's file system serves
}

// Close releases the connections.
func (c *Client) Close() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, objects := range c.stores {
		if objects != nil {
			objects.close()
		}
	}
	c.stores = nil
}

// storeOf returns the client for name's scheme, or nil if Beam's file system serves it.
func (c *Client) storeOf(ctx context.Context, name string) (objectStore, error) {
	scheme, _, found := strings.Cut(name, "://")
	if !found {
		return nil, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	objects, known := c.stores[scheme]
	if known {
		return objects, nil
	}
	// A client outlives the call that made it, and refreshes credentials with this context.
	ctx = context.WithoutCancel(ctx)
	registered, err := newFileSystem(ctx, name)
	if err != nil {
		return nil, err
	}
	registered.release()
	switch registered.builtIn {
	case "s3":
		objects, err = newS3(ctx)
	case "gcs":
		objects, err = newGCS(ctx)
	}
	if err != nil {
		return nil, err
	}
	if c.stores == nil {
		c.stores = map[string]objectStore{}
	}
	c.stores[scheme] = objects
	return objects, nil
}

// Stat describes the file that has exactly this name.
func (c *Client) Stat(ctx context.Context, name string) (File, error) {
	objects, err := c.storeOf(ctx, name)
	if err != nil {
		return File{}, err
	}
	if objects != nil {
		if f, err := objects.stat(ctx, name); !errors.Is(err, errNeedsBeam) {
			return f, err
		}
	}
	return statFile(ctx, name)
}

// Glob calls found with each file that matches the pattern. If none does, the
// pattern is taken as a name, as a shell would take it. An object store gets one
// request for each page of its listing, and none for each object.
func (c *Client) Glob(ctx context.Context, pattern string, found func(File)) error {
	objects, err := c.storeOf(ctx, pattern)
	if err != nil {
		return err
	}
	matched := false
	note := func(f File) {
		matched = true
		found(f)
	}
	if objects != nil && hasWildcard(pattern) {
		err = objects.glob(ctx, pattern, note)
	}
	if objects == nil || !matched && errors.Is(err, errNeedsBeam) {
		err = globFiles(ctx, pattern, note)
	}
	if matched || err != nil && !errors.Is(err, path.ErrBadPattern) {
		return err
	}
	f, statErr := c.Stat(ctx, pattern)
	switch {
	case statErr == nil:
		found(f)
		return nil
	case err != nil:
		return err
	case errors.Is(statErr, fs.ErrNotExist):
		return errNoMatch
	case hasWildcard(pattern):
		return fmt.Errorf("%w, and as a name: %w", errNoMatch, statErr)
	}
	return statErr
}

// Open reads f from its start. The reader of a local file is an io.Seeker too.
func (c *Client) Open(ctx context.Context, f File) (io.ReadCloser, error) {
	if f.Ranged {
		return c.OpenRange(ctx, f, 0, f.Size, nil)
	}
	return openFile(ctx, f.Path)
}

// OpenRange reads the bytes from start to end of a Ranged file. It downloads all
// but those that are held, which must be in order. It takes up a broken download
// where that broke, and fails if the object is no longer the one that was listed.
func (c *Client) OpenRange(ctx context.Context, f File, start, end int64, held []Extent) (io.ReadCloser, error) {
	objects, err := c.storeOf(ctx, f.Path)
	if err != nil {
		return nil, err
	}
	return &rangeReader{ctx: ctx, objects: objects, file: f, next: start, end: end, held: held}, nil
}

// splitName parts scheme://bucket/key, whose root is all but the key. Every
// byte of the key stands for itself.
func splitName(name string) (root, bucket, key string) {
	scheme, rest, _ := strings.Cut(name, "://")
	bucket, key, _ = strings.Cut(rest, "/")
	return scheme + "://" + bucket + "/", bucket, key
}
