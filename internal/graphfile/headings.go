package graphfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// This file knows the words with which people head the columns of a table of edges.

// An endWords is two words that tell the ends of an edge apart, as in from_bus and to_bus.
type endWords struct {
	source, target string
	// third, if there is one, carries on a series: columns V1, V2 and V3 name no ends.
	third string
}

var (
	// plainEnds name the ends of an edge, whatever stands beside them.
	plainEnds = endWordsIn("from/to source/target source/destination source/dest source/sink src/dst src/dest src/tgt src/trg src/target " +
		"origin/destination origin/dest orig/dest origin/target tail/head parent/child sender/receiver sender/recipient init/term u/v " +
		"von/nach quelle/ziel start/ziel de/vers origen/destino origem/destino origine/destination van/naar откуда/куда 起点/终点 始点/終点")
	// likelyEnds do so beside the word for a vertex. Alone, or beside another word, they may head anything.
	likelyEnds = endWordsIn("start/end start/stop start/finish begin/end departure/arrival dep/arr first/second left/right in/out " +
		"0/1/2 1/2/3 a/b/c i/j/k x/y/z f/t s/t o/d")
)

func endWordsIn(list string) (all []endWords) {
	for _, words := range strings.Fields(list) {
		parts := strings.Split(words+"/", "/")
		all = append(all, endWords{parts[0], parts[1], parts[2]})
	}
	return all
}

const vertexNouns = `nodes?|vertex|vertices|bus|stop|station|city|town|place|airport|port|site|point|end|endpoint|junction|room|` +
	`protein|gene|user|person|author|neighbou?r|knoten|stadt|ort|nachbar|sommet|ville|voisin|nodo|id|name|label|v|n`

var (
	headingWord = lazily(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+|\d+`)
	// joinedWords finds the two words of fromnode or TBUS.
	joinedWords  = lazily(`(?i)^(from|to|source|target|src|dst|start|end|f|t)(node|bus|id|vertex|stop|station)|^(node|bus|vertex)([ab])$`)
	plainHeading = lazily(`^[\pL\pN\pM_ .:#/-]*\pL[\pL\pN\pM_ .:#/-]*(\(\w+\))?$`)

	// These match the words of a heading, in lower case with spaces between them.
	vertexHeading    = lazily(`\b(` + vertexNouns + `)\b`)
	keyHeading       = lazily(`^(|edge|link|row|unnamed 0)$|\b(u?id|fid|gid|osmid|idx|index|nr|no|number|key)$`)
	attributeHeading = lazily(`^(w|wt)$|\b(weights?|cost|len|length|dist|distance|capacity|flow|time|timestamp|date|year|hours?|min|minutes|seconds|` +
		`km|miles|speed|type|kind|colou?r|value|count|strength|score|sign|lat|latitude|lon|lng|long|longitude|[xyz]|kv|voltage|geometry)\b`)
	// weightHeadings are in order of precedence.
	weightHeadings = []string{"weight", "weights", "edge weight", "edge weights", "edgeweight", "wt", "w"}
)

// wordsOf spells From Bus, from_bus and FromBus alike.
func wordsOf(heading string) string {
	words := headingWord().FindAllString(joinedWords().ReplaceAllString(heading, "$1$3 $2$4"), -1)
	return strings.ToLower(strings.Join(words, " "))
}

// isHeadingWord reports whether a text is one that heads columns, and seldom names a vertex.
func isHeadingWord(text string) bool {
	words := wordsOf(text)
	known := func(pattern *regexp.Regexp) bool { return pattern.FindString(words) == words }
	return len(words) > 1 && (known(vertexHeading()) || known(keyHeading()) || known(attributeHeading()))
}

// An endPair is two columns whose headings differ only in their endWords.
type endPair struct {
	source, target int
	words          endWords
	// rest is the other words of both headings, without any "id".
	rest string
	// certain is set if the headings can mean nothing but the ends of an edge.
	certain bool
}

// endPairs returns the pairs of columns that may be the ends of the edges. It leaves out those that
// describe the ends, such as from_time and to_time, or from_name beside from_id.
func endPairs(headings []string) (pairs []endPair) {
	columnOf := map[string]int{}
	for column, heading := range slices.Backward(headings) {
		if plainHeading().MatchString(heading) {
			columnOf[wordsOf(heading)] = column
		}
	}
	for heading, source := range columnOf {
		words := strings.Fields(heading)
		for _, ends := range slices.Concat(plainEnds, likelyEnds) {
			at := slices.Index(words, ends.source)
			if at < 0 {
				continue
			}
			with := func(word ...string) string { return strings.Join(slices.Concat(words[:at], word, words[at+1:]), " ") }
			target, paired := columnOf[with(ends.target)]
			_, series := columnOf[with(ends.third)]
			rest := strings.TrimSpace(strings.TrimSuffix(" "+with(), " id"))
			if paired && !(series && ends.third != "") && !attributeHeading().MatchString(rest) {
				pairs = append(pairs, endPair{source, target, ends, rest, slices.Contains(plainEnds, ends) || vertexHeading().MatchString(with())})
			}
		}
	}
	slices.SortFunc(pairs, func(a, b endPair) int { return cmp.Or(a.source-b.source, a.target-b.target) })
	return slices.DeleteFunc(slices.Clone(pairs), func(p endPair) bool {
		return slices.ContainsFunc(pairs, func(q endPair) bool {
			return q.certain && !p.certain || q.words == p.words && q.rest != p.rest && strings.HasPrefix(p.rest, q.rest)
		})
	})
}

// unexplained returns the columns whose headings name neither a key nor an attribute.
func unexplained(headings []string) (columns []int) {
	for column, heading := range headings {
		words := wordsOf(heading)
		if !keyHeading().MatchString(words) && !attributeHeading().MatchString(words) && wayColumns[words] == nil {
			columns = append(columns, column)
		}
	}
	return columns
}
