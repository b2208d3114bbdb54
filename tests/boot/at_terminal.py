"""Runs a guest that echoes in capitals on a terminal, types a key and Ctrl-C, and reports."""
import fcntl
import os
import pty
import subprocess
import sys
import termios

keyboard, terminal = pty.openpty()
before = termios.tcgetattr(terminal)
process = subprocess.Popen(sys.argv[1:], stdin=terminal, stdout=terminal, stderr=terminal,
                           start_new_session=True,
                           preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))


def read_until(text):
    seen = b""
    while text not in seen:
        seen += os.read(keyboard, 1)
    return seen


read_until(b"> ")
os.write(keyboard, b"q")
if read_until(b"Q") == b"Q":
    print("keys came at once, with no echo")
os.write(keyboard, b"\x03")
if b"instructions" in read_until(b"pagewave: interrupted"):
    print("summary")
print("status", process.wait())
if termios.tcgetattr(keyboard) == before:
    print("terminal as it was")
