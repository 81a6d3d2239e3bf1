// SPDX-License-Identifier: GPL-2.0
/* Takes a graphic controller from state to state, and sends it what it lacks */

#include <linux/string.h>

#include "sender.h"

/* A window that fits the staging, and lies in RAM in one piece from @ram_x, @ram_y */
static void lcdkit_sender_write(struct lcdkit_sender *sender, struct lcdkit_rect window,
				unsigned int ram_x, unsigned int ram_y)
{
	const struct lcdkit_grid *grid = &sender->planner.grid;
	const u8 *units = sender->picture + lcdkit_grid_offset(grid, window.x1, window.y1);
	unsigned int columns = window.x2 - window.x1, rows = window.y2 - window.y1, row;
	size_t row_bytes = lcdkit_grid_offset(grid, columns, 0);
	size_t pitch = lcdkit_grid_offset(grid, 0, 1);

	if (rows > 1 && row_bytes < pitch) {
		for (row = 0; row < rows; row++)
			memcpy(sender->staging + row * row_bytes, units + row * pitch, row_bytes);
		units = sender->staging;
	}

	if (sender->planner.addressing == LCDKIT_LINEAR_RUNS) {
		ram_x += ram_y * grid->columns;
		ram_y = 0;
	}
	window = (struct lcdkit_rect){ ram_x, ram_y, ram_x + columns, ram_y + rows };
	sender->panel->controller->write(sender->panel, &sender->seq, &window, units,
					 rows * row_bytes);
}

/* Where line @first lies in RAM. @end is cut back to where the RAM comes round. */
static u32 lcdkit_sender_place(const struct lcdkit_sender *sender, u32 first, u32 *end)
{
	u32 ring = sender->panel->scroll_lines, line;

	if (!ring)
		return first;
	line = (sender->origin + first) % ring;
	*end = min(*end, first + ring - line);
	return line;
}

static void lcdkit_sender_send_window(void *context, const struct lcdkit_rect *window)
{
	struct lcdkit_sender *sender = context;
	const struct lcdkit_grid *grid = &sender->planner.grid;
	bool sideways = sender->panel->scrolls_sideways;
	struct lcdkit_rect part;
	u32 ram_x, ram_y, rows;

	for (part.x1 = window->x1; part.x1 < window->x2; part.x1 = part.x2) {
		part.x2 = window->x2;
		ram_x = sideways ? lcdkit_sender_place(sender, part.x1, &part.x2) : part.x1;

		rows = grid->rows;
		if (part.x2 - part.x1 < grid->columns)
			rows = max_t(u32, sender->staging_bytes /
					  lcdkit_grid_offset(grid, part.x2 - part.x1, 0), 1);

		for (part.y1 = window->y1; part.y1 < window->y2; part.y1 = part.y2) {
			part.y2 = min(window->y2, part.y1 + rows);
			ram_y = sideways ? part.y1 : lcdkit_sender_place(sender, part.y1, &part.y2);
			lcdkit_sender_write(sender, part, ram_x, ram_y);
		}
	}
}

static void lcdkit_sender_wake(struct lcdkit_sender *sender)
{
	const struct lcdkit_panel *panel = sender->panel;

	if (sender->state == LCDKIT_SENDER_UNKNOWN) {
		lcdkit_device_light(sender->device, false);
		panel->controller->init(panel, &sender->seq);
		sender->lacks_all = true;
		sender->contrast_sent = panel->contrast;
		sender->state = LCDKIT_SENDER_ASLEEP;
	}
	if (sender->state == LCDKIT_SENDER_ASLEEP) {
		panel->controller->wake(panel, &sender->seq);
		sender->origin_sent = 0;
		sender->state = LCDKIT_SENDER_AWAKE;
	}
}

static void lcdkit_sender_show(struct lcdkit_sender *sender)
{
	const struct lcdkit_panel *panel = sender->panel;
	struct lcdkit_planner planner = sender->planner;

	lcdkit_sender_wake(sender);
	if (sender->contrast_sent != sender->contrast)
		panel->controller->set_contrast(&sender->seq, sender->contrast);
	sender->contrast_sent = sender->contrast;

	/* Shaving bytes off a new line of text costs more CPU than it saves on the wire. */
	if (sender->origin_sent != sender->origin)
		planner.host_cost = 0;
	lcdkit_plan(&planner, sender->lacks_all ? NULL : sender->changes);
	memset(sender->changes, 0, lcdkit_changes_bytes(&sender->planner.grid));
	sender->lacks_all = false;

	/* After the pixels, so that no line comes into view unwritten. */
	if (sender->origin_sent != sender->origin)
		panel->controller->scroll(panel, &sender->seq, sender->origin);
	sender->origin_sent = sender->origin;

	if (sender->state == LCDKIT_SENDER_SHOWN)
		return;
	panel->controller->show(panel, &sender->seq);
	sender->state = LCDKIT_SENDER_SHOWN;
	if (!sender->seq.err)
		lcdkit_device_light(sender->device, true);
}

static void lcdkit_sender_sleep(struct lcdkit_sender *sender)
{
	if (sender->state == LCDKIT_SENDER_ASLEEP)
		return;

	lcdkit_device_light(sender->device, false);
	/* After an error the controller might take the command for something else. */
	lcdkit_sender_wake(sender);
	sender->panel->controller->sleep(sender->panel, &sender->seq);
	sender->state = LCDKIT_SENDER_ASLEEP;
}

/* Reaching SHOWN, even from there, also sends what the controller lacks. */
int lcdkit_sender_reach(struct lcdkit_sender *sender, enum lcdkit_sender_state state)
{
	sender->seq.err = 0;
	if (state == LCDKIT_SENDER_SHOWN)
		lcdkit_sender_show(sender);
	else if (state == LCDKIT_SENDER_AWAKE)
		lcdkit_sender_wake(sender);
	else
		lcdkit_sender_sleep(sender);

	lcdkit_flush(&sender->seq);
	/* A write that failed may have got anywhere, so nothing is known after one. */
	if (sender->seq.err)
		sender->state = LCDKIT_SENDER_UNKNOWN;
	return sender->seq.err;
}

/* All but the buffers, which the screen provides */
void lcdkit_sender_init(struct lcdkit_sender *sender, const struct lcdkit_panel *panel,
			struct lcdkit_device *device, struct lcdkit_grid grid)
{
	const struct lcdkit_controller *controller = panel->controller;
	const struct lcdkit_bus *bus = device->bus;
	u32 host_ns = controller->window_writes * bus->write_ns;

	*sender = (struct lcdkit_sender){
		.panel = panel,
		.device = device,
		.contrast = panel->contrast,
		.seq.bus = device->bus,
		.planner = {
			.grid = grid,
			.addressing = controller->addressing,
			.window_cost = controller->window_bytes * bus->byte_ns + host_ns +
				       controller->window_wait_us * NSEC_PER_USEC,
			.unit_cost = grid.unit_bytes * bus->byte_ns,
			.host_cost = host_ns,
			.send = lcdkit_sender_send_window,
			.context = sender,
		},
	};
}
