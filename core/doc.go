// Package core is Glidepath's Go API. A study is one request type, one result type and one function, such as
// [Fit] or [Project]. The pages, the command line and the HTTP API all call these functions.
//
// The types are declared in package [study], which explains every field:
//
//	go doc -all github.com/glidepath-dc/glidepath/core/study
//
// Rates and weights are decimals. A figure that is undefined is a nil pointer, never NaN. Bad input is an
// [*InputError]. A study stops when its context ends, and gives the same result for the same request on any
// number of threads.
package core
