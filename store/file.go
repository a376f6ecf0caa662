package store

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// ReadFile returns the content of a file.
func ReadFile(files vfs.FS, path string) ([]byte, error) {
	file, err := files.Open(path)
	if err != nil {
		return nil, named("open", path, err)
	}
	data, err := io.ReadAll(file)
	return data, named("read", path, cmp.Or(err, file.Close()))
}

// WriteFile replaces a file atomically and durably, by way of path+".tmp".
func WriteFile(files vfs.FS, path string, data []byte) error {
	return StreamFile(files, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// WriteUnsynced replaces a file atomically, but a crash may leave it as it was, or empty.
func WriteUnsynced(files vfs.FS, path string, data []byte) error {
	file, err := files.Create(path+".tmp", vfs.WriteCategoryUnspecified)
	if err != nil {
		return named("create", path, err)
	}
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Close()); err != nil {
		return named("write", path, err)
	}
	return named("rename", path, files.Rename(path+".tmp", path))
}

// StreamFile is WriteFile for content that a function writes. If that fails, the file stays as it was.
func StreamFile(files vfs.FS, path string, write func(io.Writer) error) error {
	file, err := files.Create(path+".tmp", vfs.WriteCategoryUnspecified)
	if err != nil {
		return named("create", path, err)
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := write(buffer); err != nil && buffer.Flush() == nil { // else it is the file that failed
		return cmp.Or(err, file.Close())
	}
	if err = buffer.Flush(); err == nil {
		err = file.Sync()
	}
	if err = cmp.Or(err, file.Close()); err != nil {
		return named("write", path, err)
	}
	if err := files.Rename(path+".tmp", path); err != nil {
		return named("rename", path, err)
	}
	return syncDir(files, files.PathDir(path))
}

// MakeDir durably makes a directory and its parents.
func MakeDir(files vfs.FS, path string) error {
	if _, err := files.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return named("stat", path, err)
	}
	parent := files.PathDir(path)
	if parent != path {
		if err := MakeDir(files, parent); err != nil {
			return err
		}
	}
	if err := files.MkdirAll(path, 0o777); err != nil {
		return named("mkdir", path, err)
	}
	return syncDir(files, parent)
}

func syncDir(files vfs.FS, path string) error {
	dir, err := files.OpenDir(path)
	if err == nil {
		err = cmp.Or(dir.Sync(), dir.Close())
	}
	return named("sync", path, err)
}

// LinkTables durably gives the db folder within to the tables of that within from: by hard links, or else as copies.
func LinkTables(files vfs.FS, from, to string) error {
	names, err := ListFolder(files, files.PathJoin(from, "db"))
	for _, name := range names {
		if target := files.PathJoin(to, "db", name); err == nil && tableName.MatchString(name) {
			err = named("link", target, vfs.LinkOrCopy(files, files.PathJoin(from, "db", name), target))
		}
	}
	return cmp.Or(err, syncDir(files, files.PathJoin(to, "db")))
}
