package step

import "sync"

// A stack holds the parts of some work that are left. Those of a part come before
// any other, which keeps few of them waiting.
type stack[P any] struct {
	mu      sync.Mutex
	changed sync.Cond
	parts   []P
	busy    int
	failed  bool
}

func newStack[P any]() *stack[P] {
	s := new(stack[P])
	s.changed.L = &s.mu
	return s
}

// drain works on parts until none is left or can come, or any has failed.
func (s *stack[P]) drain(work func(P) ([]P, error)) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.failed && len(s.parts)+s.busy > 0 {
		n := len(s.parts) - 1
		if n < 0 {
			s.changed.Wait()
			continue
		}
		part := s.parts[n]
		s.parts, s.busy = s.parts[:n], s.busy+1
		s.mu.Unlock()
		smaller, err := work(part)
		s.mu.Lock()
		s.parts, s.busy, s.failed = append(s.parts, smaller...), s.busy-1, s.failed || err != nil
		s.changed.Broadcast()
		if err != nil {
			return err
		}
	}
	return nil
}
