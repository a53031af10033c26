package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"strconv"

	"cloud.google.com/go/storage"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/util/gcsx"
	"google.golang.org/api/googleapi"
	"google.golang.org/api/iterator"
)

// A gcsStore is Google Cloud Storage, with the credentials that Beam would use.
type gcsStore struct{ client *storage.Client }

func newGCS(ctx context.Context) (objectStore, error) {
	client, err := gcsx.NewClient(ctx, storage.ScopeReadOnly)
	if err != nil {
		// Public buckets need no credentials. Beam's file system has logged the cause.
		if client, err = gcsx.NewUnauthenticatedClient(ctx); err != nil {
			return nil, err
		}
	}
	return gcsStore{client: client}, nil
}

func (s gcsStore) close() { _ = s.client.Close() } // it only read

// explainGCS recognises the answer of a bucket whose requester pays. Only Beam's
// file system knows the project to bill.
func explainGCS(err error) error {
	if response, ok := errors.AsType[*googleapi.Error](err); ok && response.Code == http.StatusBadRequest {
		return fmt.Errorf("%w: %w", errNeedsBeam, err)
	}
	return err
}

func gcsFile(root string, object *storage.ObjectAttrs) File {
	return File{
		Path:    root + object.Name,
		Size:    object.Size,
		Version: strconv.FormatInt(object.Generation, 10),
		Ranged:  object.ContentEncoding != "gzip", // the store unpacks such an object, and ignores ranges
	}
}

func (s gcsStore) stat(ctx context.Context, name string) (File, error) {
	root, bucket, key := splitName(name)
	if key == "" {
		return File{}, fs.ErrNotExist
	}
	object, err := s.client.Bucket(bucket).Object(key).Attrs(ctx)
	if errors.Is(err, storage.ErrObjectNotExist) {
		return File{}, fs.ErrNotExist
	} else if err != nil {
		return File{}, explainGCS(err)
	}
	return gcsFile(root, object), nil
}

func (s gcsStore) glob(ctx context.Context, pattern string, found func(File)) error {
	root, bucket, keys := splitName(pattern)
	wanted, err := compileGCSGlob(keys)
	if err != nil {
		return err
	}
	query := &storage.Query{Projection: storage.ProjectionNoACL}
	query.Prefix, query.Delimiter = listingFor(keys)
	for objects := s.client.Bucket(bucket).Objects(ctx, query); ; {
		switch object, err := objects.Next(); {
		case errors.Is(err, iterator.Done):
			return nil
		case err != nil:
			return explainGCS(err)
		case object.Prefix == "" && wanted.MatchString(object.Name):
			found(gcsFile(root, object))
		}
	}
}

func (s gcsStore) get(ctx context.Context, f File, start, end int64) (io.ReadCloser, error) {
	_, bucket, key := splitName(f.Path)
	generation, err := strconv.ParseInt(f.Version, 10, 64)
	if err != nil {
		return nil, err
	}
	length := end - start
	if length == f.Size {
		length = -1 // so that the client verifies the checksum
	}
	r, err := s.client.Bucket(bucket).Object(key).Generation(generation).NewRangeReader(ctx, start, length)
	if errors.Is(err, storage.ErrObjectNotExist) {
		return nil, errChanged
	} else if err != nil {
		return nil, err
	}
	return r, nil
}
