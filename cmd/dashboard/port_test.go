package main

import (
	"net"
	"os"
	"syscall"
	"testing"
)

func TestAPortInUseIsRecognisedAsEachSystemReportsIt(t *testing.T) {
	for errno, want := range map[syscall.Errno]bool{syscall.EADDRINUSE: true, 10048: true, syscall.EACCES: false} {
		if got := isAddressInUse(&net.OpError{Op: "listen", Err: os.NewSyscallError("bind", errno)}); got != want {
			t.Errorf("error %d: got %t", errno, got)
		}
	}
}
