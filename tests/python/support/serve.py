"""Our package on ordinary CPython, with pipes where the browser has function calls.

A frame is a kind, a length and a message. The kind says whether the message asks or answers.
"""

import struct
import sys

from percik import bridge, entry

HEADER = struct.Struct("<II")
ASKS, ANSWERS = 0, 1


def send(kind, message):
    outgoing.write(HEADER.pack(kind, len(message)) + message)
    outgoing.flush()


def receive():
    header = incoming.read(HEADER.size)
    if not header:
        sys.exit()
    return incoming.read(HEADER.unpack(header)[1])


def ask(message):
    send(ASKS, message)
    return receive()


bridge.connect(ask)
with open(sys.argv[1], "rb") as incoming, open(sys.argv[2], "wb") as outgoing:
    while True:
        send(ANSWERS, entry.answer(receive()))
