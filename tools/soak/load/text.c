// SPDX-License-Identifier: GPL-2.0
/* /dev/lcdN: text, UTF-8 and escape codes, cut at any byte */

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "load.h"

#define MOST_TURNS	30
#define GAP_FRAMES	3

/* None shifts the display, so the driver's cells stay those of the glass. */
static const char * const pieces[] = {
	"\f", "\n", "\r", "\b", "\033[H", "\033[Lk", "\033[Lx1y1;", "\033[LC", "\033[Lc", "\033[LB",
	"\033[Lb", "\033[L*", "\033[L-", "\033[L+", "\033[Ld", "\033[LD", "\033[LD", "\033[LU",
	"\033[7m", "\033[0m", "\033[LG1000a1f1f1f0e0400;\001", "\033[LG11f11111111111f00;\001",
	"21.5\302\260C", "Gr\303\274\303\237e", "\342\206\221\342\226\203", "e\314\201", "\377",
};

static const char *piece(void)
{
	return pieces[below(ARRAY_SIZE(pieces))];
}

void load_text(struct panel *panel)
{
	int lcd = open_node(panel, "misc", "lcd", O_WRONLY);
	char text[128];
	size_t len;

	if (lcd < 0)
		return;

	for (int turns = below(MOST_TURNS); turns >= 0 && running(); turns--) {
		len = snprintf(text, sizeof(text), "%s%s%u%s", below(2) ? "\033[H" : "",
			       piece(), below(1000), piece());
		if (!tally(panel, TEXTS, write(lcd, text, len - !below(8)) > 0))
			break;
		meter_read(panel);
		nap(GAP_FRAMES * panel->gap_us);
	}
	close(lcd);
}
