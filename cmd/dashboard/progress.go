package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progressBar shows a study's progress. It appears only on a terminal, and only once the study has run for a moment.
type progressBar struct {
	terminal io.Writer
	label    string
	started  time.Time
	bar      *progressbar.ProgressBar
}

func newProgressBar(output io.Writer, label string) *progressBar {
	p := &progressBar{label: label, started: time.Now()}
	if file, ok := output.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.terminal = file
	}
	return p
}

func (p *progressBar) report(done, total int) {
	if p.terminal == nil || time.Since(p.started) < 300*time.Millisecond {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(1000, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetDescription(p.label),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetPredictTime(false))
	}
	// Stop just short of full, because a full bar is never redrawn and the study may have another stage.
	_ = p.bar.Set(999 * done / max(total, 1))
}

func (p *progressBar) clear() {
	if p.bar != nil {
		_ = p.bar.Clear() // A failure to draw must not fail the study.
	}
}
