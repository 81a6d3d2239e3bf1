# SPDX-License-Identifier: GPL-2.0
"""The devicetree schemas, under dt-schema."""

import re
from dataclasses import replace

import pytest

from refusals import DRIVER_ONLY, REFUSALS
from test_text import SIZES, WIRINGS
from test_wiring import MODULES
from vm import board, host, kernel
from vm.board import Module

SCHEMAS = sorted(host.ROOT.glob("dt-bindings/*.yaml"))
WITH_EXAMPLES = [path for path in SCHEMAS if "select: false" not in path.read_text()]


def lines(count):
    return ", ".join(f"<&BOARD {line} 0>" for line in range(count))


def port(bus_width):
    return f"{{ endpoint {{ bus-width = <{bus_width}>; }}; }}"


TFT = Module("", "st7789v2", "spi")
TFT_8080 = Module("", "st7789v2", "8080")
TFT_9_LINES = replace(TFT_8080, panel={"data-gpios": lines(9)})
TWO_LANES = replace(TFT, panel={"dc-gpios": None, "spi-tx-bus-width": 2})
RGB = replace(TFT, panel={"port": port(18)})
COG = Module("", "s6b0724", "spi")
COG_6800 = Module("", "s6b0724", "6800")
COG_8080 = Module("", "s6b0724", "8080")
T6963C = Module("", "t6963c", "8080")
LCD = Module("", "hd44780", "6800")
ONE_ROW = replace(LCD, panel={"display-height-chars": 1})
TALL_FONT = ONE_ROW.told("", {"lcdkit,font-height": 10})

GAMMA = f"[{'00' * 14}]"
GAMMAS = {"sitronix,positive-gamma": GAMMA, "sitronix,negative-gamma": GAMMA}
FOUR_ROWS = {"display-height-chars": 4, "display-width-chars": 21}
READ = {"lcdkit,readback": True}
PICTURE = {"rotation": 90, "lcdkit,invert": True, "lcdkit,mirror-x": True, "lcdkit,mirror-y": True,
           "lcdkit,dither": True, "lcdkit,fbdev-depth": 16}

# The ends of each range, and what is only just no conflict
RIGHT = [
    (TFT, {"lcdkit,refresh-ms": 0, "lcdkit,pixel-bits": 12, "dc-gpios": None, **GAMMAS}),
    (TFT, {"lcdkit,refresh-ms": 100, "spi-3wire": True, "te-gpios": lines(1), **READ}),
    (TFT, {"lcdkit,refresh-ms": 86_400_000, "sitronix,partial-start": 319,
           "sitronix,partial-end": 0, "sitronix,gamma-curve": '"1.0"'}),
    (TFT_9_LINES, {"lcdkit,pixel-bits": 18}),
    (TFT_8080, {"data-gpios": lines(16), "lcdkit,pixel-bits": 12}),
    (TFT_8080, {"data-gpios": lines(18), "rd-gpios": lines(1), **READ}),
    (TWO_LANES, {"lcdkit,pixel-bits": 16}),
    (RGB, {"port": port(6), "width": 240, "y-offset": 0, "rotation": 90, "spi-tx-bus-width": 1}),
    (COG_8080, {"samsung,icons": "<0 5 131>", "samsung,indicator": '"on"'}),
    (COG_6800, {"rw-gpios": lines(1), **READ}),
    (T6963C, {"lcdkit,delay-percent": 10, "toshiba,cursor-height": 8, "height": 128}),
    (LCD, {"lcdkit,delay-percent": 1000, "enable-gpios": lines(2), **FOUR_ROWS}),
    (LCD, {"lcdkit,framebuffer": True, "lcdkit,font-height": 8, **PICTURE}),
    (ONE_ROW, {"lcdkit,split-row": True, "display-width-chars": 16, "width-mm": 56}),
    (TALL_FONT, {"lcdkit,rom": '"st7066u-0b"'}),
]

WRONG = [
    (TFT, {"lcdkit,invrt": True}),
    (TFT, {"lcdkit,refresh-ms": 99}),
    (TFT, {"lcdkit,refresh-ms": 86_400_001}),
    (TFT, {"data-gpios": lines(8)}),
    (TFT, {"lcdkit,pixel-bits": 24}),
    (TFT, {"lcdkit,dither": True}),
    (TFT, {"lcdkit,delay-percent": 100}),
    (TFT, {"spi-tx-bus-width": 4}),
    (TFT, {"te-gpios": lines(2)}),
    (TFT, {"sitronix,gamma-curve": '"2.0"'}),
    (TFT, {"sitronix,positive-gamma": GAMMA}),
    (TFT, {"sitronix,negative-gamma": GAMMA}),
    (TFT, GAMMAS | {"sitronix,gamma-curve": '"2.2"'}),
    *((TFT, GAMMAS | {name: f"[{'00' * count}]"}) for name in GAMMAS for count in (13, 15)),
    (TFT, {"sitronix,partial-start": 320}),
    (TFT, {"sitronix,partial-end": 320}),
    *((TFT_8080, {"data-gpios": lines(count)}) for count in (7, 10, 17)),
    (TFT_8080, {"dc-gpios": None}),
    (TFT_8080, {"rw-gpios": lines(1)}),
    (TFT_8080, {"port": port(18)}),
    (TFT_8080, READ),
    (TFT_9_LINES, {"lcdkit,pixel-bits": 12}),
    (TWO_LANES, {"dc-gpios": lines(1)}),
    (TWO_LANES, {"lcdkit,pixel-bits": 18}),
    (TWO_LANES, {"spi-3wire": True}),
    (TWO_LANES, {"port": port(18)}),
    *((RGB, {name: value}) for name, value in [
        ("port", port(8)), ("port", "{ }"), ("width", 239), ("height", 240), ("x-offset", 1),
        ("y-offset", 1), ("te-gpios", lines(1)), ("lcdkit,pixel-bits", 18),
        ("lcdkit,mirror-x", True), ("lcdkit,mirror-y", True)]),
    (COG, READ),
    (COG, {"samsung,indicator": '"blink"'}),
    (COG, {"samsung,icons": "<0 132>"}),
    (COG_6800, READ),
    (COG_6800, {"rd-gpios": lines(1)}),
    (COG_6800, {"enable-gpios": lines(2)}),
    (COG_8080, {"data-gpios": lines(9)}),
    (T6963C, {"dc-gpios": None}),
    (T6963C, {"height": 129}),
    (T6963C, {"lcdkit,delay-percent": 9}),
    (T6963C, {"toshiba,text-mode": '"nand"'}),
    (T6963C, {"toshiba,cursor-height": 0}),
    (T6963C, {"toshiba,cursor-height": 9}),
    (LCD, {"lcdkit,delay-percent": 1001}),
    (LCD, {"lcdkit,rom": '"a01"'}),
    (LCD, FOUR_ROWS),
    (LCD, {"enable-gpios": lines(2), "display-height-chars": 4, "display-width-chars": 20}),
    (LCD, {"enable-gpios": lines(2), "display-width-chars": 40}),
    (LCD, {"enable-gpios": lines(3), **FOUR_ROWS}),
    (LCD, {"lcdkit,split-row": True}),
    (LCD, {"lcdkit,font-height": 10}),
    *((LCD, {name: value}) for name, value in PICTURE.items()),
    (ONE_ROW, {"lcdkit,split-row": True, "display-width-chars": 15}),
    (ONE_ROW, {"lcdkit,split-row": True, "display-height-chars": 2}),
    (ONE_ROW, {"lcdkit,font-height": 11}),
    (TALL_FONT, {"display-height-chars": 2}),
    (TALL_FONT, {"lcdkit,split-row": True}),
    (TALL_FONT, {"lcdkit,framebuffer": True}),
]


@pytest.fixture(scope="module")
def validate(tmp_path_factory):
    """Returns dt-validate's complaints about sources, each of which begins `INDEX.dtb: `."""
    folder = tmp_path_factory.mktemp("schemas")
    assert host.run("dt-mk-schema", "-j", "-o", folder / "all.json", SCHEMAS[0].parent) == ""

    def complaints(*sources):
        blobs = [f"{index}.dtb" for index in range(len(sources))]
        for blob, source in zip(blobs, sources):
            (folder / "in.dts").write_text(source)
            if "#include" in source:
                (folder / "in.dts").write_text(host.run(
                    "cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                    f"-I{kernel.source()}/include", "in.dts", cwd=folder))
            host.run("dtc", "-q", "-o", blob, "in.dts", cwd=folder)
        return host.run("dt-validate", "-s", "all.json", *blobs, cwd=folder)

    return complaints


def tree(modules):
    return ('/dts-v1/; / { compatible = "linux,dummy-virt"; model = "test"; #address-cells = <1>;'
            f"#size-cells = <1>;\n{board.devicetree(modules)}}};")


def numbered(cases):
    return [module.told(f"case-{index}", properties)
            for index, (module, properties) in enumerate(cases)]


def test_schemas_are_valid():
    assert host.run("dt-doc-validate", "-u", SCHEMAS[0].parent, *SCHEMAS) == ""


def test_examples_pass(validate):
    examples = [host.run("dt-extract-example", schema) for schema in WITH_EXAMPLES]
    assert all(f'"{schema.stem}"' in example for schema, example in zip(WITH_EXAMPLES, examples))
    assert validate(*examples) == ""


def test_right_nodes_pass(validate):
    booted = board.REFERENCE + MODULES + WIRINGS[1:] + SIZES
    assert validate(tree(booted + numbered(RIGHT))) == ""


def test_wrong_nodes_fail(validate):
    """Those that the drivers refuse, and those that only break a schema's rule."""
    wrong = [module for module, message in REFUSALS if message not in DRIVER_ONLY] + numbered(WRONG)
    output = validate(*(tree([module]) for module in wrong))
    refused = set(map(int, re.findall(r"\b(\d+)\.dtb: panel\S*: ", output)))
    assert [module for index, module in enumerate(wrong) if index not in refused] == []
