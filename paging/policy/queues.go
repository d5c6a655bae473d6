package policy

import (
	"math/bits"
	"slices"

	"github.com/pagelab-project/pagelab/paging"
	"github.com/pagelab-project/pagelab/paging/internal/container"
	"github.com/pagelab-project/pagelab/paging/internal/prefetch"
)

// queue numbers a policy's queues from 1.
type queue uint8

const noQueue queue = 0

// A queue%maxQueues is the queue itself, and spares the check of an index.
const maxQueues = 8

// queues is a few queues that know their sizes, and which of them each page is
// in. A queue's size is the sum of its pages' sizes.
//
// Each is an array that is used round and round, and a page that leaves only empties
// its slot. So unlike in a linked list, nothing waits for a neighbour's memory.
type queues struct {
	places []place // by page
	sizes  sizes
	size   [maxQueues]int // by queue
	rows   [maxQueues]row // by queue
}

type place struct {
	index uint32 // in its row
	in    queue
}

func newQueues(s paging.Setup) queues {
	return queues{places: container.Grown[place](nil, s.Pages), sizes: newSizes(s)}
}

func (q *queues) Grow(pages int) {
	q.places = container.Grown(q.places, pages)
	q.sizes.Grow(pages)
}

func (q *queues) Prefetch(requests []page) {
	prefetch.At(q.places, requests)
	q.sizes.Prefetch(requests)
}

// queueOf returns the queue that p is in, or noQueue.
func (q *queues) queueOf(p page) queue { return q.places[p].in }

// enter pushes the page that is being requested, and notes its size.
func (q *queues) enter(to queue, p page) {
	q.sizes.record(p)
	q.push(to, p)
}

// push makes p, which is in no queue, the newest of one.
func (q *queues) push(to queue, p page) {
	r := &q.rows[to%maxQueues]
	if r.end%64 == 0 {
		r.beginBlock(q.places)
	}
	at := &q.places[p]
	at.index = r.end
	at.in = to
	r.slots[r.end] = p
	r.end++
	q.size[to%maxQueues] += q.sizes.of(p)
}

// Remove takes p out of its queue.
func (q *queues) Remove(p page) {
	at := &q.places[p]
	q.rows[at.in%maxQueues].slots[at.index] = paging.NoPage
	q.size[at.in%maxQueues] -= q.sizes.of(p)
	at.in = noQueue
}

// move is Remove and then push, with a short cut for a page that stays in its queue.
func (q *queues) move(p page, to queue) {
	at := &q.places[p]
	r := &q.rows[to%maxQueues]
	if at.in != to || r.end%64 == 0 {
		q.Remove(p)
		q.push(to, p)
		return
	}
	r.slots[at.index] = paging.NoPage
	at.index = r.end
	r.slots[r.end] = p
	r.end++
}

// oldest returns the oldest page of a queue, which must have one.
func (q *queues) oldest(of queue) page {
	r := &q.rows[of%maxQueues]
	for ; ; r.waiting &= r.waiting - 1 {
		if r.waiting == 0 {
			r.findWaiting(q.places)
		}
		if p := r.slots[r.first+uint32(bits.TrailingZeros64(r.waiting))]; p != paging.NoPage {
			return p
		}
	}
}

// pop removes and returns the oldest page of a queue, which must have one.
func (q *queues) pop(from queue) page {
	r := &q.rows[from%maxQueues]
	for {
		if r.waiting == 0 {
			r.findWaiting(q.places)
		}
		slot := &r.slots[r.first+uint32(bits.TrailingZeros64(r.waiting))]
		r.waiting &= r.waiting - 1
		if p := *slot; p != paging.NoPage {
			*slot = paging.NoPage
			q.places[p].in = noQueue
			q.size[from%maxQueues] -= q.sizes.of(p)
			return p
		}
	}
}

// pushGhost pushes p on a queue of ghosts, and drops the oldest while its size is over limit.
func (q *queues) pushGhost(ghosts queue, p page, limit int) {
	q.push(ghosts, p)
	for q.size[ghosts] > limit {
		q.pop(ghosts)
	}
}

func (q *queues) newestFirst(of queue) []page {
	pages := q.rows[of].oldestFirst()
	slices.Reverse(pages)
	return pages
}
