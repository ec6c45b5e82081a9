// Package output writes what users read: tables as text, CSV and JSON, files that are replaced
// whole or not at all, and names that stay text on a terminal and in a spreadsheet.
package output
