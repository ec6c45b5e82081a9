package kernels_test

import (
	"fmt"

	"github.com/drw/drw/kernels"
)

func ExampleAvailable() {
	fmt.Println("the slowest kernel here is", kernels.Available()[0])
	// Output: the slowest kernel here is go
}
