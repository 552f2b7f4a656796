"""Run in a new network namespace: `forge_listener.py CHANNEL PORT COMMAND...`.

It listens on that namespace's own loopback, hands the socket over the descriptor CHANNEL to the tests' forge,
and becomes COMMAND. The namespace still has no way out.
"""

import fcntl
import os
import socket
import struct
import sys

_SET_INTERFACE_FLAGS, _UP = 0x8914, 1

if __name__ == "__main__":
    channel, port, *command = sys.argv[1:]
    with socket.socket() as listener, socket.socket(fileno=int(channel)) as parent:
        fcntl.ioctl(listener, _SET_INTERFACE_FLAGS, struct.pack("16sH22x", b"lo", _UP))
        listener.bind(("127.0.0.1", int(port)))
        listener.listen()
        socket.send_fds(parent, [b"."], [listener.fileno()])
    os.execv(command[0], command)
