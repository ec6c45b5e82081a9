package load

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestInteger(t *testing.T) {
	for written, want := range map[string]string{
		"010": "10", "+10": "10", "-0": "0", "10.": "10", "-1.0e+01": "-10", "1,0": "1", "100e-2": "1", "0.0e-5": "0",
		"9.007199254740993e15": "9007199254740993",
		"":                     "", "-": "", "1.5": "", "1e-1": "", "1,000": "", "1e": "", "e1": "", "1e99": "", "0x10": "", "--1": "",
	} {
		got, ok := Integer(written)
		assert.Equal(t, want, got, written)
		assert.Equal(t, want != "", ok, written)
	}
}

func TestOrderDependsOnNamesAlone(t *testing.T) {
	want := []string{"-100", "-9", "0", "007", "7"}
	for i := range 200 { // small and stored ids, enough to grow the table
		want = append(want, strconv.Itoa(smallIDs-100+i))
	}
	want = append(want, "99999999999999999998", "99999999999999999999", "100000000000000000000", "+1", "Z", "long name 10", "long name 9", "é")
	for seed := range uint64(5) {
		var table NameTable
		codes := make([]uint32, len(want))
		for _, i := range rand.New(rand.NewPCG(seed, 0)).Perm(2 * len(want)) {
			codes[i/2] = table.Code([]byte(want[i/2]))
		}
		order := table.Finish()
		require.Equal(t, len(want), order.Labels.Len())
		for u, name := range want {
			assert.Equal(t, name, order.Labels.Name(u))
			assert.EqualValues(t, u, order.Node(codes[u]))
		}
	}
}
