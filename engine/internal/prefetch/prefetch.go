// Package prefetch asks the processor for memory that will be read soon. It changes no result.
package prefetch
