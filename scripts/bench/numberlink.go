package main

import (
	_ "embed"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hamsweep/hamsweep/scripts/internal/tool"
)

// numberlinkBoards has a line for each random board: its shape, a tab, and its pairs.
//
//go:embed numberlink.tsv
var numberlinkBoards string

// numberlink compares hamsweep with TdZdd's ddnumlin, which has one thread, by their CPU times.
func numberlink() {
	header("board", "pairs", "ddnumlin", "hamsweep", "times as fast")
	for line := range strings.Lines(numberlinkBoards) {
		shape, listed, _ := strings.Cut(line, "\t")
		pairs := strings.Fields(listed)
		if !wanted.MatchString(shape) {
			continue
		} else if *ddnumlin == "" {
			fmt.Printf("| %s | %d | skipped: the peer is absent | | |\n", shape, len(pairs))
			continue
		}
		peer := program{tool.Must(filepath.Abs(*ddnumlin)), "-a", "-k", "0", writeBoard(shape, pairs)}
		a, b := sideBySide(peer, count(shape+" --pair "+strings.Join(pairs, " --pair ")))
		if !regexp.MustCompile(`\b` + b.count + `\b`).MatchString(a.output) {
			log.Fatalf("%s: hamsweep counted %s, and ddnumlin printed %s", shape, b.count, a.output)
		}
		fmt.Printf("| %s | %d | %.3f s | %.3f s | %.1f |\n", shape, len(pairs), a.cpu, b.cpu, a.cpu/b.cpu)
	}
}

// writeBoard writes a board as ddnumlin reads it, and returns the file's path.
func writeBoard(shape string, pairs []string) string {
	var rows, columns int
	tool.Must(fmt.Sscanf(shape, "%dx%d", &rows, &columns))
	cells := slices.Repeat([]string{"-"}, rows*columns)
	for i, pair := range pairs {
		for end := range strings.SplitSeq(pair, ":") {
			var row, column int
			tool.Must(fmt.Sscanf(end, "%d,%d", &row, &column))
			cells[(row-1)*columns+column-1] = fmt.Sprint(i + 1)
		}
	}
	text := fmt.Sprintln(columns, rows)
	for row := range slices.Chunk(cells, columns) {
		text += strings.Join(row, " ") + "\n"
	}
	file := tool.Must(filepath.Abs(filepath.Join(*work, "numberlink.dat")))
	tool.Check(os.WriteFile(file, []byte(text), 0o666))
	return file
}
