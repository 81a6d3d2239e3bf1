# SPDX-License-Identifier: GPL-2.0
"""Nodes that the drivers and the schemas must both refuse, with the driver's words."""

from dataclasses import replace

from vm.board import DISPLAYTECH, LWM1602B, MACHMI, TSE8024, Module

TFT, COG, LCD = (replace(module, pins="") for module in (MACHMI, TSE8024, LWM1602B))
T6963C = replace(DISPLAYTECH, pins="")


def lines(count):
    return ", ".join(f"<&BOARD {line} 0>" for line in range(count))


_CASES = [
    (TFT, {"width": 0}, "width is 0, need 1 to 240"),
    (TFT, {"height": 321}, "height is 321, need 1 to 320"),
    (TFT, {"width": "<240 320>"}, "width is not one number, need 1 to 240"),
    (TFT, {"x-offset": 1}, "x-offset is 1, need 0"),
    (TFT, {"height": 240, "y-offset": 320}, "y-offset is 320, need 0 to 80"),
    (TFT, {"rotation": 45}, "rotation is 45, need 0, 90, 180 or 270"),
    (TFT, {"lcdkit,fbdev-depth": 24}, "lcdkit,fbdev-depth is 24, need 16 or 32"),
    (TFT, {"width-mm": 0}, "width-mm is 0, need 1 to 1000"),
    (TFT, {"spi-cpol": True}, "spi-cpol and spi-cpha give mode 2, need both or neither"),
    (COG, {"dc-gpios": None}, "dc-gpios is missing, need one GPIO line"),
    (COG, {"x-offset": 5}, "x-offset is 5, need 0 to 4"),
    (COG, {"lcdkit,contrast": 64}, "lcdkit,contrast is 64, need 0 to 63"),
    (COG, {"samsung,bias": 8}, "samsung,bias is 8, need 7 or 9"),
    (COG, {"samsung,regulator-ratio": 8}, "samsung,regulator-ratio is 8, need 0 to 7"),
    (T6963C, {"toshiba,font-width": 7}, "toshiba,font-width is 7, need 6 or 8"),
    (T6963C, {"y-offset": 8}, "y-offset is 8, need 0"),
    (T6963C, {"data-gpios": lines(7)}, "data-gpios has 7 lines, need 8"),
    (T6963C, {"data-gpios": None}, "data-gpios has 0 lines, need 8"),
    (T6963C, {"wr-gpios": None}, "the T6963C needs wr-gpios as its only strobe"),
    (T6963C, {"enable-gpios": "<&BOARD 20 0>"}, "the T6963C needs wr-gpios as its only strobe"),
    (LCD, {"data-gpios": lines(5)}, "data-gpios has 5 lines, need 4 or 8"),
    (LCD, {"rs-gpios": None}, "rs-gpios is missing, need one GPIO line"),
    (LCD, {"display-height-chars": 5}, "display-height-chars is 5, need 1 to 4"),
    (LCD, {"display-height-chars": 4, "display-width-chars": 21},
     "enable-gpios has 1 lines, need 2 for 21x4 characters"),
    (Module("", "s6b0724", "6800"), {"enable-gpios": None},
     "the S6B0724 needs wr-gpios or enable-gpios as its only strobe, "
     "or a node under an SPI controller"),
]

REFUSALS = [(module.told(f"bad-{number}", properties), message)
            for number, (module, properties, message) in enumerate(_CASES)]

# A schema cannot add an offset to a size.
DRIVER_ONLY = {"x-offset is 1, need 0", "x-offset is 5, need 0 to 4"}
