package main

import (
	"fmt"
	"math"
	"strings"
)

const chartFile = "../docs/multi.svg"

// bars is one list's speed as a ratio to Hyperscan's, by call size. It is at the AVX2
// level, if the machine has that.
type bars struct {
	name   string
	ratios []float64
}

var chart []bars

// drawChart returns the chart as SVG, with a panel for each call size. The scale is
// logarithmic and the bars start at 1x, so that a loss points left and is as long as an equal win.
func drawChart() string {
	const (
		left, top, rowHeight, panel = 170, 66, 22, 160
		parity, perDoubling         = 28.0, 26.0
		won, lost                   = "#1f5fa8", "#c0392b"
	)
	bottom := top + rowHeight*len(chart)
	var svg strings.Builder
	put := func(element string) { svg.WriteString(element + "\n") }
	put(fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`, left+panel*len(callSizes), bottom+12))
	put(`<rect width="100%" height="100%" fill="white"/>`)
	put(`<text x="12" y="24" font-size="15" font-weight="bold">Many patterns: Strand's speed as a multiple of Hyperscan's, by the text in one call</text>`)
	for i, row := range chart {
		put(fmt.Sprintf(`<text x="12" y="%d">%s</text>`, top+rowHeight*i+14, row.name))
	}
	for column, size := range callSizes {
		start := float64(left+panel*column) + parity
		put(fmt.Sprintf(`<text x="%.0f" y="%d" font-weight="bold">%s</text>`, start, top-12, size.name))
		for i, row := range chart {
			ratio, y := row.ratios[column], top+rowHeight*i
			if times(ratio) == absent {
				continue
			}
			end, fill := start+min(max(perDoubling*math.Log2(ratio), -parity), panel-parity-40), won
			if ratio < 1 {
				fill = lost
			}
			put(fmt.Sprintf(`<rect x="%.1f" y="%d" width="%.1f" height="14" fill="%s"/><text x="%.1f" y="%d" font-size="11">%.1fx</text>`,
				min(end, start), y+3, math.Abs(end-start), fill, max(end, start)+4, y+14, ratio))
		}
		put(fmt.Sprintf(`<path d="M%.0f %d V%d" stroke="black"/>`, start, top-4, bottom))
	}
	put("</svg>")
	return svg.String()
}
