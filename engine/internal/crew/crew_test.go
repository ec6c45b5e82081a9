package crew

import (
	"math/rand/v2"
	"runtime"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"
)

// In a relay each lane reads what another wrote in the round before, without any lock.
type relay struct {
	batons [2][]int
	round  int
	slow   int // a lane that takes long enough for those who wait to park
}

func (r *relay) RunLane(lane int) int {
	if lane == r.slow {
		time.Sleep(time.Millisecond)
	}
	old, fresh := r.batons[r.round%2], r.batons[(r.round+1)%2]
	fresh[lane] += old[(lane*7+r.round)%len(old)]%1000 + 1
	return fresh[lane]
}

func TestEveryLaneRunsOnceInEveryRound(t *testing.T) {
	const size = 64
	for _, procs := range []int{1, 2, 8} {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(procs))
		c, random := New(size), rand.New(rand.NewPCG(1, 2))
		got, want := relay{batons: [2][]int{make([]int, size), make([]int, size)}}, relay{batons: [2][]int{make([]int, size), make([]int, size)}, slow: -1}
		before := runtime.NumGoroutine()
		for round := range 300 {
			lanes := []int{size, 1 + random.IntN(size)}[round%2]
			got.round, want.round, got.slow = round, round, random.IntN(8*size)
			sum := 0
			for lane := range lanes {
				sum += want.RunLane(lane)
			}
			require.Equal(t, sum, c.Run(&got, lanes))
			switch random.IntN(30) {
			case 0:
				c.Stop()
			case 1:
				time.Sleep(2 * time.Millisecond) // the workers park
			}
		}
		c.Stop()
		assert.Equal(t, want.batons, got.batons)
		for began := time.Now(); runtime.NumGoroutine() > before; runtime.Gosched() {
			require.Less(t, time.Since(began), time.Minute, "a worker outlived Stop")
		}
	}
}

// In a meeting no lane can end until all have begun, so none can be taken over.
type meeting struct{ arrived, all chan struct{} }

func (m meeting) RunLane(lane int) int {
	if lane == 0 {
		for range cap(m.arrived) {
			<-m.arrived
		}
		close(m.all)
	} else {
		m.arrived <- struct{}{}
	}
	<-m.all
	return 1
}

func TestParkedWorkersAreAllWoken(t *testing.T) {
	c := New(64)
	defer c.Stop()
	for range 3 {
		assert.Equal(t, 64, c.Run(meeting{make(chan struct{}, 63), make(chan struct{})}, 64))
		for lane := 1; lane < 64; lane++ {
			for !c.seats[lane].called.parked.Load() {
				time.Sleep(time.Millisecond)
			}
		}
	}
}

func TestWhatALaneWritesHasCacheLinesOfItsOwn(t *testing.T) {
	var s seat
	line := unsafe.Sizeof(cpu.CacheLinePad{})
	assert.GreaterOrEqual(t, unsafe.Offsetof(s.called)-unsafe.Offsetof(s.sum)-unsafe.Sizeof(s.sum), line)
	assert.GreaterOrEqual(t, unsafe.Sizeof(s)-unsafe.Offsetof(s.manned)-1, line)
}
