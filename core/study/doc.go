// Package study declares the requests and results of Glidepath's studies as plain data, one file a study.
// Package core runs them, and gives each type here a second name, so that a program needs only that one import.
//
// Rates and weights are decimals, and a weight is the share of the fund held in equity. A figure that is
// undefined is a nil pointer, never NaN. Comments refer to fields by their JSON names, because they are also the
// descriptions in the OpenAPI document.
//
// These tags on a request's fields also go into that document:
//
//	required:"true"  The field must be given.
//	enum:"a,b"       The allowed values, of the field or of each entry of a list.
//	min:"0" max:"1"  The bounds of a number, or of a list's length.
//	above:"0"        A lower bound that is not itself allowed.
//	local:"true"     The field is for the command line and Go programs. A server refuses it.
//
// In a result, nullable:"true" marks a number that is not a pointer but may still be null in JSON.
package study
