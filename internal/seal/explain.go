package seal

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
)

// Explain rewords an error of decoding that would speak of Go's types.
func Explain(err error) error {
	var mismatch *json.UnmarshalTypeError
	if !errors.As(err, &mismatch) {
		return err
	}
	where := "it"
	if mismatch.Field != "" {
		where = fmt.Sprintf("its %q", mismatch.Field)
	}
	return fmt.Errorf("%s has a JSON %.40s in place of %s", where, mismatch.Value, expected(mismatch.Type))
}

func expected(t reflect.Type) string {
	switch t.Kind() {
	case reflect.Pointer:
		return expected(t.Elem())
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Slice, reflect.Array:
		return "an array"
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Float32, reflect.Float64:
		return "a number"
	}
	return "a whole number"
}
