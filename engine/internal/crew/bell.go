package crew

import "sync/atomic"

// A bell lets one goroutine wait for something that another will bring about.
type bell struct {
	parked atomic.Bool
	wake   chan struct{}
}

// polls take a few hundred microseconds with their pauses. In a virtual machine, waking a
// parked worker takes so long that the others then park too. It is fitted, by `drwbench speed`
// on two workers: an eighth of this lost a quarter of their speed.
const polls = 1 << 14

// await returns once ready reports true. It polls at first, and then parks.
func (b *bell) await(ready func() bool) {
	for {
		for range polls {
			if ready() {
				return
			}
			pause()
		}
		// Either ring sees parked, or ready sees the change that it rings for.
		b.parked.Store(true)
		if !ready() {
			<-b.wake
		}
		b.parked.Store(false)
	}
}

// ring is called after a change that the bell's owner may be waiting for.
func (b *bell) ring() {
	if b.parked.Load() {
		select {
		case b.wake <- struct{}{}:
		default:
		}
	}
}
