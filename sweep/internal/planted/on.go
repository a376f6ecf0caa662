//go:build planted

package planted

import "os"

const enabled = true

var named = Bug(os.Getenv("HAMSWEEP_PLANTED"))

func chosen() Bug { return named }
