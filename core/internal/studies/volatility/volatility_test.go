package volatility

import (
	"testing"

	"github.com/glidepath-dc/glidepath/core/study"
)

func TestFailedFitsComeLastWithoutARank(t *testing.T) {
	models := []study.RankedModel{
		{Parameters: 0, Failure: "no fit"},
		{Parameters: 1, Failure: "no convergence", Fit: &study.FitResult{AIC: -9, BIC: -9}},
		{Parameters: 2, Fit: &study.FitResult{AIC: 1, BIC: 4}},
		{Parameters: 3, Fit: &study.FitResult{AIC: 2, BIC: 3}},
	}
	rankModels(models, false)
	if m := models; m[0].Parameters != 3 || *m[0].AICRank != 2 || m[2].Parameters != 1 || m[2].BICRank != nil || m[3].AICRank != nil {
		t.Errorf("got %+v", models)
	}
}
