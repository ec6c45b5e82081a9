// Package lazy holds values that are worked out when they are first needed.
package lazy

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Value is built by the first goroutine that asks, while the others wait. Unlike
// [sync.OnceValues] it forgets a failure, which is usually a cancellation. The zero
// Value is ready to use.
type Value[T any] struct {
	known atomic.Pointer[T]
	init  sync.Once
	lock  chan struct{}
}

// Get returns the value, and builds it if nobody has. It stops waiting when ctx ends.
func (v *Value[T]) Get(ctx context.Context, build func() (T, error)) (T, error) {
	if known := v.known.Load(); known != nil {
		return *known, nil
	}
	v.init.Do(func() { v.lock = make(chan struct{}, 1) })
	select {
	case v.lock <- struct{}{}:
		defer func() { <-v.lock }()
	case <-ctx.Done():
		return *new(T), ctx.Err()
	}
	if known := v.known.Load(); known != nil {
		return *known, nil
	}
	value, err := build()
	if err == nil {
		v.known.Store(&value)
	}
	return value, err
}
