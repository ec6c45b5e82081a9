package load

var (
	switchName  = Whole(`.*(service|status|state|active|enabled|disabled|closed|open|online|switch|connected|operational|valid|deleted|include).*|on|used?`)
	switchedOff = Whole(`(?i)\s*['"]?(false|no|off|0(\.0)?)['"]?\s*`)
)

// NamesSwitch reports whether a column or an attribute is named as one that says which edges count.
func NamesSwitch(name string) bool { return switchName.MatchString(PlainName(name)) }
