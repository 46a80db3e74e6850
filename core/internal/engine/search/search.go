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
