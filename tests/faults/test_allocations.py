# SPDX-License-Identifier: GPL-2.0
"""Each allocation of a probe fails in turn, the kernel's own among them, and nothing leaks."""

import pytest

from checks import labels
from fault_rig import COG, LCD, T6963C, TFT_3_LINE, act, on, panels_of, sweep

MODULES = [
    on(TFT_3_LINE, "tft", pins="te reset power backlight").told("tft", {"lcdkit,pixel-bits": 12}),
    COG, T6963C, LCD, LCD.told("lcd-fb", {"lcdkit,framebuffer": True}),
]

# Linux itself oopses after a failure in this, in drm_minor_alloc_release().
SPARED = "drm_sysfs_minor_alloc"


@pytest.fixture(scope="module")
def panels(boot):
    with panels_of(boot, MODULES, "kmemleak=on") as found:
        found["tft"].guest.run(f"""cd /sys/kernel/debug
            set -- $(grep -w -A1 {SPARED} /proc/kallsyms)
            echo scan=off >kmemleak
            for kind in failslab fail_page_alloc; do
                echo N >$kind/ignore-gfp-wait; echo 0 >$kind/verbose
                echo 0x$1 >$kind/reject-start; echo 0x$4 >$kind/reject-end
            done""")
        yield found


@pytest.mark.parametrize("label", labels(MODULES))
def test_probe(panels, label, record_property):
    panel = panels[label]
    struck, failed = sweep([panel], ["-a"], before=[panel.unbind], during=["?" + panel.bind])
    record_property("faults", struck)
    assert struck >= failed > 20

    panel.fault("forgive")
    act(panel, panel.unbind, panel.bind, panel.second)
    panel.assert_second()
    assert panel.broken_rules() == {}


def test_nothing_leaked(panels):
    # It reports only what is older than 5 s, and unchanged since the scan before.
    assert panels["tft"].guest.run("""cd /sys/kernel/debug; sleep 6
        echo scan >kmemleak; echo scan >kmemleak; cat kmemleak""") == ""
