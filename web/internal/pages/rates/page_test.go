package rates

import (
	"testing"

	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func TestThePapersPresetFindsTheUsersYields(t *testing.T) {
	pagetest.WantAll(t, pagetest.ResultsText(t, Page(), pagetest.SharedDataset(t, "dgs10", "rate", "percent"), 1, nil), "daily changes (EGARCH)", "They agree")
}
