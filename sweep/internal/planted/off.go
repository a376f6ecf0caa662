//go:build !planted

package planted

const enabled = false

func chosen() Bug { return "" }
