package spanning

import (
	"sync"
	"sync/atomic"
)

// A memo computes a value for the first goroutine that asks, while the others wait.
// Unlike sync.OnceValues it forgets a failure, which is usually a cancellation.
type memo[T any] struct {
	mu    sync.Mutex
	value atomic.Pointer[T]
}

func (m *memo[T]) get(compute func() (T, error)) (T, error) {
	if known := m.value.Load(); known != nil {
		return *known, nil
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if known := m.value.Load(); known != nil {
		return *known, nil
	}
	value, err := compute()
	if err == nil {
		m.value.Store(&value)
	}
	return value, err
}
