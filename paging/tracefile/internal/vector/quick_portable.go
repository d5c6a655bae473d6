//go:build !amd64 || purego

package vector

import "github.com/pagelab-project/pagelab/paging"

// On this processor the plain loops do all the work.
const enabled = false

func quickHash(*Hasher, []uint64, []uint32, []uint32) (done int)                { return 0 }
func quickAtMost([]uint32, uint32) (set uint64, done int)                       { return 0, 0 }
func quickGuess([]Bucket, uint32, []uint32, []uint32, []paging.Page) (done int) { return 0 }
func quickWrong(_, _ []uint64, _ []paging.Page) (wrong uint64, done int)        { return 0, 0 }

// OracleRecords copies the ids and sizes of some of the first oracleGeneral records, and returns how many.
func OracleRecords([]byte, []uint64, []int64) (done int) { return 0 }

// DecimalLines reads some lines from text[from:] that are each a decimal number and nothing else.
// It returns how many ids it has written and where the next line begins, which is before the end.
func DecimalLines(_ []byte, from int, _ []uint64) (count, next int) { return 0, from }
