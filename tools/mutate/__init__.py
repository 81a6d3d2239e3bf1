# SPDX-License-Identifier: GPL-2.0
"""Puts one-line faults into the drivers, to see that the tests find them."""
