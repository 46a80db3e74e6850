package allocation

import (
	"cmp"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/covariance"
)

// HierarchicalRiskParity returns the weights of López de Prado (2016). It lists the assets so that similar ones are neighbours,
// halves the list again and again, and divides each weight between the halves in inverse proportion to their variances. Every
// variance must be above zero.
func HierarchicalRiskParity(c covariance.Matrix) []float64 {
	weights := make([]float64, len(c))
	var divide func(assets []int, weight float64)
	divide = func(assets []int, weight float64) {
		if len(assets) == 1 {
			weights[assets[0]] = weight
			return
		}
		first, second := assets[:len(assets)/2], assets[len(assets)/2:]
		firstVariance, secondVariance, share := clusterVariance(c, first), clusterVariance(c, second), 0.5
		if total := firstVariance + secondVariance; total > 0 {
			share = secondVariance / total
		}
		divide(first, weight*share)
		divide(second, weight*(1-share))
	}
	divide(singleLinkageOrder(c), 1)
	return weights
}

// clusterVariance is the variance of some assets when they are weighted by their inverse variances.
func clusterVariance(c covariance.Matrix, assets []int) float64 {
	weights := make([]float64, len(c))
	for _, i := range assets {
		weights[i] = 1 / c[i][i]
	}
	return c.Variance(normalize(weights))
}

// singleLinkageOrder lists the leaves of the tree that joins the nearest clusters first. The distance √((1 − correlation) / 2)
// falls as the correlation rises, so the pairs are taken by correlation.
//
// Of two clusters the older comes first, as in SciPy. Of two single assets the less volatile does, where SciPy would take the
// one that was listed first and so make the weights depend on the assets' order.
func singleLinkageOrder(c covariance.Matrix) []int {
	type cluster struct {
		assets []int
		// formed counts the joins up to the one that made the cluster. It is 0 for a single asset.
		formed int
	}
	type pair struct{ i, j int }
	correlation, clusterOf := c.Correlation(), make([]*cluster, len(c))
	var pairs []pair
	for i := range c {
		clusterOf[i] = &cluster{assets: []int{i}}
		for j := range i {
			pairs = append(pairs, pair{i: j, j: i})
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(correlation[b.i][b.j], correlation[a.i][a.j]) })
	joins := 0
	for _, p := range pairs {
		first, second := clusterOf[p.i], clusterOf[p.j]
		if first == second {
			continue
		}
		if cmp.Or(cmp.Compare(first.formed, second.formed), cmp.Compare(c[p.i][p.i], c[p.j][p.j])) > 0 {
			first, second = second, first
		}
		joins++
		joined := &cluster{assets: slices.Concat(first.assets, second.assets), formed: joins}
		for _, i := range joined.assets {
			clusterOf[i] = joined
		}
	}
	return clusterOf[0].assets
}
