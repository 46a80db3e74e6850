package volatility

import (
	"crypto/sha256"
	"encoding/json"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
	"github.com/glidepath-dc/glidepath/web/internal/pages/kit"
)

// A result holds a few numbers an observation, so these keep the memory to some tens of megabytes.
const rememberedStudies, rememberedObservations = 4, 100_000

// volatilityMemory keeps the last results, since every tab shows the same fitted grid. Views must not change them.
type volatilityMemory struct {
	results *lru.Cache[[sha256.Size]byte, *core.VolatilityResult]
}

func newVolatilityMemory() volatilityMemory {
	results, _ := lru.New[[sha256.Size]byte, *core.VolatilityResult](rememberedStudies) // fails only on a size below 1
	return volatilityMemory{results: results}
}

// study is core.Volatility, remembered by the request and by the contents of the data set, which may be replaced.
func (m volatilityMemory) study(run *page.Run, request core.VolatilityRequest) (result *core.VolatilityResult, err error) {
	var saved *core.Dataset
	if name := request.Series.Dataset; !kit.IsBuiltIn(name) && run.Env.FindDataset != nil {
		if saved, err = run.Env.FindDataset(run.Context, name); err != nil {
			return nil, err
		}
	}
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode([]any{request, saved}); err != nil {
		return nil, err
	}
	key := [sha256.Size]byte(hash.Sum(nil))
	if result, found := m.results.Get(key); found {
		return result, nil
	}
	if result, err = core.Volatility(run.Context, request, run.Env); err == nil && result.N <= rememberedObservations {
		m.results.Add(key, result)
	}
	return result, err
}
