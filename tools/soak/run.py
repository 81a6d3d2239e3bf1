# SPDX-License-Identifier: GPL-2.0
"""A soak from boot to verdict."""

import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from vm.guest import Guest
from vm.host import Failure
from vm.kernel import Kernel

from . import checkers, memory, rig
from .glass import Glass
from .load import Load, find_devices

WARM_UP_FRAMES = 50
WARM_UP_CALM_MS = 2000
# A text that is written during an unbind is taken off the count, but never added to it.
SPARE_FRAMES = 20


@dataclass(frozen=True)
class Plan:
    frames: int
    rebinds: int
    rounds: int  # each ends with a look at every glass and at the kernel's log
    calm_ms: int  # the mean pause between two faults on a panel, and so for blanks and settings
    checkers: Sequence[str] = tuple(checkers.REPORTS)
    kmemleak: bool = True
    real_time: bool = False
    seed: int = 1


def _say(text: str) -> None:
    print(f"{time.strftime('%T')} {text}", flush=True)


def _round(load: Load, glass: Glass, seed: int, frames: int, rebinds: int) -> None:
    try:
        load.run(seed, frames, rebinds)
        glass.check_as_left()
        glass.check_new(seed)
    finally:
        # A report tells more than whatever it led to.
        if load.guest.is_running:
            checkers.assert_silent(load.guest)


def _judge_load(plan: Plan, load: Load, ticks: Sequence[int]) -> None:
    if idle := load.idle():
        raise Failure(f"the load lacked {', '.join(idle)}")
    if load.total("frames") < plan.frames or load.total("rebinds") < plan.rebinds:
        raise Failure("the load fell short of its frames or rebinds")
    _say(f"busy ticks of each CPU: {ticks}")
    if min(ticks) * 10 < max(ticks):
        raise Failure("one CPU did nearly all the work")


def _judge_memory(plan: Plan, guest: Guest, before: memory.Usage) -> None:
    after = memory.measure(guest, plan.real_time)
    _say(f"at the end: {after}")
    if growth := after.growth_since(before):
        raise Failure(f"memory has grown: {growth}")
    if plan.kmemleak:
        if leaks := memory.unreferenced(guest):
            raise Failure(f"kmemleak has reported:\n{leaks[:16000]}")
        _say("kmemleak finds nothing")
    checkers.assert_silent(guest)

    objects, pages = 2 * memory.SPARE_OBJECTS, 2 * memory.SPARE_PAGES
    guest.run(f"modprobe soak_canary objects={objects} pages={pages}; rmmod soak_canary")
    caught = set(memory.measure(guest, plan.real_time).growth_since(after))
    if plan.kmemleak and "unreferenced object" in memory.unreferenced(guest):
        caught.add("kmemleak")
    if missed := {"slab", "vmalloc", *["kmemleak"] * plan.kmemleak} - caught:
        raise Failure(f"a deliberate leak went unnoticed in {', '.join(missed)}")
    _say(f"a deliberate leak of {objects} objects and {pages} pages shows in "
         f"{', '.join(sorted(caught))}")


def soak(plan: Plan, kernel: Kernel, modules: Sequence[Path], folder: Path) -> Load:
    """Return the counts, of which the warm-up is no part, or raise a Failure."""
    with rig.boot(kernel, modules, folder, plan.kmemleak, plan.real_time) as guest:
        checkers.require(guest, kernel, plan.checkers)
        devices = find_devices(guest)
        glass = Glass(guest, devices)
        _say(f"{len(devices)} panels on {rig.CPUS} CPUs")

        _round(Load(guest, devices, WARM_UP_CALM_MS), glass, plan.seed, WARM_UP_FRAMES, 1)
        before = memory.measure(guest, plan.real_time)
        _say(f"at the start: {before}")

        load = Load(guest, devices, plan.calm_ms)
        ticks = checkers.busy_ticks(guest)
        for left in range(plan.rounds, 0, -1):
            frames = max(math.ceil((plan.frames - load.total("frames")) / left), 0) + SPARE_FRAMES
            rebinds = max(math.ceil((plan.rebinds - load.total("rebinds")) / left), 1)
            _round(load, glass, plan.seed + left, frames, rebinds)
            _say(f"{load.total('frames')} frames, {load.total('frames_sent')} sent, "
                 f"{load.total('rebinds')} rebinds, {load.total('faults')} faults; "
                 "every glass is right")
        print(load.table(), flush=True)

        _judge_load(plan, load, [new - old for old, new in zip(ticks, checkers.busy_ticks(guest))])
        _judge_memory(plan, guest, before)
        checkers.prove(guest, plan.checkers)
        _say(f"deliberate bugs are reported by {', '.join(plan.checkers)}")
    if glass.broken_rules:
        raise Failure("rules were broken on healed panels:\n" + "".join(glass.broken_rules))
    return load
