"""Good and bad hosts for the pruned-lodct server that hil_test.cpp starts on the given port."""

import socket
import struct
import sys
from fractions import Fraction

from dctsim_client import Board, BoardError

PORT = int(sys.argv[1])


def connect():
    return socket.create_connection(("127.0.0.1", PORT), 60)


def header(kind, length, version=1):
    return struct.pack("<4sHHI", b"DCTS", version, kind, length)


def expect_error(sent, cause):
    with connect() as link:
        link.sendall(sent)
        reply = link.makefile("rb").read()
    assert reply[:8] == header(255, 0)[:8] and cause in reply[12:].decode(), reply


def close_the_loop():
    with Board(PORT) as board:
        x = [1, 2, 3, 4, 5, 6, 7, 9]
        for _ in range(20):
            [y] = board.transform([x])
            assert y[0] == sum(x)
            assert y[2] == x[0] + x[7] - x[3] - x[4] + Fraction(x[1] + x[6] - x[2] - x[5], 2)
            x = x[1:] + [int(y[1]) % 256 - 128]
        assert board.simulated_seconds > 20 * 250e-6


close_the_loop()
expect_error(b"hello, is this a web server?", "must start with DCTS")
expect_error(header(1, 0, version=2), "version 1")
expect_error(header(77, 0), "no message of type 77")
expect_error(header(2, 0xFFFFFFFF), "over the limit")
expect_error(header(2, 3) + b"abc", "not whole vectors")
expect_error(header(2, 64) + b"half", "time-out")
expect_error(b"", "time-out")

with connect() as vanishing:
    vanishing.sendall(header(2, 64) + b"half")
with connect() as deaf:
    deaf.sendall(header(2, 6400) + bytes(6400))
with connect() as stalled:
    stalled.sendall(b"DC")
    close_the_loop()

with Board(PORT) as too_wide:
    try:
        too_wide.transform([[0, 0, 128, 0, 0, 0, 0, 0]])
        raise AssertionError("128 passed for 8 signed bits")
    except BoardError as error:
        assert "x2 of vector 0 is 128" in str(error)

with Board(PORT) as last:
    last.stop_server()
