# SPDX-License-Identifier: GPL-2.0
"""How much memory the kernel holds at rest, and whether that has grown."""

import re
from collections import Counter
from dataclasses import dataclass

from vm.guest import Guest

KMEMLEAK = "/sys/kernel/debug/kmemleak"
PAGE_BYTES = 4096

# What may come and go: a few worker threads, cached stacks, and names that got longer. The same
# for any length of run, so a long one finds a leak of one object in ten rebinds.
SPARE_OBJECTS = 100
SPARE_BYTES = 64 * 1024
SPARE_PAGES = 32

# These follow the vmalloc areas that are freed but not yet purged, and the other caches.
BOOKKEEPING = ("vmap_area", "kmemleak_object", "kmemleak_scan_area")

# Idle workers end after five minutes, and the instruction clock skips those.
IDLE_S = 700
IDLE_REAL_S = 310

# A write to drop_caches may free all of sysfs's unused dentries, half of them, or none. So write
# until only those of the shell's own look-ups are left.
UNUSED_DENTRIES = 8
MOST_DROPS = 50
DROP_CACHES = f"""
    drop_caches() {{
        for _ in $(seq {MOST_DROPS}); do
            echo 3 >/proc/sys/vm/drop_caches
            unused=$(cut -f 2 /proc/sys/fs/dentry-state)
            [ $unused -gt {UNUSED_DENTRIES} ] || return 0
        done
        echo "$unused unused dentries cannot be dropped"
        return 1
    }}
"""

# The last close of a sysfs file leaves an object to kfree_rcu(), which frees it seconds later.
# While the files that the count reads stay open, it makes no such garbage.
HOLD_FILES = """
    fd=100
    for cache in /sys/kernel/slab/*; do
        eval "exec $fd>'$cache/shrink' $((fd + 1))<'$cache/objects' $((fd + 2))<'$cache/slab_size'"
        fd=$((fd + 3))
    done
"""

# SLUB counts as in use what waits in KASAN's quarantine or on a CPU's free list. Shrinking a cache
# empties both, but the next allocation fills the list again. So each cache is read straight after
# it is shrunk, by builtins.
# What the first pass frees goes through RCU, and may free more.
COUNT_SLABS = DROP_CACHES + HOLD_FILES + """
    count() {
        for cache in /sys/kernel/slab/*; do
            echo 1 >$cache/shrink
            read -r objects _ <$cache/objects
            read -r size <$cache/slab_size
            echo ${cache##*/} $objects $size
        done
    }
    for _ in 1 2; do
        drop_caches
        sleep 2
        count >/dev/null
    done
    count
"""


@dataclass(frozen=True)
class Usage:
    objects: Counter[str]  # in use, by slab cache
    object_bytes: dict[str, int]
    pages: Counter[str]  # of vmalloc space, by the function that asked for it

    @property
    def slab_bytes(self) -> int:
        return sum(count * self.object_bytes[cache] for cache, count in self.objects.items())

    def __str__(self) -> str:
        return (f"{self.objects.total()} slab objects of {self.slab_bytes} bytes, "
                f"{self.pages.total()} vmalloc pages")

    def growth_since(self, old: "Usage") -> dict[str, str]:
        """Where memory has grown by more than is spare, by kind."""
        growth = {}
        if (self.objects.total() - old.objects.total() > SPARE_OBJECTS
                or self.slab_bytes - old.slab_bytes > SPARE_BYTES):
            growth["slab"] = str((self.objects - old.objects).most_common(10))
        if self.pages.total() - old.pages.total() > SPARE_PAGES:
            growth["vmalloc"] = str((self.pages - old.pages).most_common(10))
        return growth


def measure(guest: Guest, real_time: bool) -> Usage:
    guest.run(f"sleep {IDLE_REAL_S if real_time else IDLE_S}")
    slabs, areas = guest.run(f"{COUNT_SLABS} echo ==; cat /proc/vmallocinfo").split("==\n")
    caches = [row for row in map(str.split, slabs.splitlines()) if row[0] not in BOOKKEEPING]
    pages: Counter[str] = Counter()
    # An area that is "unpurged" has been freed. That of an unloaded module has only an address.
    for size, caller in re.findall(r"^\S+ +(\d+) (?!unpurged)([\w.]+)", areas, re.MULTILINE):
        pages[caller] += int(size) // PAGE_BYTES
    return Usage(Counter({row[0]: int(row[1]) for row in caches}),
                 {row[0]: int(row[2]) for row in caches}, pages)


def unreferenced(guest: Guest) -> str:
    """kmemleak's report. It names an object once two scans have found it unchanged."""
    return guest.run(f"sleep 6; echo scan >{KMEMLEAK}; echo scan >{KMEMLEAK}; cat {KMEMLEAK}")
