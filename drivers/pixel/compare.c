// SPDX-License-Identifier: GPL-2.0
/*
 * Compares a frame with the shadow as it would be after scrolling, and finds by
 * how much. A line is a row, or a column if the frame scrolls sideways.
 */

#include "internal.h"

/* Lines that are looked for in the shadow. More tell similar ones apart, and take longer. */
#define PROBES	12
/* So many of them are looked for in every line; the others only confirm. */
#define SCOUTS	4

/* Marks those of @count units from @x, @y that differ from @old; all if that is NULL. */
static void compare_run(const struct lcdkit_frame *frame, unsigned int x, unsigned int y,
			unsigned int count, const u8 *old)
{
	const u8 *new = frame->units + lcdkit_grid_offset(&frame->grid, x, y);
	u8 *changes = frame->changes + lcdkit_changes_offset(&frame->grid, x, y);
	unsigned int size = frame->grid.unit_bytes, i;

	if (old && !memcmp(new, old, count * size))
		return;

	for (i = 0; i < count; i++)
		if (!old || unit_differs(new + i * size, old + i * size, size))
			changes[i] |= row_mark(y);
}

/**
 * lcdkit_compare() - Make a frame's change map anew
 * @frame: The frame
 * @scroll: Lines by which the controller will move its picture up or left; may be negative
 * @ring: Lines after which its RAM comes round again, or 0 if it does not.
 *	Sideways it must be the frame's width
 *
 * Rows that come in from beyond the shadow are marked whole.
 */
void lcdkit_compare(const struct lcdkit_frame *frame, int scroll, unsigned int ring)
{
	const struct lcdkit_grid *grid = &frame->grid;
	unsigned int columns = grid->columns, y;

	memset(frame->changes, 0, lcdkit_changes_bytes(grid));
	for (y = 0; y < grid->rows; y++) {
		unsigned int from = (frame->sideways ? 0 : y) + scroll;

		if (ring)
			from = (from + ring) % ring;

		if (frame->sideways) {
			compare_run(frame, 0, y, columns - from,
				    frame->shadow + lcdkit_grid_offset(grid, from, y));
			compare_run(frame, columns - from, y, from,
				    frame->shadow + lcdkit_grid_offset(grid, 0, y));
		} else if (from < grid->rows) {
			compare_run(frame, 0, y, columns,
				    frame->shadow + lcdkit_grid_offset(grid, 0, from));
		} else {
			compare_run(frame, 0, y, columns, NULL);
		}
	}
}
EXPORT_SYMBOL_GPL(lcdkit_compare);

/* A line that changed, and a unit in it that tells most other lines from it at once */
struct probe {
	unsigned int line;
	const u8 *units;
	size_t telltale;
};

struct hunt {
	const struct lcdkit_frame *frame;
	unsigned int lines;
	size_t line_step;
	struct probe probes[PROBES];
	unsigned int count;
};

/* Finds a changed unit in the first such row from @y to before @end. */
static bool find_in_rows(const struct lcdkit_frame *frame, unsigned int y, unsigned int end,
			 struct probe *probe)
{
	const struct lcdkit_grid *grid = &frame->grid;

	for (; y < end; y++) {
		const u8 *band = frame->changes + lcdkit_changes_offset(grid, 0, y);
		const u8 *first = memchr_inv(band, 0, grid->columns);
		unsigned int x;

		if (!first) {
			y |= LCDKIT_BAND_ROWS - 1;
			continue;
		}
		for (x = first - band; x < grid->columns && !(band[x] & row_mark(y)); x++)
			;
		if (x < grid->columns) {
			*probe = (struct probe){ y, .telltale = lcdkit_grid_offset(grid, x, 0) };
			return true;
		}
	}
	return false;
}

/* Finds a changed unit in some column from @x to before @end. */
static bool find_in_columns(const struct lcdkit_frame *frame, unsigned int x, unsigned int end,
			    struct probe *probe)
{
	const struct lcdkit_grid *grid = &frame->grid;
	unsigned int y;

	for (y = 0; y < grid->rows; y += LCDKIT_BAND_ROWS) {
		const u8 *band = frame->changes + lcdkit_changes_offset(grid, 0, y);
		const u8 *marks = memchr_inv(band + x, 0, end - x);

		if (marks) {
			probe->line = marks - band;
			probe->telltale = lcdkit_grid_offset(grid, 0, y + __ffs(*marks));
			return true;
		}
	}
	return false;
}

/* Adds a probe from the lines @first to before @end, if one of them changed. */
static void add_probe(struct hunt *hunt, unsigned int first, unsigned int end)
{
	struct probe *probe = &hunt->probes[hunt->count];
	const struct lcdkit_frame *frame = hunt->frame;

	if (frame->sideways ? find_in_columns(frame, first, end, probe) :
			      find_in_rows(frame, first, end, probe)) {
		probe->units = frame->units + probe->line * hunt->line_step;
		hunt->count++;
	}
}

static void choose_probes(struct hunt *hunt)
{
	const struct lcdkit_frame *frame = hunt->frame;
	unsigned int first = 0, end = hunt->lines, slice;
	struct probe probe;

	/* A short log fills few rows, and the probes must lie among them. */
	if (!frame->sideways) {
		if (!find_in_rows(frame, 0, end, &probe))
			return;
		first = probe.line;
		while (!memchr_inv(frame->changes + lcdkit_changes_offset(&frame->grid, 0, end - 1),
				   0, frame->grid.columns))
			end = (end - 1) / LCDKIT_BAND_ROWS * LCDKIT_BAND_ROWS;
	}

	for (slice = 0; slice < PROBES; slice++)
		add_probe(hunt, first + slice * (end - first) / PROBES,
			  first + (slice + 1) * (end - first) / PROBES);
}

static bool lines_are_equal(const struct lcdkit_frame *frame, const u8 *new, const u8 *old)
{
	size_t pitch = lcdkit_grid_offset(&frame->grid, 0, 1), at;

	if (!frame->sideways)
		return !memcmp(new, old, pitch);

	for (at = 0; at < lcdkit_grid_bytes(&frame->grid); at += pitch)
		if (unit_differs(new + at, old + at, frame->grid.unit_bytes))
			return false;
	return true;
}

static inline bool probe_matches(const struct hunt *hunt, const struct probe *probe,
				 unsigned int line)
{
	const u8 *old = hunt->frame->shadow + line * hunt->line_step;

	return old[probe->telltale] == probe->units[probe->telltale] &&
	       lines_are_equal(hunt->frame, probe->units, old);
}

/* Gives up, returning less, once @needed cannot be reached. */
static unsigned int count_matches(const struct hunt *hunt, int scroll, unsigned int needed)
{
	unsigned int found = 0, i;

	for (i = 0; i < hunt->count && found + hunt->count - i >= needed; i++) {
		unsigned int from = hunt->probes[i].line + scroll;

		found += from < hunt->lines && probe_matches(hunt, &hunt->probes[i], from);
	}
	return found;
}

/**
 * lcdkit_find_scroll() - Guess by how many lines the picture has moved
 * @frame: A frame whose change map is up to date
 *
 * The guess may be wrong; lcdkit_compare() tells what it is worth. The time is
 * at most that of comparing a fixed number of frames, and mostly far less.
 *
 * Return: Lines by which it moved up or left, or back if negative; 0 if it seems not to have.
 */
int lcdkit_find_scroll(const struct lcdkit_frame *frame)
{
	const struct lcdkit_grid *grid = &frame->grid;
	struct hunt hunt = {
		.frame = frame,
		.lines = frame->sideways ? grid->columns : grid->rows,
		.line_step = frame->sideways ? grid->unit_bytes : lcdkit_grid_offset(grid, 0, 1),
	};
	unsigned int most, needed, found, i, line;
	int best = 0;

	choose_probes(&hunt);
	most = hunt.count / 4;
	for (i = 0; i < hunt.count && most < hunt.count; i += DIV_ROUND_UP(hunt.count, SCOUTS)) {
		for (line = 0; line < hunt.lines; line++) {
			int scroll = line - hunt.probes[i].line;

			if (!probe_matches(&hunt, &hunt.probes[i], line))
				continue;
			/* Of equals the shortest wins. */
			needed = most + (abs(scroll) >= abs(best));
			found = count_matches(&hunt, scroll, needed);
			if (found >= needed) {
				most = found;
				best = scroll;
			}
		}
	}
	return best;
}
EXPORT_SYMBOL_GPL(lcdkit_find_scroll);
