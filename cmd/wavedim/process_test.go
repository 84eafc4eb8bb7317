//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"
)

// process returns wavedim as a process of its own.
func process(t testing.TB, line string) *exec.Cmd {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), executable(t), strings.Fields(line)...)
	cmd.Env = append(os.Environ(), asCommand+"=1")
	return cmd
}

// startEndless starts a long search, and waits for the note that comes before it.
func startEndless(t *testing.T, network string, stdout io.Writer) *exec.Cmd {
	t.Helper()
	cmd := process(t, "dimension --verify check --requests 1e15 --format json "+network)
	cmd.Stdout = stdout
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err == nil {
		_, err = bufio.NewReader(stderr).ReadString('\n')
	}
	if err != nil {
		t.Fatal(err)
	}
	return cmd
}

func pipe(t *testing.T) (r, w *os.File) {
	t.Helper()
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = r.Close(), w.Close() })
	return r, w
}

func killedBy(cmd *exec.Cmd) syscall.Signal {
	return cmd.ProcessState.Sys().(syscall.WaitStatus).Signal()
}

func TestSignalWritesThePlan(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		var stdout bytes.Buffer
		cmd := startEndless(t, "eurocore", &stdout)
		_ = cmd.Process.Signal(signal)
		_ = cmd.Wait()
		wantEqual(t, "exit status", cmd.ProcessState.ExitCode(), exitInterrupted)
		wantEqual(t, "status", decode(t, stdout.String()).Status, "interrupted")
	}
}

func TestSecondSignalKills(t *testing.T) {
	_, unread := pipe(t) // the result is too long for it, so the process sticks
	cmd := startEndless(t, "uknet", unread)
	go func() {
		for cmd.Process.Signal(syscall.SIGTERM) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	_ = cmd.Wait()
	wantEqual(t, "signal", killedBy(cmd), syscall.SIGTERM)
}

func TestBrokenPipeIsQuiet(t *testing.T) {
	r, w := pipe(t)
	_ = r.Close()
	var stderr bytes.Buffer
	cmd := process(t, "inspect nsfnet")
	cmd.Stdout, cmd.Stderr = w, &stderr
	_ = cmd.Run()
	wantEqual(t, "signal", killedBy(cmd), syscall.SIGPIPE)
	wantEqual(t, "stderr", stderr.String(), "")
}
