package job

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// openNames opens a store whose finished runs leave their names, and whose others save a count.
func openNames(path string, seed int) (*Store[[]string, int], error) {
	facts := func() []Fact { return []Fact{NumberFact("seed", seed)} }
	return Open(Checkpoint{Path: path, Facts: facts}, []string{"fresh"}, Migration[[]string, int]{})
}

func count(n int) func() (*int, error) { return func() (*int, error) { return &n, nil } }

func TestAStoreOpensAsItWasClosed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	s, err := openNames(path, 1)
	require.NoError(t, err)
	_, err = openNames(path, 1)
	require.ErrorContains(t, err, "in use by another run")
	require.NoError(t, errors.Join(s.Slot(3).Save(count(30)), s.Slot(5).Save(count(50))))
	require.NoError(t, s.Record(3, true, func(names *[]string) { *names = append(*names, "three") }))
	require.NoError(t, s.Close())

	_, err = openNames(path, 2)
	require.ErrorContains(t, err, "another seed (1 there, 2 here)")
	s, err = openNames(path, 1)
	require.NoError(t, err, "a refusal must give up its claim")
	assert.Equal(t, []string{"fresh", "three"}, s.Finished)
	assert.Equal(t, []int{5}, s.UnderWay())
	state, err := s.Slot(5).Load()
	require.NoError(t, err)
	assert.Equal(t, 50, *state)
	assert.NoError(t, s.Close())
}

func TestManyRunsSaveNoMoreOftenThanOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	synctest.Test(t, func(t *testing.T) {
		s, err := openNames(path, 1)
		require.NoError(t, err)
		first, second := s.Slot(0), s.Slot(1)
		assert.False(t, first.Due())
		time.Sleep(time.Minute)
		require.True(t, first.Due() && second.Due())
		require.NoError(t, first.Save(count(1)))
		require.NoError(t, os.Remove(path))
		require.NoError(t, second.Save(count(2)))
		assert.NoFileExists(t, path)
		require.NoError(t, s.Close())
		assert.FileExists(t, path)
	})
}

func TestARefusedFileIsNeverSavedOver(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	s, err := openNames(path, 1)
	require.NoError(t, err)
	refusal := s.Slot(0).Refuse(errors.New("no good"))
	assert.Equal(t, refusal, s.Record(1, true, func(*[]string) {}))
	require.NoError(t, s.Close())
	assert.NoFileExists(t, path)
}

func TestWorkThatCouldNotBeSavedIsRefusedBeforeItBegins(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run")
	huge := Checkpoint{Path: path, Bytes: 2 * MostStored, Facts: func() []Fact { return nil }}
	_, err := Open(huge, []string{}, Migration[[]string, int]{})
	require.ErrorContains(t, err, "a checkpoint holds at most")

	s, err := openNames(path, 1)
	require.NoError(t, err)
	require.NoError(t, errors.Join(s.Slot(0).Save(count(1)), s.Close()))
	s, err = Open(huge, []string{}, Migration[[]string, int]{})
	require.NoError(t, err, "what has been saved must open")
	assert.NoError(t, s.Close())
}
