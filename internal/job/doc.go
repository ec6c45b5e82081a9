// Package job is what every long run needs: scheduling, checkpoints, progress, a timed trial,
// a forecast, and a limit on its time.
//
// Long work is made of runs that depend on no other, such as the pairs of a list or the seeds of
// a study. A [Survey] adds up what they will cost, and times a few with a [Trial]. [Run] then
// does as many at once as the cores and the memory allow. Each keeps its state in its own [Slot]
// of a [Store], which is the checkpoint, and adds its progress to a [Counter].
package job
