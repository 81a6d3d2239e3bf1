// SPDX-License-Identifier: GPL-2.0
/* Takes frames from programs and hands what changed to the sender */

#include <linux/moduleparam.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "screen.h"

/* The frame's, the trial's and the sender's */
#define LCDKIT_CHANGE_MAPS	3

/* Looking for a scroll pays only if the update costs more than so many windows. */
#define LCDKIT_SCROLL_WINDOWS	4

static bool hardware_scroll = true;
module_param(hardware_scroll, bool, 0444);
MODULE_PARM_DESC(hardware_scroll, "Let the controller move a picture that scrolled (default: 1)");

/* How a frame is best sent */
struct lcdkit_update {
	u64 cost;
	u32 origin;
	bool whole;
};

/* If scrolling saves time, this makes the frame's change map that for after it. */
static void lcdkit_screen_try_scroll(struct lcdkit_screen *screen, struct lcdkit_update *update)
{
	const struct lcdkit_planner *planner = &screen->sender.planner;
	const struct lcdkit_panel *panel = screen->sender.panel;
	int ring = panel->controller->scroll_wraps ? panel->scroll_lines : 0;
	int scroll = lcdkit_find_scroll(&screen->frame), origin, last;
	struct lcdkit_frame trial = screen->frame;
	u64 cost;

	if (!scroll)
		return;

	trial.changes = screen->trial;
	lcdkit_compare(&trial, scroll, ring);
	/* The command to scroll is no dearer than a window. */
	cost = lcdkit_plan_cost(planner, trial.changes) + planner->window_cost;
	if (cost >= update->cost)
		return;

	swap(screen->frame.changes, screen->trial);
	update->cost = cost;
	origin = update->origin + scroll;
	last = panel->scroll_lines - trial.grid.rows;
	if (ring) {
		update->origin = (origin + ring) % ring;
	} else if (origin >= 0 && origin <= last) {
		update->origin = origin;
	} else {
		/* Out of RAM: one whole frame at its other end makes room for many more. */
		update->origin = scroll > 0 ? 0 : last;
		update->whole = true;
	}
}

static struct lcdkit_update lcdkit_screen_prepare(struct lcdkit_screen *screen)
{
	const struct lcdkit_sender *sender = &screen->sender;
	const struct lcdkit_planner *planner = &sender->planner;
	struct lcdkit_update update = {
		.cost = lcdkit_plan_cost(planner, screen->frame.changes),
		.origin = sender->origin,
	};

	if (hardware_scroll && sender->panel->scroll_lines &&
	    update.cost > (u64)LCDKIT_SCROLL_WINDOWS * planner->window_cost)
		lcdkit_screen_try_scroll(screen, &update);

	if (update.cost >= lcdkit_plan_cost(planner, NULL)) {
		update.whole = true;
		/* Else the frame would be cut in two where the RAM comes round. */
		if (sender->panel->controller->scroll_wraps)
			update.origin = 0;
	}
	return update;
}

static void lcdkit_screen_copy_changed_bands(struct lcdkit_screen *screen)
{
	const struct lcdkit_frame *frame = &screen->frame;
	const struct lcdkit_grid *grid = &frame->grid;
	unsigned int y;

	for (y = 0; y < grid->rows; y += LCDKIT_BAND_ROWS) {
		const u8 *band = frame->changes + lcdkit_changes_offset(grid, 0, y);
		size_t start = lcdkit_grid_offset(grid, 0, y);
		size_t end = lcdkit_grid_offset(grid, 0, min(y + LCDKIT_BAND_ROWS, grid->rows));

		if (memchr_inv(band, 0, grid->columns))
			memcpy(screen->shadow + start, frame->units + start, end - start);
	}
}

/*
 * Waits for the frame on the wire, and makes this one the next. That wait is
 * what paces page flips. Returns false if there is nothing to send.
 */
static bool lcdkit_screen_hand_over(struct lcdkit_screen *screen)
{
	struct lcdkit_update update = lcdkit_screen_prepare(screen);
	struct lcdkit_sender *sender = &screen->sender;

	flush_work(&screen->send);
	if (!update.cost)
		return sender->state != LCDKIT_SENDER_SHOWN;

	if (update.whole || update.origin != sender->origin)
		memcpy(screen->shadow, screen->frame.units, lcdkit_grid_bytes(&screen->frame.grid));
	else
		lcdkit_screen_copy_changed_bands(screen);

	/* The sender has cleared its map. */
	swap(screen->frame.changes, sender->changes);
	sender->lacks_all |= update.whole;
	sender->origin = update.origin;
	return true;
}

static int lcdkit_screen_reach(struct lcdkit_screen *screen, enum lcdkit_sender_state state)
{
	int err = lcdkit_sender_reach(&screen->sender, state);

	if (err)
		dev_err_ratelimited(screen->sender.device->dev,
				    "bus error %pe; the next update starts the panel again\n",
				    ERR_PTR(err));
	return err;
}

static void lcdkit_screen_send(struct work_struct *work)
{
	lcdkit_screen_reach(container_of(work, struct lcdkit_screen, send), LCDKIT_SENDER_SHOWN);
}

/* Returns once the panel is on with all that was drawn, or off. */
static int lcdkit_screen_switch(struct lcdkit_screen *screen, bool enabled)
{
	lockdep_assert_held(&screen->lock);
	if (screen->stopped)
		return -ENODEV;

	WRITE_ONCE(screen->sender.device->enabled, enabled);
	if (enabled)
		lcdkit_screen_hand_over(screen);
	else
		flush_work(&screen->send);
	return lcdkit_screen_reach(screen, enabled ? LCDKIT_SENDER_SHOWN : LCDKIT_SENDER_ASLEEP);
}

/* Take a part of a picture into the frame. Nothing is sent yet. */
void lcdkit_screen_draw(struct lcdkit_screen *screen, const struct lcdkit_source *source,
			struct lcdkit_rect clip)
{
	mutex_lock(&screen->lock);
	if (!screen->stopped)
		lcdkit_convert(&screen->layout, &screen->frame, source, clip);
	mutex_unlock(&screen->lock);
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_screen_draw);

/* Draw black, which on most monochrome glass is not a frame of zeros. */
void lcdkit_screen_clear(struct lcdkit_screen *screen)
{
	const struct lcdkit_panel *panel = screen->sender.panel;
	static const struct lcdkit_source black;
	struct lcdkit_rect all = { 0, 0, panel->width, panel->height };

	if (lcdkit_panel_sideways(panel))
		swap(all.x2, all.y2);
	lcdkit_screen_draw(screen, &black, all);
}

/* Start sending what was drawn. A disabled screen keeps it for later. */
void lcdkit_screen_flush(struct lcdkit_screen *screen)
{
	struct lcdkit_device *device = screen->sender.device;

	mutex_lock(&screen->lock);
	atomic64_inc(&device->updates);
	if (device->enabled && lcdkit_screen_hand_over(screen))
		queue_work(screen->queue, &screen->send);
	mutex_unlock(&screen->lock);
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_screen_flush);

int lcdkit_screen_enable(struct lcdkit_screen *screen, bool enabled)
{
	int err;

	mutex_lock(&screen->lock);
	err = lcdkit_screen_switch(screen, enabled);
	mutex_unlock(&screen->lock);
	return err;
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_screen_enable);

/* A disabled screen keeps it for later. */
int lcdkit_screen_set_contrast(struct lcdkit_screen *screen, u32 contrast)
{
	int err = 0;

	mutex_lock(&screen->lock);
	flush_work(&screen->send);
	WRITE_ONCE(screen->sender.contrast, contrast);
	if (screen->sender.device->enabled)
		err = lcdkit_screen_reach(screen, LCDKIT_SENDER_SHOWN);
	mutex_unlock(&screen->lock);
	return err;
}

/* Switch the panel off for good, whatever programs still do. */
void lcdkit_screen_stop(struct lcdkit_screen *screen)
{
	mutex_lock(&screen->lock);
	lcdkit_screen_switch(screen, false);
	screen->stopped = true;
	mutex_unlock(&screen->lock);
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_screen_stop);

static void lcdkit_screen_free(void *context)
{
	struct lcdkit_screen *screen = context;

	if (screen->queue)
		destroy_workqueue(screen->queue);
	kvfree(screen->memory);
}

static void lcdkit_screen_release(void *screen)
{
	lcdkit_screen_stop(screen);
}

/* All that flushing will ever need */
static int lcdkit_screen_allocate(struct lcdkit_screen *screen, struct device *dev)
{
	struct lcdkit_sender *sender = &screen->sender;
	struct lcdkit_frame *frame = &screen->frame;
	size_t frame_bytes = lcdkit_grid_bytes(&frame->grid);
	size_t map_bytes = lcdkit_changes_bytes(&frame->grid);
	bool serial = sender->device->bus->serial;

	/* With half a frame, a window goes out in two or three parts at worst. */
	if (sender->planner.addressing == LCDKIT_RECTANGLES)
		sender->staging_bytes = frame_bytes / 2;
	screen->memory = kvzalloc(2 * frame_bytes + sender->staging_bytes +
				  LCDKIT_CHANGE_MAPS * map_bytes, GFP_KERNEL);
	/* On SPI the worker mostly sleeps. On GPIO it spins, and must not starve programs. */
	screen->queue = alloc_ordered_workqueue("lcdkit-%s", serial ? WQ_HIGHPRI : 0,
						dev_name(dev));
	if (devm_add_action_or_reset(dev, lcdkit_screen_free, screen) || !screen->memory ||
	    !screen->queue)
		return -ENOMEM;

	screen->shadow = screen->memory;
	frame->shadow = screen->shadow;
	sender->picture = screen->shadow;
	frame->units = screen->shadow + frame_bytes;
	sender->staging = frame->units + frame_bytes;
	frame->changes = sender->staging + sender->staging_bytes;
	sender->changes = frame->changes + map_bytes;
	screen->trial = sender->changes + map_bytes;
	return 0;
}

static struct lcdkit_layout lcdkit_panel_layout(const struct lcdkit_panel *panel)
{
	struct lcdkit_layout layout = {
		panel->packing, panel->width, panel->height, .invert = panel->invert,
	};

	if (!panel->controller->rotates) {
		layout.rotation = panel->rotation;
		layout.mirror_x = panel->mirror_x;
		layout.mirror_y = panel->mirror_y;
	} else if (lcdkit_panel_sideways(panel)) {
		swap(layout.width, layout.height);
	}
	return layout;
}

/* Start the controller, with the display off. Unbinding stops it. */
int devm_lcdkit_screen_init(struct lcdkit_screen *screen, const struct lcdkit_panel *panel,
			    struct lcdkit_device *device)
{
	int err;

	mutex_init(&screen->lock);
	INIT_WORK(&screen->send, lcdkit_screen_send);
	screen->layout = lcdkit_panel_layout(panel);
	screen->frame.grid = lcdkit_layout_grid(&screen->layout);
	screen->frame.sideways = panel->scrolls_sideways;
	lcdkit_sender_init(&screen->sender, panel, device, screen->frame.grid);
	err = lcdkit_screen_allocate(screen, device->dev);
	if (err)
		return err;

	lcdkit_screen_clear(screen);
	err = lcdkit_sender_reach(&screen->sender, LCDKIT_SENDER_AWAKE);
	if (err)
		return dev_err_probe(device->dev, err, "the bus failed while starting the %s\n",
				     panel->controller->bus.name);
	return devm_add_action_or_reset(device->dev, lcdkit_screen_release, screen);
}
EXPORT_SYMBOL_FOR_SUITES(devm_lcdkit_screen_init);
