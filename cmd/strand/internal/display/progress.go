package display

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// Progress starts a bar on a terminal, which show moves to a number of bytes and
// stop erases. Both are safe for concurrent use. A total of -1 is not known.
//
// The usual library for this links an HTTP server, which would slow the start of every command.
func Progress(terminal io.Writer, label string, total int64) (show func(done int64), stop func()) {
	const pause = 100 * time.Millisecond
	var mu sync.Mutex
	began, drawn := time.Now(), time.Time{}
	columns := 0 // that the bar has written over
	draw := func(text string) {
		columns = max(columns, len(text))
		_, _ = fmt.Fprintf(terminal, "\r%-*s\r", columns, text) // a bar that cannot be drawn harms nothing
	}
	show = func(done int64) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(drawn) < pause {
			return
		}
		drawn = time.Now()
		draw(label + " " + describeProgress(done, total, drawn.Sub(began)))
	}
	stop = func() {
		mu.Lock()
		defer mu.Unlock()
		if columns > 0 {
			draw("")
		}
	}
	return show, stop
}

func describeProgress(done, total int64, spent time.Duration) string {
	const width = 30
	if total <= 0 {
		return fmt.Sprintf("%d MB", done/1e6)
	}
	share := min(float64(done)/float64(total), 1)
	text := fmt.Sprintf("%3.0f%% [%-*s] %d of %d MB", 100*share, width, strings.Repeat("=", int(share*width)), done/1e6, total/1e6)
	if spent > time.Second && share > 0.01 {
		text += fmt.Sprintf(", %v left", time.Duration(float64(spent)*(1-share)/share).Round(time.Second))
	}
	return text
}
