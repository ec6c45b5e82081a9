package topology

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/drw/drw/graph"
)

// ramanujan is the graph X(p,q) of Lubotzky, Phillips and Sarnak: the Cayley graph
// that p+1 matrices of determinant p generate in PGL(2,q). They stem from the
// integer quaternions of norm p, and are taken in the form that serves all odd
// primes p ≠ q with q > 2√p, not only those that are 1 modulo 4.
func ramanujan(n int, o Options) (plan, error) {
	p := o.Degree - 1
	if p < 3 || !isPrime(p) {
		return plan{}, fmt.Errorf("the degree must be an odd prime plus one (4, 6, 8, 12, 14, ...), not %d", o.Degree)
	}
	q, nodes := nearestModulus(p, n)
	if nodes > graph.MaxNodes {
		return plan{}, fmt.Errorf("the nearest size is %d, and %w", nodes, errTooManyNodes)
	}
	edges := float64(nodes) * float64(o.Degree) / 2
	build := func(ctx context.Context) (*graph.Graph, error) {
		return fromNeighbors(ctx, nodes, edges, cayleyRows(lpsGenerators(p, q), q, nodes))
	}
	return plan{nodes: nodes, edges: edges, build: build, pair: firstAndLast}, nil
}

// nearestModulus returns the q for which X(p,q) is nearest to n nodes, and its
// size. The graph is on PSL(2,q) if p is a square modulo q. Otherwise it is on
// all of PGL(2,q), twice as large, and is bipartite.
func nearestModulus(p, n int) (modulus, nodes int) {
	miss := math.MaxInt
	for q := int(2*math.Sqrt(float64(p))) + 1; q*(q*q-1)/2-n < miss; q++ {
		if q == p || !isPrime(q) {
			continue
		}
		size := q * (q*q - 1)
		if big.Jacobi(big.NewInt(int64(p)), big.NewInt(int64(q))) == 1 {
			size /= 2
		}
		if d := max(size-n, n-size); d < miss {
			modulus, nodes, miss = q, size, d
		}
	}
	return modulus, nodes
}

// The test is exact below 2⁶⁴.
func isPrime(n int) bool { return big.NewInt(int64(n)).ProbablyPrime(0) }

// A matrix is 2 × 2, by rows, with entries from 0 to q-1.
type matrix [4]int32

// lpsGenerators maps each quaternion a+bi+cj+dk of norm p to a matrix by way of
// a solution of x²+y²+1 = 0 modulo q.
func lpsGenerators(p, q int) []matrix {
	x, y := 0, 0
	for (x*x+y*y+1)%q != 0 {
		x++
		if x == q {
			x = 0
			y++
		}
	}
	mod := func(v int) int32 { return int32((v%q + q) % q) }
	var generators []matrix
	for _, s := range quaternions(p) {
		a, b, c, d := s[0], s[1], s[2], s[3]
		generators = append(generators, matrix{mod(a + b*x + d*y), mod(c + d*x - b*y), mod(d*x - b*y - c), mod(a - b*x - d*y)})
	}
	return generators
}

// quaternions returns p+1 of the 8(p+1) solutions of a²+b²+c²+d² = p: those in
// which a alone has its parity, and of each pair ±(a,b,c,d) the positive one.
func quaternions(p int) (found [][4]int) {
	limit := int(math.Sqrt(float64(p)))
	for a := range limit + 1 {
		for b := -limit; b <= limit; b++ {
			for c := -limit; c <= limit; c++ {
				for d := -limit; d <= limit; d++ {
					if a*a+b*b+c*c+d*d == p && (a^b)&(a^c)&(a^d)&1 == 1 && (a > 0 || b > 0) {
						found = append(found, [4]int{a, b, c, d})
					}
				}
			}
		}
	}
	return found
}

// cayleyRows numbers the group in breadth-first order from the identity, as its
// rows are asked for. The last node is thus as far from the first as any.
func cayleyRows(generators []matrix, q, nodes int) rowFunc {
	group := newProjective(q)
	elements := append(make([]matrix, 0, nodes), matrix{1, 0, 0, 1})
	number := make([]int32, q*q*(q+1)) // one more than the node, by group.index
	number[group.index(elements[0])] = 1
	return func(row []int32, u int) []int32 {
		for _, s := range generators {
			m := group.product(elements[u], s)
			i := group.index(m)
			if number[i] == 0 {
				elements = append(elements, m)
				number[i] = int32(len(elements))
			}
			row = append(row, number[i]-1)
		}
		return row
	}
}

// projective is PGL(2,q). An element is the multiple of a matrix whose first
// nonzero entry is 1.
type projective struct {
	q       int32
	inverse []int32
}

func newProjective(q int) projective {
	inverse := make([]int32, q)
	inverse[1] = 1
	for v := 2; v < q; v++ { // from q = (q/v)·v + q%v
		inverse[v] = int32((q - q/v) * int(inverse[q%v]) % q)
	}
	return projective{int32(q), inverse}
}

func (g projective) product(m, s matrix) matrix {
	q := g.q
	a, b := (m[0]*s[0]+m[1]*s[2])%q, (m[0]*s[1]+m[1]*s[3])%q
	c, d := (m[2]*s[0]+m[3]*s[2])%q, (m[2]*s[1]+m[3]*s[3])%q
	scale := g.inverse[a]
	if a == 0 {
		scale = g.inverse[b]
	}
	return matrix{a * scale % q, b * scale % q, c * scale % q, d * scale % q}
}

// index returns a distinct number below q²(q+1) for each element.
func (g projective) index(m matrix) int {
	q, top := int(g.q), int(m[1])
	if m[0] == 0 {
		top = q
	}
	return (top*q+int(m[2]))*q + int(m[3])
}
