// Package oracle holds what the tests of several packages share: naive answers
// to compare with, and inputs that are hard for string algorithms.
package oracle
