package simulate

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/pagelab-project/pagelab/kernel/internal/build/version"
)

const journalHeader = `{"pagelab":"journal","version":1}` + "\n"

// Journal is a file with a line for each finished trace, so that a study can go on after an interruption.
type Journal struct {
	file     *os.File
	outcomes map[string]*Outcome
	Reused   int // the outcomes that were taken from it
}

type journalEntry struct {
	Key     string
	Outcome *Outcome
}

// OpenJournal opens or makes a journal. It refuses a file that is something else.
func OpenJournal(path string) (*Journal, error) {
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if len(content) > 0 && !bytes.HasPrefix(content, []byte(journalHeader)) {
		return nil, fmt.Errorf("%s is not a journal of pagelab's: give --resume a name of its own", path)
	}
	j := &Journal{outcomes: map[string]*Outcome{}}
	for line := range bytes.Lines(content) {
		var entry journalEntry
		// A line that an interruption cut short is passed over, and its file runs again.
		if json.Unmarshal(line, &entry) == nil && entry.Outcome != nil {
			j.outcomes[entry.Key] = entry.Outcome
		}
	}
	j.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	switch {
	case err != nil:
		return nil, err
	case len(content) == 0:
		_, err = j.file.WriteString(journalHeader)
	case !bytes.HasSuffix(content, []byte("\n")):
		_, err = j.file.WriteString("\n")
	}
	return j, err
}

// Close closes the journal's file.
func (j *Journal) Close() error { return j.file.Close() }

func (j *Journal) find(key string) *Outcome {
	if j == nil || j.outcomes[key] == nil {
		return nil
	}
	j.Reused++
	return j.outcomes[key]
}

func (j *Journal) add(key string, out *Outcome) error {
	if j == nil {
		return nil
	}
	return json.NewEncoder(j.file).Encode(journalEntry{key, out})
}

// keyOf changes with the job, the program's version, and the file's name, size, time and ends.
// With no journal, it does not look at the file.
func (j *Journal) keyOf(job *Job, path string) string {
	if j == nil {
		return ""
	}
	settings := *job
	settings.Algorithms = nil
	text := fmt.Sprintf("%s %q %v %+v", version.Number, path, job.Algorithms, settings)
	if info, err := os.Stat(path); err == nil {
		text += fmt.Sprint(info.Size(), info.ModTime().UnixNano()) + endsOf(path, info)
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(text)))
}

// endsOf returns the first and last bytes of a file. They tell apart traces
// of one size and time, as archives and copies that keep times can leave them.
func endsOf(path string, info fs.FileInfo) string {
	if !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return "" // the run reports it
	}
	defer file.Close()
	length := min(info.Size(), 64<<10)
	ends, _ := io.ReadAll(io.MultiReader(
		io.NewSectionReader(file, 0, length), io.NewSectionReader(file, info.Size()-length, length)))
	return string(ends)
}
