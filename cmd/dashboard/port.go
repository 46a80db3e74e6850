package main

import (
	"errors"
	"syscall"
)

// windowsAddressInUse is Winsock's WSAEADDRINUSE. On Windows, syscall.EADDRINUSE is a number that Go made up, which no
// socket returns. No other system has an error with this number.
const windowsAddressInUse = syscall.Errno(10048)

func isAddressInUse(err error) bool {
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, windowsAddressInUse)
}
