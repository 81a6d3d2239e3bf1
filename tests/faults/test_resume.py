# SPDX-License-Identifier: GPL-2.0
"""A transfer fails, or is cut short, at every point of suspending and resuming."""

import pytest

from checks import labels, traffic_of
from fault_rig import (BACKPACKS, COG, NO_DELAY, PARALLEL, SERIAL, act, assert_sound, panels_of,
                       sweep, sweep_transfers)

MODULES = SERIAL + PARALLEL + BACKPACKS
SUSPEND = ["/sys/power/pm_test=devices", "/sys/power/state=freeze"]


@pytest.mark.parametrize("module", MODULES, ids=labels(MODULES))
def test_sweep(boot, boot_quick, module, record_property):
    # Each has a guest to itself, since every panel in one would resume in every round.
    with panels_of(boot_quick if module in PARALLEL else boot, [module], NO_DELAY) as panels:
        panel = panels[module.label]
        act(panel, panel.second)
        results = sweep_transfers(panel, during=SUSPEND, prefix="unshared ")
        panel.assert_second()
        if module in SERIAL:
            with traffic_of(panel) as traffic:
                sweep([panel], ["-n", 0], before=SUSPEND, prefix="unshared ")
            assert results == [(traffic["attempts"], 0)] * 2
            assert module != COG or traffic["attempts"] > 40
        record_property("faults", sum(struck for struck, _ in results))
        assert_sound(panels, [module])
