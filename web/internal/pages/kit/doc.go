// Package kit holds the fields, tables, charts and sentences that more than one study page uses. Pages import it instead
// of importing each other.
package kit
