package simulate

import (
	"math"
	"slices"

	"github.com/glidepath-dc/glidepath/core/internal/engine/vector"
)

// Distribution is a histogram that grows to fit its values. Its counts are whole numbers, so the order in
// which paths arrive does not matter. A value's bin is the leading bits of the float value·gain + offset.
// That needs no logarithm, and makes each bin's width a fixed share of its value.
type Distribution struct {
	// Mean is set once a run is over.
	Mean float64

	gain, offset float64
	// maxValue is the largest size of value that can be counted.
	maxValue    float64
	shift       uint
	first       int
	counts      []uint32
	total       int
	least, most float64
	// runaway says that a value was too large to count.
	runaway bool
}

// maxScaledValue bounds value·gain, and with it the number of bins.
const maxScaledValue = 1e14

// Each doubling of the value is divided into 2^detail bins. Percentiles are interpolated within a bin, so they are
// far more accurate than its width.
const (
	YearlyDetail = 9
	FinalDetail  = 11
)

// NewAmounts makes a distribution for amounts that are not negative, and of about the given size.
func NewAmounts(size float64, detail uint) Distribution {
	// Zero falls at the very end of a bin, so that it reads back as zero.
	return newDistribution(1/size, 0x1p-10-0x1p-60, detail)
}

// NewBounded makes a distribution for values from low to high, in a thousand even bins.
func NewBounded(low, high float64) Distribution {
	// The bounds fall just outside bin edges, so that the many paths that sit on one read back exactly.
	const margin = 1e-9
	gain := (1000.0/1024 + 2*margin) / max(high-low, 1e-5)
	return newDistribution(gain, 1+1.0/1024-margin-low*gain, 10)
}

// NewSigned makes a distribution for values of either sign and of about the given size, in bins of a 256th
// of it. Values beyond 256 times that size count as runaway.
func NewSigned(size float64) Distribution {
	d := newDistribution(1/(1024*size), 1.5, 18)
	d.maxValue = 256 * size
	return d
}

// Runaway says that some value was too large to count, so the distribution means nothing.
func (d *Distribution) Runaway() bool { return d.runaway }

func newDistribution(gain, offset float64, detail uint) Distribution {
	return Distribution{
		gain:     gain,
		offset:   offset,
		shift:    52 - detail,
		maxValue: maxScaledValue / gain,
		least:    math.Inf(1),
		most:     math.Inf(-1),
	}
}

func binOf(value, gain, offset float64, shift uint) int {
	return int(math.Float64bits(value*gain+offset) >> (shift % 64))
}

func (d *Distribution) bin(value float64) int { return binOf(value, d.gain, d.offset, d.shift) }

func (d *Distribution) edge(bin int) float64 {
	return (math.Float64frombits(uint64(bin)<<d.shift) - d.offset) / d.gain
}

// InSameBin reports whether two values are too close for the distribution to tell apart.
func (d *Distribution) InSameBin(a, b float64) bool { return d.bin(a) == d.bin(b) }

// Add counts values, and returns their sum.
func (d *Distribution) Add(values []float64) (sum float64) {
	e := vector.Extent{Least: [4]float64{d.least, d.least, d.least, d.least}, Most: [4]float64{d.most, d.most, d.most, d.most}}
	for i := e.Gather(values); i < len(values); i++ {
		lane, value := i&3, values[i]
		e.Sums[lane] += value
		e.Least[lane], e.Most[lane] = min(e.Least[lane], value), max(e.Most[lane], value)
	}
	sum = e.Sums[0] + e.Sums[1] + e.Sums[2] + e.Sums[3]
	least, most := slices.Min(e.Least[:]), slices.Max(e.Most[:])
	if max(most, -least) > d.maxValue || math.IsNaN(sum) {
		d.runaway = true
		return 0
	}
	d.growToFit(least, most)
	d.total += len(values)
	if least == most {
		d.counts[d.bin(least)-d.first] += uint32(len(values))
		return sum
	}
	counts, first, gain, offset, shift := d.counts, d.first, d.gain, d.offset, d.shift
	for _, value := range values {
		counts[binOf(value, gain, offset, shift)-first]++
	}
	return sum
}

func (d *Distribution) growToFit(least, most float64) {
	d.least, d.most = least, most
	low, high := d.bin(least), d.bin(most)
	if low >= d.first && high < d.first+len(d.counts) {
		return
	}
	margin := (high - low) / 4
	counts := make([]uint32, high-low+1+2*margin)
	for i, count := range d.counts {
		if count > 0 {
			counts[d.first+i-(low-margin)] = count
		}
	}
	d.first, d.counts = low-margin, counts
}

// Merge adds the counts of a distribution that was made in the same way.
func (d *Distribution) Merge(other *Distribution) {
	d.runaway = d.runaway || other.runaway
	if other.total == 0 {
		return
	}
	d.growToFit(min(d.least, other.least), max(d.most, other.most))
	d.total += other.total
	for i, count := range other.counts {
		if count > 0 {
			d.counts[other.first+i-d.first] += count
		}
	}
}

// Settle sets the mean from the sum of all the values.
func (d *Distribution) Settle(sum float64) { d.Mean = min(max(sum/float64(d.total), d.least), d.most) }

// Quantile is the value below which a share of the paths lie.
func (d *Distribution) Quantile(share float64) float64 {
	wanted, start := min(max(share, 0), 1)*float64(d.total), 0
	for ; start+8 <= len(d.counts); start += 8 { // Passing eight bins at a time is several times quicker.
		c := d.counts[start : start+8]
		inBins := float64(c[0] + c[1] + c[2] + c[3] + c[4] + c[5] + c[6] + c[7])
		if inBins >= wanted {
			break
		}
		wanted -= inBins
	}
	for i := start; i < len(d.counts); i++ {
		count := d.counts[i]
		if inBin := float64(count); inBin < wanted || count == 0 {
			wanted -= inBin
			continue
		}
		low, high := d.edge(d.first+i), d.edge(d.first+i+1)
		return min(max(low+(high-low)*wanted/float64(count), d.least), d.most)
	}
	return d.most
}

// QuantileError is a quantile's standard error: half the distance between the quantiles one binomial
// standard error to either side.
func (d *Distribution) QuantileError(share float64) float64 {
	step := math.Sqrt(share * (1 - share) / float64(d.total))
	return (d.Quantile(share+step) - d.Quantile(share-step)) / 2
}

// Shares gives the share of paths between each pair of rising edges. The end bins take the tails.
func (d *Distribution) Shares(edges []float64) []float64 {
	shares, into := make([]float64, len(edges)-1), 0
	for i, count := range d.counts {
		low, high := max(d.edge(d.first+i), d.least), min(d.edge(d.first+i+1), d.most)
		if count == 0 {
			continue
		}
		left := float64(count) / float64(d.total)
		for into < len(shares)-1 && edges[into+1] <= high {
			if edge := edges[into+1]; edge > low {
				part := left * (edge - low) / (high - low)
				shares[into] += part
				left, low = left-part, edge
			}
			into++
		}
		shares[into] += left
	}
	return shares
}
