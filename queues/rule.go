package queues

import (
	"crypto/sha256"
	"encoding"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"runtime/debug"

	"github.com/drw/drw/queues/internal/packets"
)

// A Rule decides where a node sends a packet. Each run has its own, so it may keep state without a lock.
//
// To go with [Options.Checkpoint], a rule must be an empty struct, or else implement
// [encoding.BinaryMarshaler] and [encoding.BinaryUnmarshaler].
type Rule interface {
	// Next returns one of the node's neighbours, or [Wait]. It must not keep h.
	Next(h *Hop) (neighbor int)
}

// A RuleFunc is a function as a [Rule].
type RuleFunc func(h *Hop) (neighbor int)

// Next calls f.
func (f RuleFunc) Next(h *Hop) int { return f(h) }

// Wait is the answer of a [Rule] for a packet that is to stay in its place in the queue. It uses up one
// of the node's sends of that round, but does not count as a send.
const Wait = packets.Wait

// Nowhere is the last node of a packet that has not moved yet.
const Nowhere = packets.Nowhere

// A Hop is a packet that a node is about to send. Nodes are numbered as in the study's graph.
type Hop struct {
	Node      int
	Neighbors []int32   // the node's, which must not be changed
	Weights   []float64 // of the edges to them, or nil if every edge of the graph has weight 1

	Last int   // the node from which the packet came, or Nowhere
	Age  int64 // the rounds since its birth

	// Random is the run's own stream. A rule that draws only from it gives the same results for the same seed.
	Random *rand.Rand

	study   *Study
	network *packets.Network
}

// Queue returns the length of a node's queue before this round's sends. That of a sink is 0.
func (h *Hop) Queue(node int) int64 {
	if i, ok := h.study.inPart(node); ok {
		return h.network.Seen(i)
	}
	return 0
}

// adapt puts a rule in the terms of a network, and checks its answers.
func (s *Study) adapt(rule Rule) func(*packets.Network, packets.Offer) (int, error) {
	h := &Hop{study: s}
	return func(n *packets.Network, offer packets.Offer) (int, error) {
		u := int(s.members[offer.Node])
		h.Node, h.Neighbors, h.Weights = u, s.whole.Neighbors(u), s.whole.Weights(u)
		h.Last, h.Age = offer.Last, offer.Age
		if offer.Last != Nowhere {
			h.Last = int(s.members[offer.Last])
		}
		h.Random, h.network = n.Random(), n

		v := rule.Next(h)
		if v == Wait {
			return Wait, nil
		}
		i, ok := s.inPart(v)
		if !ok || s.whole.Weight(u, v) == 0 {
			return 0, s.strayed(u, v)
		}
		return i, nil
	}
}

func (s *Study) strayed(u, v int) error {
	to := fmt.Sprintf("%d, which is no node of the graph", v)
	if 0 <= v && v < s.whole.Nodes() {
		to = fmt.Sprintf("node %s, which is not its neighbour", nameOf(s.whole, v))
	}
	return fmt.Errorf("the rule sent a packet from node %s to %s", nameOf(s.whole, u), to)
}

// A savable is a rule whose state can go into a checkpoint.
type savable interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// checkRule returns an error unless the options go with their rule, if they have one.
func (o Options) checkRule() error {
	switch {
	case o.Rule == nil:
		return nil
	case len(o.Betas) == 0:
		return errors.New("a rule of your own has no known β*, and so no load: give the rates as values of β")
	case o.Routing != "":
		return errors.New("a rule of your own takes the place of the routing: give only one of them")
	}
	rule := o.Rule()
	if rule == nil {
		return errors.New("the function that makes the rule returned nil")
	}
	if _, ok := rule.(savable); o.Checkpoint != "" && !ok && reflect.Indirect(reflect.ValueOf(rule)).Type().Size() > 0 {
		return fmt.Errorf("a checkpoint cannot save the state of the rule %T: give it the methods MarshalBinary and UnmarshalBinary, or make it an empty struct", rule)
	}
	return nil
}

// ruleName tells a rule from those of other types, and from those that begin in another state.
func (o Options) ruleName() string {
	if o.Rule == nil {
		return "none"
	}
	rule := o.Rule()
	if rule, ok := rule.(savable); ok {
		state, _ := rule.MarshalBinary() // whose error comes again at the first save
		return fmt.Sprintf("%T, hash %.8x", rule, sha256.Sum256(state))
	}
	return fmt.Sprintf("%T", rule)
}

// catch turns a panic of the rule into an error, since the caller of a study could not recover it from a run's goroutine.
func (o Options) catch(err *error) {
	if o.Rule == nil {
		return
	}
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("a run of the rule panicked: %v\n%s", cause, debug.Stack())
	}
}
