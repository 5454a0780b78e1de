"""Runs a command in a real pseudo-terminal, and keeps its screen."""

import contextlib
import fcntl
import os
import pty
import select
import struct
import subprocess
import termios

import pyte

from tests.helpers import wait_for


class Terminal(contextlib.AbstractContextManager):
    def __init__(self, words, columns=80, rows=24, **options):
        self.master, self.slave = pty.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        self.screen, self.raw = pyte.Screen(columns, rows), b""
        self._stream = pyte.ByteStream(self.screen)
        self.modes = termios.tcgetattr(self.slave)
        ends = dict.fromkeys(("stdin", "stdout", "stderr"), self.slave)
        size = {"COLUMNS": str(columns), "LINES": str(rows)}
        environment = options.pop("env", os.environ) | size
        self.process = subprocess.Popen(
            words, start_new_session=True, env=environment, **ends, **options
        )

    def read(self):
        while select.select([self.master], [], [], 0)[0]:
            data = os.read(self.master, 65536)
            self.raw += data
            self._stream.feed(data)
        return "\n".join(self.screen.display)

    def sees(self, words):
        def shown():
            ended, text = self.process.poll() is not None, self.read()
            assert words in text or not ended, text
            return words in text

        wait_for(shown)

    def send(self, keys):
        os.write(self.master, keys.encode())

    def status(self):
        wait_for(lambda: self.read() and self.process.poll() is not None)
        self.read()
        return self.process.returncode

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        for end in (self.master, self.slave):
            with contextlib.suppress(OSError):
                os.close(end)
