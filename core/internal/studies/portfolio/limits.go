package portfolio

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/glidepath-dc/glidepath/core/internal/engine/quadratic"
	"github.com/glidepath-dc/glidepath/core/internal/invalid"
	"github.com/glidepath-dc/glidepath/core/internal/limits"
	"github.com/glidepath-dc/glidepath/core/study"
)

func checkWeight(field string, weight *float64) error {
	return invalid.Optional(weight, func(w float64) error { return invalid.Share(field, w, -limits.MaxLeverage, limits.MaxLeverage) })
}

// setLimits turns the limits into constraints, and finds weights that meet them. Row 0 makes the weights add to 1, and each group
// has a row after it.
func (p *portfolio) setLimits(ctx context.Context) error {
	p.MaxWeight = cmp.Or(p.MaxWeight, new(1.0))
	if err := invalid.First(checkWeight("min_weight", &p.MinWeight), checkWeight("max_weight", p.MaxWeight)); err != nil {
		return err
	}
	for i, a := range p.assets {
		lower, upper := *cmp.Or(a.MinWeight, &p.MinWeight), *cmp.Or(a.MaxWeight, p.MaxWeight)
		if lower > upper {
			return p.refuseConflict(quadratic.Conflict{Lower: []int{i}, Upper: []int{i}})
		}
		p.limits.Lower, p.limits.Upper = append(p.limits.Lower, lower), append(p.limits.Upper, upper)
	}
	p.limits.Rows = []quadratic.Row{{Coefficients: slices.Repeat([]float64{1}, len(p.assets)), Lower: 1, Upper: 1}}
	if err := invalid.Each("groups", p.Groups, maxGroups, p.addGroup); err != nil {
		return err
	}
	feasible, conflict, err := p.limits.Feasible(ctx)
	if conflict != nil {
		return p.refuseConflict(*conflict)
	}
	p.feasible = feasible
	return err
}

func (p *portfolio) addGroup(_ int, group study.AssetGroup) error {
	row := quadratic.Row{
		Coefficients: make([]float64, len(p.assets)),
		Lower:        *cmp.Or(group.Min, new(math.Inf(-1))),
		Upper:        *cmp.Or(group.Max, new(math.Inf(1))),
	}
	if len(group.Assets) == 0 {
		return invalid.Missing("assets", "is missing; put at least one asset in the group %.60q", group.Name)
	}
	for _, name := range group.Assets {
		i, err := p.findAsset("assets", name)
		if err != nil {
			return err
		}
		row.Coefficients[i] = 1
	}
	if err := invalid.First(checkWeight("min", group.Min), checkWeight("max", group.Max)); err != nil {
		return err
	}
	if row.Lower > row.Upper {
		return invalid.Conflict("min", "%s is above the max of the group %.60q, %s", percent(row.Lower), group.Name, percent(row.Upper))
	}
	p.limits.Rows = append(p.limits.Rows, row)
	return nil
}

// namedLimit is a limit as a message describes it, with its field.
type namedLimit struct{ field, text string }

// boundWords words the key of a limit, such as "max_weight" or "min".
func boundWords(key string) string {
	if strings.HasPrefix(key, "min") {
		return "at least"
	}
	return "at most"
}

// refuseConflict names the limits that conflict, and blames the first of them.
func (p *portfolio) refuseConflict(conflict quadratic.Conflict) error {
	named := slices.Concat(
		p.nameGroupLimits(conflict.RowLower, "min", func(g study.AssetGroup) *float64 { return g.Min }),
		p.nameGroupLimits(conflict.RowUpper, "max", func(g study.AssetGroup) *float64 { return g.Max }),
		p.nameAssetLimits(conflict.Lower, "min_weight", p.MinWeight, func(a asset) *float64 { return a.MinWeight }),
		p.nameAssetLimits(conflict.Upper, "max_weight", *p.MaxWeight, func(a asset) *float64 { return a.MaxWeight }),
	)
	const mostShown = 12
	var texts []string
	for _, limit := range named[:min(len(named), mostShown)] {
		texts = append(texts, limit.text)
	}
	if len(named) > mostShown {
		texts = append(texts, fmt.Sprintf("%d more", len(named)-mostShown))
	}
	if slices.Contains(conflict.RowLower, 0) || slices.Contains(conflict.RowUpper, 0) {
		texts = append(texts, "weights that add to 100%")
	}
	return invalid.Conflict(named[0].field, "these limits cannot all be met: %s. Loosen one of them", strings.Join(texts, "; "))
}

func (p *portfolio) nameGroupLimits(rows []int, key string, limitOf func(study.AssetGroup) *float64) (named []namedLimit) {
	for _, row := range rows {
		if row == 0 {
			continue
		}
		group, field := p.Groups[row-1], fmt.Sprintf("groups[%d]", row-1)
		text := fmt.Sprintf("%s %s in the group “%.60s”", boundWords(key), percent(*limitOf(group)), cmp.Or(group.Name, field))
		named = append(named, namedLimit{field: field + "." + key, text: text})
	}
	return named
}

// nameAssetLimits names the assets' own limits one by one, and then the limit that the others share.
func (p *portfolio) nameAssetLimits(assets []int, key string, shared float64, ownLimit func(asset) *float64) (named []namedLimit) {
	for _, i := range assets {
		if a := p.assets[i]; ownLimit(a) != nil {
			text := fmt.Sprintf("%s %s in “%.60s”", boundWords(key), percent(*ownLimit(a)), a.Name)
			named = append(named, namedLimit{field: a.field + "." + key, text: text})
		}
	}
	if names := p.listAssets(func(i int) bool { return slices.Contains(assets, i) && ownLimit(p.assets[i]) == nil }); names != "" {
		named = append(named, namedLimit{field: key, text: fmt.Sprintf("%s %s in %s", boundWords(key), percent(shared), names)})
	}
	return named
}
