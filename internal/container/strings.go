package container

import "encoding/binary"

// JoinStrings returns the two sections that hold the n strings of at: where each
// ends, in 4 bytes, and the strings end to end. They must be under 4 GiB in all.
func JoinStrings(n int, at func(i int) string) (ends, data []byte) {
	ends = make([]byte, 0, 4*n)
	for i := range n {
		data = append(data, at(i)...)
		ends = binary.LittleEndian.AppendUint32(ends, uint32(len(data)))
	}
	return ends, data
}

// SplitStrings is the inverse of [JoinStrings]. It copies data, and reports
// whether the sections make sense.
func SplitStrings(ends, data []byte) (list []string, ok bool) {
	all, start := string(data), uint64(0)
	list = make([]string, len(ends)/4)
	for i := range list {
		end := uint64(binary.LittleEndian.Uint32(ends[4*i:]))
		if end < start || end > uint64(len(all)) {
			return nil, false
		}
		list[i], start = all[start:end], end
	}
	return list, len(ends)%4 == 0 && start == uint64(len(all))
}
