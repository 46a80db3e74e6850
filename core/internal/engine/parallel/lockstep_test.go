package parallel

import (
	"fmt"
	"slices"
	"testing"
)

func TestLockstepResumesTheTaskThatIsFurthestBehind(t *testing.T) {
	var visits []string
	Lockstep(3, func(task int, reach func(int)) {
		for _, position := range [][]int{{0, 5, 6}, {0, 1, 2, 5}, {}}[task] {
			reach(position)
			visits = append(visits, fmt.Sprint(task, "@", position))
		}
	})
	if want := []string{"0@0", "1@0", "1@1", "1@2", "0@5", "1@5", "0@6"}; !slices.Equal(visits, want) {
		t.Errorf("visited %v, want %v", visits, want)
	}
}
