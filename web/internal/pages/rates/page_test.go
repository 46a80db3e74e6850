package rates

import (
	"testing"

	"github.com/glidepath-dc/glidepath/web/internal/pages/pagetest"
)

func TestThePapersPresetFindsTheUsersYields(t *testing.T) {
	yields := pagetest.SharedDataset(t, "dgs10", "rate", "percent")
	pagetest.WantAll(t, pagetest.ResultsText(t, Page(), yields, 1, nil), "daily changes (EGARCH)", "They agree")
}
