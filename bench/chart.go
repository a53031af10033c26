package main

import (
	"fmt"
	"math"
	"strings"
)

const chartFile = "../docs/multi.svg"

// bars is one set's speed as a ratio to Hyperscan's, with and without AVX-512.
type bars struct {
	name         string
	best, onAVX2 float64
}

var chart []bars

// drawChart returns the chart as SVG. The scale is logarithmic and the bars
// start at 1x, so that a loss points left and is as long as an equal win.
func drawChart() string {
	const (
		width, top, rowHeight = 760, 76, 30
		parity, perDoubling   = 300.0, 95.0
		dark, light           = "#1f5fa8", "#8fb8e0"
	)
	x := func(ratio float64) float64 { return parity + perDoubling*math.Log2(ratio) }
	bottom := top + rowHeight*len(chart)
	var svg strings.Builder
	put := func(element string) { svg.WriteString(element + "\n") }
	put(fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`, width, bottom+28))
	put(`<rect width="100%" height="100%" fill="white"/>`)
	put(`<text x="16" y="26" font-size="16" font-weight="bold">Many patterns: Strand's speed as a multiple of Hyperscan's</text>`)
	put(`<rect x="16" y="42" width="12" height="12" fill="` + dark + `"/><text x="34" y="52">all overlapping matches, one core</text>`)
	put(`<rect x="260" y="42" width="12" height="12" fill="` + light + `"/><text x="278" y="52">the same with AVX-512 off</text>`)
	for ratio := 0.5; ratio <= 16; ratio *= 2 {
		put(fmt.Sprintf(`<path d="M%.0f %d V%d" stroke="#ddd"/><text x="%[1]f" y="%[4]d" text-anchor="middle">%[5]gx</text>`, x(ratio), top-6, bottom, bottom+16, ratio))
	}
	for i, row := range chart {
		y := top + rowHeight*i
		put(fmt.Sprintf(`<text x="16" y="%d">%s</text>`, y+15, row.name))
		for j, ratio := range []float64{row.best, row.onAVX2} {
			if times(ratio) == absent {
				continue
			}
			end := min(x(ratio), width-44)
			put(fmt.Sprintf(`<rect x="%.1f" y="%d" width="%.1f" height="11" fill="%s"/><text x="%.1f" y="%d" font-size="10">%s</text>`,
				min(end, parity), y+12*j, math.Abs(end-parity), []string{dark, light}[j], max(end, parity)+4, y+12*j+9, times(ratio)))
		}
	}
	put(fmt.Sprintf(`<path d="M%.0f %d V%d" stroke="black"/>`, parity, top-6, bottom))
	put("</svg>")
	return svg.String()
}
