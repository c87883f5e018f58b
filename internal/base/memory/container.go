package memory

import (
	"math"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// containerLimit is the memory that the process's control group allows, as set by Docker, Kubernetes or Slurm.
var containerLimit = sync.OnceValue(func() uint64 {
	limit, err := memlimit.FromCgroup()
	if err != nil {
		return math.MaxUint64
	}
	return limit
})

// Fitting returns the limit, or less if the process would be killed before it reached that.
func Fitting(limit int64) int64 { return fitting(limit, containerLimit()) }

// fitting leaves a quarter of the container to the program itself, and to the error of the account's estimates.
func fitting(limit int64, container uint64) int64 {
	return int64(min(uint64(limit), max(container/4*3, 1)))
}
