# SPDX-License-Identifier: GPL-2.0
"""The short form of `make soak`, on the test kernel, which has neither KASAN nor UBSAN."""

from soak.run import Plan, soak
from vm import host, kernel, modules

# kmemleak alone would take as long as all the rest. The slab and vmalloc counts remain.
SHORT = Plan(frames=300, rebinds=1, rounds=1, calm_ms=1000, kmemleak=False,
             checkers=["PROVE_LOCKING", "DEBUG_ATOMIC_SLEEP"])


def test_every_load_and_fault_at_once():
    checked = kernel.custom("test")
    load = soak(SHORT, checked, modules.build(checked), host.BUILD / "short-soak")
    assert load.total("frames_sent") > SHORT.frames / 2
