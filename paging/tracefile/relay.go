package tracefile

import (
	"runtime"
	"slices"
)

const (
	relayRequests  = 1 << 15 // enough that waking a thread costs little beside them
	relayNameBytes = 2 << 20
)

// A relay is a sink that runs another on a second core, while the next requests
// are parsed. That sink gets the same calls in the same order.
type relay struct {
	sink
	loader  *loader
	filling *backlog
	passing conveyor[*backlog]
}

// A backlog is the copies of some batches.
type backlog struct {
	batches   []batch
	positions []int // by batch: the record that was being read when it ended
	nameText  []byte
	requests  int
}

// onSecondCore returns a sink that stands for to, and the function that waits for it at the end.
func (l *loader) onSecondCore(to sink) (_ sink, finish func() error) {
	if runtime.GOMAXPROCS(0) == 1 {
		return to, func() error { return nil }
	}
	r := &relay{sink: to, loader: l, filling: new(backlog)}
	r.passing.work = r.pass
	return r, r.catchUp
}

func (r *relay) add(b *batch) (err error) {
	if b.len() == 0 {
		return nil
	}
	r.filling.add(b, r.loader.position)
	if r.filling.requests < relayRequests && len(r.filling.nameText) < relayNameBytes {
		return nil
	}
	r.filling, err = r.passing.send(r.filling)
	if r.filling == nil {
		r.filling = new(backlog)
	}
	return err
}

func (r *relay) checkRoom(requests, pages uint64) error {
	if err := r.catchUp(); err != nil {
		return err
	}
	return r.sink.checkRoom(requests, pages)
}

func (r *relay) remove(id pageID) {
	if r.catchUp() == nil {
		r.sink.remove(id)
	}
}

// pass empties a backlog into the sink.
func (r *relay) pass(l *backlog) error {
	for i := range l.batches {
		if err := r.sink.add(&l.batches[i]); err != nil {
			return &placedError{r.loader.errorAt(l.positions[i], err)}
		}
	}
	*l = backlog{batches: l.batches[:0], positions: l.positions[:0], nameText: l.nameText[:0]}
	return nil
}

// catchUp returns once the sink has every request so far.
func (r *relay) catchUp() error { return r.passing.do(r.filling) }

// add copies a batch into the slices of one that has been passed on, if there is one.
func (l *backlog) add(b *batch, position int) {
	l.batches = slices.Grow(l.batches, 1)[:len(l.batches)+1]
	c := &l.batches[len(l.batches)-1]
	c.numbers = append(c.numbers[:0], b.numbers...)
	c.sizes = append(c.sizes[:0], b.sizes...)
	c.details = append(c.details[:0], b.details...)
	c.names = c.names[:0]
	for _, name := range b.names {
		l.nameText = append(l.nameText, name...)
		c.names = append(c.names, l.nameText[len(l.nameText)-len(name):])
	}
	l.positions = append(l.positions, position)
	l.requests += b.len()
}
