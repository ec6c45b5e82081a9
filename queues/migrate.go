package queues

import (
	"encoding/gob"

	"github.com/drw/drw/internal/job"
)

// v1Measures are those of a study's checkpoint of format version 1.
var v1Measures = []string{
	"throughput", "queued", "delay", "growth", "potential_error", "delivered", "lost", "dropped", "hops", "delay_p50", "delay_p90", "delay_p99",
}

// readV1 reads such a checkpoint.
func readV1(decoder *gob.Decoder) (_ ended, underWay map[int]*record, err error) {
	var old struct {
		Pools     []*pool
		Snapshots map[runID][]byte
	}
	if err := decoder.Decode(&old); err != nil {
		return ended{}, nil, err
	}
	underWay = map[int]*record{}
	for id, data := range old.Snapshots {
		if underWay[id.number()], err = job.DecodeSnapshot[record](data); err != nil {
			return ended{}, nil, err
		}
	}
	return ended{Pools: old.Pools, Measured: v1Measures}, underWay, nil
}
