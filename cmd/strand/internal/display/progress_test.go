package display

import (
	"strings"
	"testing"
	"time"
)

func TestProgressDrawsAndErases(t *testing.T) {
	var terminal strings.Builder
	show, stop := Progress(&terminal, "indexing", 8e6)
	if stop(); terminal.Len() > 0 {
		t.Errorf("erased a bar that was never drawn: %q", terminal.String())
	}
	show(4e6)
	stop()
	bar := "indexing  50% [===============               ] 4 of 8 MB"
	if got := terminal.String(); !strings.HasPrefix(got, "\r"+bar) || !strings.HasSuffix(got, strings.Repeat(" ", len(bar))+"\r") {
		t.Errorf("got %q", got)
	}
}

func TestDescribeProgress(t *testing.T) {
	if got := describeProgress(2e6, 8e6, 10*time.Second); !strings.HasSuffix(got, "2 of 8 MB, 30s left") {
		t.Errorf("got %q", got)
	}
	if got := describeProgress(2e6, -1, time.Minute); got != "2 MB" {
		t.Errorf("with no total, got %q", got)
	}
}
