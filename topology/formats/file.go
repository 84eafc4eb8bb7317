// Package formats reads the network, traffic and route files of other tools.
//
// [Open] reads and decodes a file once. [File.Kind] tells what it is, and
// [File.Network], [File.Traffic] and [File.Routes] interpret it. The format is
// recognised from the content, never from the extension. Errors and warnings
// begin with the file's name.
package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/wavedim/wavedim/topology/internal/text"
)

const (
	maxFileSize   = 256 << 20
	maxResultSize = 1 << 30 // a saved result holds a route for every connection
)

// A File is the decoded content of a text file or a workbook.
type File struct {
	name     string
	text     string
	workbook []byte   // nil for a text file
	warnings []string // about the encoding
	options  Options
}

// Options are what a caller knows about a file beyond its content.
type Options struct {
	// DemandUnit, unless it is zero, replaces the unit that the file or its
	// format gives the demands, even an unknown one.
	DemandUnit Unit

	// LengthUnit, unless it is empty, replaces the unit that a heading or the
	// format gives the lengths: "km", "m" or "mi". One beside a single value stays.
	LengthUnit string

	// Network, unless it is nil, is the network that a file of demands or routes
	// goes with. That file may then call nodes and links as the network's own
	// file does: by id, or by the name of a GNPy transceiver.
	Network *Network
}

// With returns the same file, to be read with other options.
func (f *File) With(o Options) *File {
	other := *f
	other.options = o
	return &other
}

// Open reads the file at path, which may be a pipe, and decodes it as [Decode] does.
func Open(path string) (*File, error) {
	data, err := read(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return Decode(path, data)
}

func read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read from
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return nil, errors.New("this is a folder; name a file in it")
	}
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(f, text.HeadSize)); err != nil {
		return nil, err
	}
	limit := sizeLimit(data.Bytes())
	if info.Size() > limit {
		return nil, tooLarge(limit)
	}
	data.Grow(max(int(info.Size())-data.Len(), 0) + bytes.MinRead)
	_, err = data.ReadFrom(io.LimitReader(f, limit+1-int64(data.Len())))
	return data.Bytes(), err
}

func sizeLimit(data []byte) int64 {
	head, _, err := text.Decode(data[:min(len(data), 4096)])
	if err == nil && isResult(head) {
		return maxResultSize
	}
	return maxFileSize
}

func tooLarge(limit int64) error {
	return fmt.Errorf("the file is larger than the limit of %d MiB; check that it is the right one, or split the study", limit>>20)
}

// Decode takes the content of a file, and the name to call it by in messages.
// Text may be UTF-8, UTF-16, UTF-32, Windows-1252 or the encoding that an XML
// file declares. The caller must not change data afterwards.
func Decode(name string, data []byte) (*File, error) {
	f := &File{name: name}
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch limit := sizeLimit(data); {
	case int64(len(data)) > limit:
		return nil, f.fault(tooLarge(limit))
	case starts("PK\x03\x04"):
		f.workbook = data
		return f, nil
	case starts("\xd0\xcf\x11\xe0"):
		return nil, f.fault(errors.New("this is an old .xls workbook, or one with a password; save it as .xlsx, without a password"))
	case starts("\x1f\x8b"):
		return nil, f.fault(errors.New("the file is compressed with gzip; unpack it first"))
	}
	s, warning, err := text.Decode(data)
	if err != nil {
		return nil, f.fault(err)
	}
	f.text = s
	if warning != "" {
		f.warnings = []string{warning}
	}
	return f, nil
}

// Text returns the content as UTF-8, with "\n" line ends and no byte-order
// mark, and a warning if the encoding is in doubt. It fails for a workbook.
func (f *File) Text() (content string, warnings []string, err error) {
	if f.workbook != nil {
		return "", nil, f.fault(errors.New("this is a workbook or an archive; give a text file"))
	}
	return f.text, f.named(f.warnings), nil
}

// fault puts the file's name in front of err, and behind it any doubt about
// the encoding, which may be the cause.
func (f *File) fault(err error) error {
	for _, w := range f.warnings {
		err = fmt.Errorf("%w (%s)", err, w)
	}
	return fmt.Errorf("%s: %w", f.name, err)
}

// named puts the file's name in front of each warning.
func (f *File) named(lists ...[]string) []string {
	var warnings []string
	for _, list := range lists {
		for _, w := range list {
			warnings = append(warnings, f.name+": "+w)
		}
	}
	return warnings
}
