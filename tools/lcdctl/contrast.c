// SPDX-License-Identifier: GPL-2.0
/* lcdctl contrast */

#include "commands.h"
#include "panel.h"

int contrast_command(const struct request *request)
{
	const struct panel *panel = panel_choose(request->panel);
	const char *wish = request->args[0] ? trimmed(request->args[0]) : NULL;
	long level, top;

	if (!exists(panel->attributes, "contrast"))
		errx(EXIT_FAILURE, "the %s of %s has no contrast setting%s",
		     read_value(panel->attributes, "controller"), panel->name,
		     panel->kind == PANEL_COLOUR ? "" : "; turn the potentiometer on its V0 pin");
	top = read_number(panel->attributes, "max_contrast");

	if (!wish)
		printf("%lld\n", read_number(panel->attributes, "contrast"));
	else if (parse_number(wish, "", 0, top, &level))
		write_number(panel->attributes, "contrast", level);
	else
		errx(EXIT_USAGE, "the contrast can be 0 to %ld, not '%s'", top, wish);
	return EXIT_SUCCESS;
}
