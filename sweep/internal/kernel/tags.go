package kernel

import (
	"github.com/hamsweep/hamsweep/codec"
	"github.com/hamsweep/hamsweep/internal/rule"
)

// TagOf returns the tag of a record.
func TagOf(r *codec.Record) rule.Tag { return rule.Tag(r.TagHigh)<<32 | rule.Tag(r.Tag) }

func setTag(r *codec.Record, tag rule.Tag) { r.Tag, r.TagHigh = uint32(tag), uint32(tag>>32) }
