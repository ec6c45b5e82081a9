//go:build !amd64 || purego

package kernels

// Without assembly no Set has a vector kind, so nothing below vectorKinds is called.

const noAssembly = "kernels: this build has no assembly"

func vectorKinds() []Kind { return nil }

func (Set) sweepVector(_, _ []byte, _, _ []uint64)    { panic(noAssembly) }
func (Set) listVector([]uint32, []uint64, uint32) int { panic(noAssembly) }
func (Set) fillVector([]uint64, PCG) uint64           { panic(noAssembly) }
func (Set) splitVector(_, _ []uint32, _ uint32) int   { panic(noAssembly) }
func deliverUnrolled([]byte, []uint32, int8) int      { panic(noAssembly) }
func hopPeersVector([]uint32, []uint64, uint32)       { panic(noAssembly) }
func hopPrefetching([]uint32, []uint64, *Rows)        { panic(noAssembly) }

func liftScalar(_ []byte, _, _, _, _ []uint32, _ []int8) (p, m, h int) { panic(noAssembly) }

func (Set) receiveVector([]Planes, []Tap)    { panic(noAssembly) }
func (Set) carrySaveVector(_, _, _ []uint64) { panic(noAssembly) }
func (Set) sendVector([]Planes, []*Ports, *SFC, []uint64, [][]uint64) (int, uint64) {
	panic(noAssembly)
}

func (Set) drawVector(*Table, int, []uint32, *SFC)                  { panic(noAssembly) }
func (Set) readStepsVector([]uint32, []uint64, uint32, []int16) int { panic(noAssembly) }
func (Set) readTargetsVector([]uint32, []uint64, []uint32) int      { panic(noAssembly) }
