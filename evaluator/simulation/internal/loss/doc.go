// Package loss simulates a network in which a request that finds no room is
// lost.
//
// A [system] is the problem at one capacity, and a [network] is what is free on
// each of its links. A [process] moves calls in and out of the network. It is a
// jump [chain] where holding times are exponential, and otherwise an event
// [calendar]. On amd64 the chain's ordinary events run in assembly (fastloop.go),
// with the same results. Whatever depends on the choice of wavelength is in
// [assignment].
//
// A [Run] is 32 independent replications, each of one process after a warm-up
// (starts.go). A replication estimates blocking in one of three ways:
//
//   - It counts the requests that are blocked.
//   - It scans: at intervals it looks at every route, and adds up the time for
//     which a request would be blocked (scan.go). On pooled links a control
//     variate removes most of the noise (control.go).
//   - It scans and splits: the trajectories that come near blocking are
//     multiplied, so that rare blocking is seen often (splitting.go).
//
// The intervals come from the spread of the replications (measure.go), except
// for a demand that provably cannot be blocked (proof.go). No estimate rests on a
// model's formula, which makes the simulator a check on the models.
package loss
