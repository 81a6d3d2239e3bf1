# SPDX-License-Identifier: GPL-2.0
"""Modules on their RGB port, each with a simulated display controller."""

import re
from typing import Iterable

from . import board
from .board import Module, node


def _port(label: str, near: str, far: str, properties: board.Properties) -> str:
    """A port in braces. Its endpoint and the one that it joins are named after the label."""
    name = re.sub(r"\W", "_", label)
    endpoint = node(f"{near}_{name}: endpoint",
                    {"remote-endpoint": f"<&{far}_{name}>", **properties})
    return f"{{\n{endpoint}}}"


def on_rgb_port(module: Module, label: str, lines: int) -> Module:
    """An SPI module with 6, 16 or 18 lines of its RGB port wired. Keep its label after this."""
    port = _port(label, "rgb_in", "dpi_out", {"bus-width": lines})
    return module.told(label, {"port": port}).built({"lcdkit,rgb-width": lines})


def controller(module: Module) -> str:
    """The display controller, whose device is dpi-LABEL. Display finds its nodes."""
    return node(f"dpi-{module.label}", {
        "compatible": '"lcdkit,sim-dpi"', "label": f'"{module.label}"',
        "port": _port(module.label, "dpi_out", "rgb_in", {})})


def devicetree(modules: Iterable[Module]) -> str:
    """The nodes of board.devicetree(), and a controller for each module with an RGB port."""
    modules = list(modules)
    return board.devicetree(modules) + "".join(
        controller(module) for module in modules if "lcdkit,rgb-width" in module.model)
