package spanning

// Distributed counts the rounds that a network would take to draw trees by [Paper], in the four phases of the
// algorithm. The components of a graph work at the same time, and so do the clusters.
type Distributed struct {
	// Trees counts those whose rounds are added up here.
	Trees int64
	// Decomposition is the nodes' agreement on the largest shift, and the growth of the clusters.
	Decomposition int64
	// Clusters is the slowest cluster, whose own walk and whose solves run side by side.
	Clusters int64
	// Agreement is the leaders' finding that all are done.
	Agreement int64
	// Joining is the walk on the clusters, in which a step goes from its entry to the leader, and from there out by its exit.
	Joining int64
}

// Total returns the rounds of all four.
func (d Distributed) Total() int64 { return d.Decomposition + d.Clusters + d.Agreement + d.Joining }

func (d *Distributed) add(other Distributed) {
	d.Trees += other.Trees
	d.Decomposition += other.Decomposition
	d.Clusters += other.Clusters
	d.Agreement += other.Agreement
	d.Joining += other.Joining
}

// echoRounds returns those in which every node's word reaches the root of its component, and the answer comes back.
func (t *walkGraph) echoRounds() int64 {
	depth := make([]int64, t.graph.Nodes()) // counted from 1
	queue := append(make([]int32, 0, len(depth)), t.roots...)
	for _, root := range t.roots {
		depth[root] = 1
	}
	for head := 0; head < len(queue) && len(queue) < len(depth); head++ {
		for _, v := range t.graph.Neighbors(int(queue[head])) {
			if depth[v] == 0 {
				depth[v] = depth[queue[head]] + 1
				queue = append(queue, v)
			}
		}
	}
	if len(queue) == 0 {
		return 0
	}
	return 2 * (depth[queue[len(queue)-1]] - 1)
}
