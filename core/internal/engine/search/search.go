// Package search finds how far one input must change for a plan to be good enough. Each trial of enough runs a whole
// simulation, so the searches try to need few.
package search

import "math"

// bisect narrows the gap between a value that is enough and one that is not, to a relative tolerance, and returns the former.
func bisect(good, bad, tolerance float64, enough func(float64) bool) float64 {
	for range 40 {
		if math.Abs(good-bad) <= tolerance*max(good, bad) {
			break
		}
		if middle := (good + bad) / 2; enough(middle) {
			good = middle
		} else {
			bad = middle
		}
	}
	return good
}

// Least finds the smallest value from 0 to most that is enough, where more is better. The guess gives its order of size.
// It is nil if no value up to 10,000 times the guess will do.
func Least(guess, most, tolerance float64, enough func(float64) bool) *float64 {
	if enough(0) {
		return new(0.0)
	}
	for bad, value := 0.0, min(guess/2, most); bad < min(most, 1e4*guess); bad, value = value, min(2*value, most) {
		if enough(value) {
			return new(bisect(value, bad, tolerance, enough))
		}
	}
	return nil
}

// Greatest finds the largest value that is enough, where less is better. It is nil if the answer is not within a factor of a
// million of the start.
func Greatest(start, tolerance float64, enough func(float64) bool) *float64 {
	startIsEnough, factor := enough(start), 0.5
	if startIsEnough {
		factor = 2
	}
	for value, tries := start, 0; tries < 20; value, tries = value*factor, tries+1 {
		if next := value * factor; enough(next) != startIsEnough {
			return new(bisect(min(value, next), max(value, next), tolerance, enough))
		}
	}
	return nil
}

// Nearest finds the lowest whole number that is enough, moving outward from the start and within first and last. It does not
// assume that more is always better: inflation can outrun a cautious fund.
func Nearest(start, first, last int, enough func(int) bool) (found int, ok bool) {
	found = start
	if enough(found) {
		for found > first && enough(found-1) {
			found--
		}
		return found, true
	}
	for found++; found <= last; found++ {
		if enough(found) {
			return found, true
		}
	}
	return 0, false
}

// Trial is a whole number that was tried, and by how much its result passed what is needed. It was enough unless that is negative.
type Trial struct {
	Value  int
	Excess float64
}

// LeastWhole finds the lowest whole number up to most that is enough, above one that is known not to be. It starts from a guess, and
// then interpolates, so it needs only three or four trials if the excess is nearly linear.
func LeastWhole(short Trial, guess, most int, excess func(int) float64) (found int, ok bool) {
	first, enough := short, Trial{Value: most + 1}
	for tries := 1; enough.Value-short.Value > 1; tries++ {
		trial := Trial{Value: min(max(guess, short.Value+1), enough.Value-1)}
		if trial.Excess = excess(trial.Value); trial.Excess >= 0 {
			enough = trial
		} else {
			short = trial
		}
		switch {
		case enough.Value > most:
			// A flat excess would send the line far away, so the distance from the start grows at most threefold.
			guess = min(crossing(first, short), first.Value+3*(short.Value-first.Value))
		case tries%4 == 0: // a curved excess can keep the line's crossing near one end
			guess = (short.Value + enough.Value) / 2
		default:
			guess = crossing(short, enough)
		}
	}
	return enough.Value, enough.Value <= most
}

// crossing is the first whole number at which the line through two trials is not negative.
func crossing(low, high Trial) int {
	if high.Excess <= low.Excess {
		return math.MaxInt32
	}
	return low.Value + int(min(math.Ceil(float64(high.Value-low.Value)*low.Excess/(low.Excess-high.Excess)), 1e9))
}
