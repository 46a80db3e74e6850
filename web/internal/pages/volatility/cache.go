package volatility

import (
	"crypto/sha256"
	"encoding/json"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/glidepath-dc/glidepath/core"
	"github.com/glidepath-dc/glidepath/web/internal/page"
)

// A result holds a few numbers for each observation, so these limits keep the cache to some tens of megabytes.
const cachedStudies, maxCachedObservations = 4, 100_000

// resultCache keeps the latest results, since every tab shows the same fitted models. Views must not change them.
type resultCache struct {
	results *lru.Cache[[sha256.Size]byte, *core.VolatilityResult]
}

func newResultCache() resultCache {
	results, _ := lru.New[[sha256.Size]byte, *core.VolatilityResult](cachedStudies) // fails only on a size below 1
	return resultCache{results: results}
}

// run returns the result of core.Volatility, from the cache if it can. The key includes the contents of the data set,
// because a user may replace those without changing its name.
func (c resultCache) run(run *page.Run, request core.VolatilityRequest) (result *core.VolatilityResult, err error) {
	var saved *core.Dataset
	if name := request.Series.Dataset; run.Env.FindDataset != nil {
		if saved, err = run.Env.FindDataset(run.Context, name); err != nil {
			return nil, err
		}
	}
	hash := sha256.New()
	if err := json.NewEncoder(hash).Encode([]any{request, saved}); err != nil {
		return nil, err
	}
	key := [sha256.Size]byte(hash.Sum(nil))
	if result, found := c.results.Get(key); found {
		return result, nil
	}
	if result, err = core.Volatility(run.Context, request, run.Env); err == nil && result.N <= maxCachedObservations {
		c.results.Add(key, result)
	}
	return result, err
}
