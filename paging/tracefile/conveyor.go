package tracefile

import (
	"runtime"
	"slices"
)

// conveyorLength is how many items may wait. With a few, neither side stops whenever the other is briefly slow.
const conveyorLength = 4

// A conveyor works on items in their order, on another core, while its caller prepares the next.
// After a failure it does no more work.
type conveyor[Item any] struct {
	work    func(Item) error
	waiting []*load[Item] // oldest first
	failure error
}

type load[Item any] struct {
	item    Item
	done    chan struct{}
	failure error // of this item or an earlier one
}

// send returns an item whose work is over, so that its memory can be used again, or else the zero Item.
func (c *conveyor[Item]) send(item Item) (finished Item, err error) {
	if runtime.GOMAXPROCS(0) == 1 {
		return item, c.do(item)
	}
	if c.failure != nil {
		return item, c.failure
	}
	next := &load[Item]{item: item, done: make(chan struct{})}
	var previous *load[Item]
	if len(c.waiting) > 0 {
		previous = c.waiting[len(c.waiting)-1]
	}
	go next.workAfter(previous, c.work)
	c.waiting = append(c.waiting, next)
	if len(c.waiting) > conveyorLength {
		finished = c.takeOldest()
	}
	return finished, c.failure
}

func (l *load[Item]) workAfter(previous *load[Item], work func(Item) error) {
	defer close(l.done)
	if previous != nil {
		<-previous.done
		l.failure = previous.failure
	}
	if l.failure == nil {
		l.failure = work(l.item)
	}
}

func (c *conveyor[Item]) takeOldest() Item {
	oldest := c.waiting[0]
	c.waiting = slices.Delete(c.waiting, 0, 1)
	<-oldest.done
	c.failure = oldest.failure
	return oldest.item
}

// wait returns once all the work is over.
func (c *conveyor[Item]) wait() error {
	for len(c.waiting) > 0 {
		c.takeOldest()
	}
	return c.failure
}

// do works on an item on the caller's own core, after all the others.
func (c *conveyor[Item]) do(item Item) error {
	if c.wait() == nil {
		c.failure = c.work(item)
	}
	return c.failure
}
