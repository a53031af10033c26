package store

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// special holds the characters at which a pattern stops being a plain name.
const special = `*?[\`

func hasWildcard(pattern string) bool { return strings.ContainsAny(pattern, special) }

// listingFor returns the narrowest listing that holds every key a pattern can
// match: those with the prefix and, if there is a delimiter, none after it.
func listingFor(pattern string) (prefix, delimiter string) {
	plain := strings.IndexAny(pattern, special)
	if plain < 0 {
		plain = len(pattern)
	}
	// A class can match a slash too.
	if rest := pattern[plain:]; !strings.ContainsAny(rest, "/[") && !strings.Contains(rest, "**") {
		delimiter = "/"
	}
	return pattern[:plain], delimiter
}

var gcsToken = regexp.MustCompile(`(?s)\*\*/?|\[!?\]?[^\]]*\]|.`)

// compileGCSGlob reads a pattern as Beam does for gs://, where ** crosses slashes,
// [!a] is a complement, and a backslash is an ordinary character.
func compileGCSGlob(pattern string) (*regexp.Regexp, error) {
	wildcards := map[string]string{"**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}
	expr := gcsToken.ReplaceAllStringFunc(pattern, func(token string) string {
		switch {
		case wildcards[token] != "":
			return wildcards[token]
		case strings.HasPrefix(token, "[!"):
			return "[^" + token[2:]
		case token[0] == '[':
			return token
		}
		return regexp.QuoteMeta(token)
	})
	re, err := regexp.Compile("(?s)^" + expr + "$")
	if err != nil || slices.Contains(gcsToken.FindAllString(pattern, -1), "[") {
		return nil, path.ErrBadPattern
	}
	return re, nil
}
