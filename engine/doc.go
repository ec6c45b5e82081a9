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
// With a capacity of k, a node sends up to k packets in step 2, each to a neighbour
// drawn on its own. With [Rotor] routing nothing is drawn: a node serves its neighbours in turn.
//
// The engine has several ways to run a round, all with the same law: see [Way]. The
// choice follows the graph, the process and the moves of the last round, so a
// [Process] gives the same counts for any kernel, any number of workers and any
// division into calls to [Engine.Run].
package engine
