// SPDX-License-Identifier: GPL-2.0
/* Adds up a driver's counters over its binds. What comes during an unbind is missed. */

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "load.h"

static int open_counter(const struct panel *panel, const char *name)
{
	int file = open_in(panel->device, name, O_RDONLY);

	if (file < 0)
		err(1, "%s/%s", panel->device, name);
	return file;
}

static long read_counter(int file)
{
	char text[32] = "";

	if (pread(file, text, sizeof(text) - 1, 0) <= 0)
		err(1, "reading a counter");
	return atol(text);
}

static void add_recovery(struct panel *panel, int sign)
{
	static const char * const names[] = {
		[ERRORS] = "lcdkit/errors", [UPSETS] = "lcdkit/upsets",
		[RECOVERIES] = "lcdkit/recoveries",
	};

	for (int count = ERRORS; count <= RECOVERIES; count++) {
		int file = open_counter(panel, names[count]);

		panel->counts[count] += sign * read_counter(file);
		close(file);
	}
}

void meter_start(struct panel *panel)
{
	add_recovery(panel, -1);
	pthread_mutex_lock(&panel->meter.lock);
	panel->meter.updates_file = open_counter(panel, "lcdkit/updates");
	panel->meter.bytes_file = open_counter(panel, "lcdkit/bytes");
	panel->meter.updates = read_counter(panel->meter.updates_file);
	panel->meter.bytes = read_counter(panel->meter.bytes_file);
	pthread_mutex_unlock(&panel->meter.lock);
}

/*
 * For after each frame or text. The driver does not count the updates that it sends, so SENT
 * is the readings at which it had both taken one and sent bytes since the last such reading.
 */
void meter_read(struct panel *panel)
{
	long updates, bytes;

	pthread_mutex_lock(&panel->meter.lock);
	updates = panel->meter.updates_file < 0 ? 0 : read_counter(panel->meter.updates_file);
	if (updates > panel->meter.updates) {
		bytes = read_counter(panel->meter.bytes_file);
		panel->counts[UPDATES] += updates - panel->meter.updates;
		tally(panel, SENT, bytes > panel->meter.bytes);
		panel->meter.updates = updates;
		panel->meter.bytes = bytes;
	}
	pthread_mutex_unlock(&panel->meter.lock);
}

void meter_stop(struct panel *panel)
{
	add_recovery(panel, 1);
	meter_read(panel);
	pthread_mutex_lock(&panel->meter.lock);
	close(panel->meter.updates_file);
	close(panel->meter.bytes_file);
	panel->meter.updates_file = -1;
	pthread_mutex_unlock(&panel->meter.lock);
}
