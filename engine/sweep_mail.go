package engine

// route takes packets to the lanes that own their slots, reordering the slice.
// Those for l itself are delivered at once.
func (l *lane) route(slots []uint32, list int) { l.routeAmong(l.sweep.lanes, slots, list, 0) }

// routeAmong halves the lanes until one is left, so a packet costs the logarithm
// of their number, and lanes that get nothing cost nothing.
func (l *lane) routeAmong(lanes []*lane, slots []uint32, list, depth int) {
	switch {
	case len(slots) == 0:
	case len(lanes) > 1:
		half := len(lanes) / 2
		below, rest := l.sweep.kernels.Split(slots, l.spare[depth], uint32(lanes[half].from))
		l.routeAmong(lanes[:half], below, list, depth+1)
		l.routeAmong(lanes[half:], rest, list, depth+1)
	case lanes[0] == l:
		l.deliver(l.sweep.kernels, slots, sign(list))
	default:
		box := &l.mailboxes[l.sweep.parity][lanes[0].index][list]
		if l.sweep.flood.takes(len(*box), len(l.sweep.lanes)) {
			l.sweep.flood.post(l.sweep.parity, lanes[0].index, slots, sign(list))
		} else {
			*box = append(*box, slots...)
		}
	}
}

// collect delivers what the other lanes have posted to l.
func (l *lane) collect(parity int) {
	for _, sender := range l.sweep.lanes {
		for list, slots := range sender.mailboxes[parity][l.index] {
			l.deliver(l.sweep.kernels, slots, sign(list))
		}
	}
	l.sweep.flood.collect(parity, l)
}

// emptyMailboxes discards what l has posted, once it has been collected.
func (l *lane) emptyMailboxes(parity int) {
	for i := range l.mailboxes[parity] {
		box := &l.mailboxes[parity][i]
		box[plus], box[minus] = box[plus][:0], box[minus][:0]
	}
}
