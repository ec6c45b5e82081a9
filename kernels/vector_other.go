//go:build !amd64 || purego

package kernels

func vectorKinds() []Kind { return nil }

func accelerate(*routines, Kind) {}
