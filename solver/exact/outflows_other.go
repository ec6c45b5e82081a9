//go:build !amd64 || purego

package exact

var outflows = outflowsGo
