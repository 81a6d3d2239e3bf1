// SPDX-License-Identifier: GPL-2.0
/* What happens to a panel behind its programs' backs: settings, faults and rebinding */

#include <err.h>
#include <stdio.h>
#include <string.h>

#include "load.h"

#define MODELS		"/sys/kernel/debug/lcdkit_sim"
#define MOST_BINDS	100
#define FAULT_US	(200 * MS)

/* A panel has only some of these. With no value, the file is read. */
static const struct setting {
	const char *name, *value;
} settings[] = {
	{ "refresh", "1" }, { "refresh", "restart" },
	{ "lines", NULL }, { "id", NULL }, { "characters", NULL },
	{ "refresh_ms", "100" },
	{ "dither", "1" }, { "dither", "0" }, { "raw", "1" }, { "raw", "0" },
	{ "gamma", "1.8" }, { "gamma", "2.2" }, { "idle", "1" }, { "idle", "0" },
	{ "partial_start", "2" }, { "partial_start", "0" },
	{ "contrast", "30" }, { "contrast", "23" }, { "reverse", "1" }, { "reverse", "0" },
	{ "indicator", "slow" }, { "indicator", "off" }, { "icons", "1,4-6" }, { "icons", "\n" },
	{ "text_mode", "attribute" }, { "text_mode", "or" }, { "text_mode", "xor" },
	{ "cursor_height", "8" }, { "cursor_height", "1" },
};

void load_settings(struct panel *panel)
{
	const struct setting *setting = &settings[below(ARRAY_SIZE(settings))];
	char folder[PATH_BYTES], text[PATH_BYTES];
	bool done;

	snprintf(folder, sizeof(folder), "%s/lcdkit", panel->device);
	if (setting->value)
		done = tally(panel, SETTINGS, store(folder, setting->name, setting->value));
	else
		done = fetch(folder, setting->name, text, sizeof(text));

	/* Left on, a period would take most of the host's time. */
	if (!strcmp(setting->name, "refresh_ms")) {
		nap(200 * MS);
		store(folder, setting->name, "0");
	}
	nap(done ? calm_us : calm_us / 16);
}

static void inject(const struct panel *panel, const char *statement)
{
	char folder[PATH_BYTES];

	snprintf(folder, sizeof(folder), MODELS "/%s", panel->label);
	if (!store(folder, "fault", statement))
		err(1, "%s: %s", panel->label, statement);
}

void load_faults(struct panel *panel)
{
	/* The number is a count of transfers or strobes, or a seed. */
	static const char * const faults[] = {
		"fail %u", "fail %u 3", "fail %u forever", "cut %u", "lose %u", "extra", "busy",
		"reset", "dip", "unplug", "scramble registers %u", "scramble ram %u",
		"scramble decoder %u", "scramble all %u",
	};
	static const char * const wire_faults[] = { "stuck %u 0", "stuck %u 1", "open %u" };
	char statement[PATH_BYTES];
	const char *fault = faults[below(ARRAY_SIZE(faults))];

	/* The first is one that the model counts when it strikes. */
	if (!panel->counts[FAULTS])
		snprintf(statement, sizeof(statement), "fail 1");
	else if (panel->data_lines && !below(6))
		snprintf(statement, sizeof(statement),
			 wire_faults[below(ARRAY_SIZE(wire_faults))], below(panel->data_lines));
	else
		snprintf(statement, sizeof(statement), fault,
			 1 + below(strstr(fault, "scramble") ? 1000000 : 12));

	inject(panel, statement);
	tally(panel, FAULTS, true);
	nap(FAULT_US);
	inject(panel, "heal");
	nap(calm_us);
}

/* A panel's rebinds are spread over the run, each at a chance place in its share. */
void load_rebind(struct panel *panel)
{
	const char *name = strrchr(panel->device, '/') + 1;
	double due = (panel->counts[REBINDS] + below(100) / 100.0) / panel->rebinds;

	while (running() && (due >= 1 || progress() < due))
		nap(calm_us / 8);
	if (due >= 1)
		return;

	meter_stop(panel);
	if (!store(panel->driver, "unbind", name))
		err(1, "unbinding %s", panel->label);

	/* A probe that meets a fault may fail, and no fault lasts. */
	for (int binds = 1; !store(panel->driver, "bind", name); binds++) {
		if (binds == MOST_BINDS)
			err(1, "binding %s", panel->label);
		tally(panel, REFUSED_BINDS, true);
		nap(100 * MS);
	}
	meter_start(panel);
	tally(panel, REBINDS, true);
}
