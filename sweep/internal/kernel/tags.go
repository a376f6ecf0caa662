package kernel

import (
	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/sweep/internal/cuts"
)

// TagOf returns the tag of a record.
func TagOf(r *codec.Record) cuts.Tag { return cuts.Tag(r.TagHigh)<<32 | cuts.Tag(r.Tag) }

func setTag(r *codec.Record, tag cuts.Tag) { r.Tag, r.TagHigh = uint32(tag), uint32(tag>>32) }
