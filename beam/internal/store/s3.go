package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"

	"github.com/strand/strand/beam/internal/ahead"
)

// An s3Store is Amazon S3, or a server that speaks its protocol. It takes its
// settings from the same places as Beam's file system does.
type s3Store struct{ client *s3.Client }

func newS3(ctx context.Context) (objectStore, error) {
	pooled := awshttp.NewBuildableClient().WithTransportOptions(func(t *http.Transport) { t.MaxIdleConnsPerHost = ahead.Width })
	settings, err := config.LoadDefaultConfig(ctx, config.WithHTTPClient(pooled))
	if err != nil {
		return nil, err
	}
	// A range has no checksum, which the SDK would log for every request.
	quiet := func(o *s3.Options) { o.DisableLogOutputChecksumValidationSkipped = true }
	return s3Store{client: s3.NewFromConfig(settings, quiet)}, nil
}

// close has nothing to do, since idle connections time out.
func (s3Store) close() {}

func s3Status(err error) int {
	if response, ok := errors.AsType[*awshttp.ResponseError](err); ok {
		return response.HTTPStatusCode()
	}
	return 0
}

func (s s3Store) stat(ctx context.Context, name string) (File, error) {
	_, bucket, key := splitName(name)
	if key == "" {
		return File{}, fs.ErrNotExist
	}
	head, err := s.client.HeadObject(ctx, &s3.HeadObjectInput{Bucket: &bucket, Key: &key})
	if s3Status(err) == http.StatusNotFound {
		return File{}, fs.ErrNotExist
	} else if err != nil {
		return File{}, err
	}
	return s3File(name, head.ContentLength, head.ETag)
}

func s3File(name string, size *int64, tag *string) (File, error) {
	if size == nil {
		return File{}, fmt.Errorf("the server gave no size for %s", name)
	}
	return File{Path: name, Size: *size, Version: aws.ToString(tag), Ranged: true}, nil
}

func (s s3Store) glob(ctx context.Context, pattern string, found func(File)) error {
	root, bucket, keys := splitName(pattern)
	if _, err := path.Match(keys, ""); err != nil {
		return err
	}
	prefix, delimiter := listingFor(keys)
	// XML cannot carry every key as it is.
	request := &s3.ListObjectsV2Input{Bucket: &bucket, Prefix: &prefix, EncodingType: types.EncodingTypeUrl}
	if delimiter != "" {
		request.Delimiter = &delimiter
	}
	for {
		page, err := s.client.ListObjectsV2(ctx, request)
		if err != nil {
			return err
		}
		// The SDK takes an empty answer for a last page with no objects.
		if page.IsTruncated == nil || *page.IsTruncated && aws.ToString(page.NextContinuationToken) == "" {
			return errors.New("the server's listing is cut off")
		}
		for _, object := range page.Contents {
			key := aws.ToString(object.Key)
			if page.EncodingType == types.EncodingTypeUrl {
				if key, err = url.QueryUnescape(key); err != nil {
					return err
				}
			}
			if matches, _ := path.Match(keys, key); matches {
				f, err := s3File(root+key, object.Size, object.ETag)
				if err != nil {
					return err
				}
				found(f)
			}
		}
		if !*page.IsTruncated {
			return nil
		}
		request.ContinuationToken = page.NextContinuationToken
	}
}

func (s s3Store) get(ctx context.Context, f File, start, end int64) (io.ReadCloser, error) {
	_, bucket, key := splitName(f.Path)
	request := &s3.GetObjectInput{Bucket: &bucket, Key: &key}
	if f.Version != "" {
		request.IfMatch = &f.Version
	}
	// A whole object is asked for as such, so that the SDK verifies its checksum.
	span := fmt.Sprintf("%d-%d", start, end-1)
	if end-start < f.Size {
		request.Range = aws.String("bytes=" + span)
	}
	response, err := s.client.GetObject(ctx, request)
	if s3Status(err) == http.StatusPreconditionFailed {
		return nil, errChanged
	} else if err != nil {
		return nil, err
	}
	if got := aws.ToString(response.ContentRange); request.Range != nil && !strings.HasPrefix(got, "bytes "+span+"/") {
		_ = response.Body.Close() // it was not read
		return nil, fmt.Errorf("asked for bytes %s, the server sent the range %q", span, got)
	}
	return response.Body, nil
}
