// Package queues studies the queueing network under the paper's solver: the highest rate
// that it can carry, the node that limits it, and its queues and delays at each load.
//
// Sources inject β packets a round between them. The packets hop at random, as package
// engine describes, until the sink absorbs them. The queues have a steady state exactly
// when β is under a critical rate β*, and the load is β/β*.
//
// [New] works out what is known exactly, and [Study.Run] simulates each rate with several
// seeds. A run starts from empty queues, discards a burn-in, and measures the rounds after it.
//
// The length of a queue is taken after a round's injection and before its sends. The delay
// of a packet is the number of rounds in which it stood in a queue, which is 1 if it is
// absorbed in the round of its birth.
package queues
