# SPDX-License-Identifier: GPL-2.0
"""Every load and fault at once, on a kernel that checks itself."""
