// Package interrupt cleans up when a signal ends the command.
package interrupt

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/strand/strand/internal/atomicfile"
)

// RemoveTemporaries makes an interrupt, a hang-up or a request to terminate
// remove every temporary file before it ends the process. It costs nothing until
// there is such a file.
func RemoveTemporaries() { atomicfile.BeforeFirstName(watch) }

func watch() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		s := <-signals
		atomicfile.Abandon()
		// Die of the signal itself, so that a calling shell stops too.
		signal.Stop(signals)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second)
		}
		const interrupted = 130
		os.Exit(interrupted)
	}()
}
