// SPDX-License-Identifier: GPL-2.0
/* lcdctl refresh */

#include "commands.h"
#include "settings.h"

static void refresh_now(const struct panel *panel, bool restart)
{
	int error = try_write(panel->attributes, "refresh", restart ? "restart" : "1");

	if (error)
		errx(EXIT_FAILURE, "cannot refresh %s: %s; lcdctl doctor says more", panel->name,
		     strerror(-error));
	panel_warn_if_unseen(panel);
}

int refresh_command(const struct request *request)
{
	if (request->every && request->restart)
		errx(EXIT_USAGE, "--restart does not go with --every, whose refreshes never reset");

	if (request->every)
		setting_change(panel_choose(request->panel), &refresh_period, "--every",
			       trimmed(request->every));
	else
		refresh_now(panel_choose(request->panel), request->restart);
	return EXIT_SUCCESS;
}
