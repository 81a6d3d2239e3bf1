/* SPDX-License-Identifier: GPL-2.0 */
/* The driver's check of the data lines */
#ifndef LCDCTL_LINES_H
#define LCDCTL_LINES_H

#include "panel.h"

const char *line_name(const char *node, int index);
bool lines_readable(const struct panel *panel);
bool lines_check(const struct panel *panel);

#endif
