# SPDX-License-Identifier: GPL-2.0
"""Runs the load program, and keeps its counts."""

import math
from collections import Counter

from vm.display import Display
from vm.guest import Guest
from vm.host import Failure

from .rig import PANELS, Panel

PICTURE_LOADS = ["flips", "damage", "mode_sets", "dpms", "writes", "stores", "blanks"]
REBIND_SHARES = sum(panel.rebinds for panel in PANELS)


def find_devices(guest: Guest) -> dict[str, str]:
    """Each panel's folder in sysfs, by its label."""
    found = guest.run("grep . /sys/bus/platform/devices/*/lcdkit/name "
                      "/sys/bus/spi/devices/*/lcdkit/name || true")
    devices = {label: device for device, _, label in
               (line.partition("/lcdkit/name:") for line in found.splitlines())}
    if missing := [panel.label for panel in PANELS if panel.label not in devices]:
        raise Failure(f"no driver has {', '.join(missing)}:\n{guest.run('dmesg | tail -n 40')}")
    return devices


class Load:
    def __init__(self, guest: Guest, devices: dict[str, str], calm_ms: int) -> None:
        self.calm_us = calm_ms * 1000
        self.guest = guest
        self.devices = devices
        self.counts: dict[str, Counter[str]] = {panel.label: Counter() for panel in PANELS}

    def _words(self, panel: Panel, rebinds: int) -> str:
        module, device = panel.module, self.devices[panel.label]
        driver = f"{device.rsplit('/', 2)[0]}/drivers/lcdkit-{module.controller}"
        gap_us = panel.gap_ms * 1000 or self.calm_us // 4
        share = math.ceil(rebinds * panel.rebinds / REBIND_SHARES)
        return (f"{panel.label} {device} {driver} {gap_us} "
                f"{share} {0 if module.bus == 'spi' else module.data_lines}")

    def _strikes(self) -> list[int]:
        files = " ".join(f"{Display(self.guest, panel.module).model}/traffic" for panel in PANELS)
        return [int(word) for word in self.guest.run(f"grep -h ^faults {files}").split()[1::2]]

    def run(self, seed: int, frames: int, rebinds: int) -> None:
        words = " ".join(self._words(panel, rebinds) for panel in PANELS)
        before = self._strikes()
        status, output = self.guest.attempt(f"soak-load {seed} {frames} {self.calm_us} {words}")
        if status:
            raise Failure(f"the load failed:\n{output}\n{self.guest.run('dmesg | tail -n 60')}")
        for label, name, count in map(str.split, output.splitlines()):
            self.counts[label][name] += int(count)
        for panel, old, new in zip(PANELS, before, self._strikes()):
            counts = self.counts[panel.label]
            counts["strikes"] += new - old
            counts["frames"] = max(counts["updates"] - counts["texts"], 0)
            counts["frames_sent"] = max(counts["sent"] - counts["texts"], 0)

    def total(self, name: str) -> int:
        return sum(counts[name] for counts in self.counts.values())

    def idle(self) -> list[str]:
        """The loads that should have run, and did not."""
        def wanted(panel: Panel) -> list[str]:
            return ["sent", "settings", "faults", *["rebinds"] * bool(panel.rebinds),
                    *["texts"] * panel.has_text, *["frames", *PICTURE_LOADS] * panel.has_picture]

        return [f"{name} on {panel.label}" for panel in PANELS for name in wanted(panel)
                if not self.counts[panel.label][name]] + [
            name for name in ("strikes", "errors", "recoveries") if not self.total(name)]

    def table(self) -> str:
        names = ["frames", "frames_sent", *PICTURE_LOADS, "texts", "settings", "rebinds",
                 "refused_binds", "faults", "strikes", "errors", "upsets", "recoveries"]
        rows = [["", *names],
                *([label, *(str(counts[name]) for name in names)]
                  for label, counts in self.counts.items()),
                ["all", *(str(self.total(name)) for name in names)]]
        widths = [max(map(len, column)) for column in zip(*rows)]
        return "\n".join(" ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
                         for row in rows)
