package lazy

import (
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlySuccessIsKept(t *testing.T) {
	var v Value[int]
	for try, want := range []int{0, 1, 1} {
		got, err := v.Get(t.Context(), func() (int, error) { return try, map[int]error{0: io.EOF}[try] })
		assert.Equal(t, want, got)
		assert.Equal(t, try == 0, err != nil)
	}
}

func TestWaitingEndsWithTheContext(t *testing.T) {
	var v Value[int]
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := v.Get(t.Context(), func() (int, error) { return v.Get(ended, nil) })
	assert.Equal(t, context.Canceled, err)
}
