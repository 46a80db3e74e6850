package kit

import (
	"slices"
	"testing"

	"github.com/glidepath-dc/glidepath/core"
)

func TestOnlyTheWarningWhoseCodeIsOnBoundIsLeftOut(t *testing.T) {
	fit := &core.FitResult{
		Warnings:     []string{"Any words.", "A bound was reached, say these words."},
		WarningCodes: []string{core.WarningOnBound, core.WarningCaution},
	}
	all := append(slices.Clone(fit.Warnings), "Not from the fit.")
	if got := SeriousWarnings(all, fit); !slices.Equal(got, all[1:]) {
		t.Errorf("the serious warnings are %q", got)
	}
}
