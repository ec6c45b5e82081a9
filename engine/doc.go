// Package engine runs a queueing network on a graph, in synchronous rounds.
//
// In each round:
//
//  1. Sources add packets to their own queues.
//  2. Every node whose queue is not empty sends one packet to a neighbour, chosen
//     in proportion to the weight of the edge, and counts the send.
//  3. The packet joins that neighbour's queue for the next round. The sink, if
//     there is one, absorbs it instead.
//
// In a signed process a packet is +1 or -1, a queue holds their sum, and a node
// sends a packet of its queue's sign.
//
// The engine has two ways to run a round. While few nodes are busy it keeps a
// list of them, the frontier, and a round costs as much as that list is long.
// Otherwise it sweeps all the queues with vector kernels, on several workers. The
// choice follows the number of busy nodes alone, so a [Process] gives the same
// counts for any kernel, any number of workers and any division into calls to
// [Engine.Run].
package engine
