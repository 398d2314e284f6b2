"""Joins network namespaces by links that delay every packet. It needs root, and no netem in the kernel.

Usage: delay.py MILLISECONDS NAMESPACE=ADDRESS... Run it in the first namespace.
"""

import fcntl
import os
import select
import socket
import struct
import subprocess
import sys
import time
from collections import deque

# From linux/if_tun.h.
TUNSETIFF, IFF_TUN, IFF_NO_PI = 0x400454CA, 0x1, 0x1000
# Large packets keep this relay's own work small.
MTU = 65000


def link(name: str, namespace: str, address: str) -> int:
    """Gives a namespace a device, and returns the descriptor at its other end."""
    end = os.open("/dev/net/tun", os.O_RDWR)
    fcntl.ioctl(end, TUNSETIFF, struct.pack("16sH22x", name.encode(), IFF_TUN | IFF_NO_PI))
    subprocess.run(["ip", "link", "set", name, "netns", namespace], check=True)
    for words in (f"address add {address}/24 dev {name}", f"link set {name} mtu {MTU} up", "link set lo up"):
        subprocess.run(["ip", "-n", namespace, *words.split()], check=True)
    return end


def relay(ends: dict[bytes, int], delay: float) -> None:
    """Passes each IPv4 packet to the host that it is for. All wait equally long, so they stay in order."""
    waiting: deque[tuple[float, int, bytes]] = deque()
    while True:
        patience = max(0, waiting[0][0] - time.monotonic()) if waiting else None
        for end in select.select(list(ends.values()), [], [], patience)[0]:
            packet = os.read(end, MTU)
            if packet[0] >> 4 == 4 and packet[16:20] in ends:
                waiting.append((time.monotonic() + delay, ends[packet[16:20]], packet))
        while waiting and waiting[0][0] <= time.monotonic():
            os.write(*waiting.popleft()[1:])


if __name__ == "__main__":
    hosts = [word.split("=") for word in sys.argv[2:]]
    links = {socket.inet_aton(host[1]): link(f"slow{index}", *host) for index, host in enumerate(hosts)}
    print("The hosts are joined.", flush=True)
    relay(links, float(sys.argv[1]) / 1000)
