/* SPDX-License-Identifier: GPL-2.0 */
/* The settings in a panel's sysfs folder, as people write them */
#ifndef LCDCTL_SETTINGS_H
#define LCDCTL_SETTINGS_H

#include "panel.h"

struct setting {
	const char *name;
	const char *file;		/* that a panel has if it has the setting */
	const struct setting_type *type;
	const char *words;		/* the choices, for a type that has some */
	long low, high;			/* the range, likewise */
};

/* They end with NULL. */
extern const struct setting * const panel_settings[];
extern const struct setting refresh_period;

bool setting_exists(const struct panel *panel, const struct setting *setting);
const char *setting_value(const struct panel *panel, const struct setting *setting);
const char *setting_allowed(const struct panel *panel, const struct setting *setting);
void setting_change(const struct panel *panel, const struct setting *setting, const char *called,
		    const char *value);

#endif
