// SPDX-License-Identifier: GPL-2.0
/* lcdctl test: the patterns by which the modules' makers inspect them */

#include <unistd.h>

#include <lcdkit/charset.h>

#include "card.h"
#include "commands.h"
#include "lines.h"
#include "screen.h"
#include "unicode.h"

#define INTERVAL_DEFAULT_S	2
#define INTERVAL_MAX_S		3600

/* The glyph to overwrite if programs have them all: the last, which they use least */
#define GLYPH_SLOT		7
#define FULL_BLOCK		0x2588
/* Of the six that lcdkit_draw_character() has for this purpose */
#define FIRST_FILL		0xf800

/* Where x * @across + y * @down is even, a pixel is @even. Both count from 0. */
static const struct pattern {
	const char *name;
	uint32_t even, odd;
	int across, down;
	wchar_t character;	/* that fills a cell with it */
} patterns[] = {
	{ "white", WHITE, WHITE, 0, 0, ' ' },
	{ "black", BLACK, BLACK, 0, 0, FULL_BLOCK },
	{ "red", RED, RED, 0, 0, 0 },
	{ "green", GREEN, GREEN, 0, 0, 0 },
	{ "blue", BLUE, BLUE, 0, 0, 0 },
	{ "even-dots", BLACK, WHITE, 1, 1, FIRST_FILL },
	{ "odd-dots", WHITE, BLACK, 1, 1, FIRST_FILL + 1 },
	{ "even-rows", BLACK, WHITE, 0, 1, FIRST_FILL + 2 },
	{ "odd-rows", WHITE, BLACK, 0, 1, FIRST_FILL + 3 },
	{ "even-columns", BLACK, WHITE, 1, 0, FIRST_FILL + 4 },
	{ "odd-columns", WHITE, BLACK, 1, 0, FIRST_FILL + 5 },
};

static uint32_t colour_at(const struct pattern *pattern, int x, int y)
{
	return (x * pattern->across + y * pattern->down) % 2 ? pattern->odd : pattern->even;
}

static bool suits(const struct pattern *pattern, const struct panel *panel)
{
	return panel->kind == PANEL_COLOUR || pattern->character;
}

static void fill_cells(const struct panel *panel, const char *codes, wchar_t character)
{
	wchar_t *row = allocate(panel->width + 1, sizeof(*row));
	const char *bytes = format("%s%s", LCD_CLEAR LCD_UTF8, codes);

	wmemset(row, character, panel->width);
	for (int y = 0; y < panel->height; y++)
		bytes = format("%s%s\n", bytes, unicode_encode(row));
	panel_print(panel, bytes);
}

static const char *glyph_definition(const struct pattern *pattern)
{
	const char *codes = format("\033[LG%d", GLYPH_SLOT);

	for (int y = 0; y < CELL_HEIGHT; y++) {
		unsigned int dots = 0;

		for (int x = 0; x < CELL_WIDTH; x++)
			dots = dots << 1 | (colour_at(pattern, x, y) == BLACK);
		codes = format("%s%02x", codes, dots);
	}
	return format("%s;", codes);
}

/* The driver draws the character in a free slot, which is free again once it is off the page. */
static void show_in_cells(const struct panel *panel, const struct pattern *pattern)
{
	const unsigned char *cells;

	fill_cells(panel, "", pattern->character);
	cells = panel_cells(panel);
	if (pattern->character == ' ' || !cells ||
	    *cells != lcdkit_plain_character(pattern->character))
		return;

	warnx("programs have all the glyphs of %s, so the pattern replaces glyph %d", panel->name,
	      GLYPH_SLOT);
	fill_cells(panel, glyph_definition(pattern), GLYPH_SLOT);
}

static void show_in_pixels(const struct panel *panel, const struct pattern *pattern)
{
	struct canvas canvas = canvas_new(panel->width, panel->height, BLACK);

	for (int y = 0; y < canvas.height; y++)
		for (int x = 0; x < canvas.width; x++)
			*pixel_at(&canvas, x, y) = colour_at(pattern, x, y);
	fbdev_draw(panel, &canvas);
	free(canvas.pixels);
}

static void show_pattern(const struct panel *panel, const struct pattern *pattern)
{
	if (panel->kind == PANEL_TEXT)
		show_in_cells(panel, pattern);
	else
		show_in_pixels(panel, pattern);
}

static const struct pattern *find_pattern(const struct panel *panel, const char *name)
{
	const char *names = "card, cycle";

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		if (!suits(&patterns[i], panel))
			continue;
		if (!strcmp(name, patterns[i].name))
			return &patterns[i];
		names = joined(names, ", ", patterns[i].name);
	}
	errx(EXIT_USAGE, "%s has no pattern '%s'; it has %s", panel->name, name, names);
}

static void cycle(const struct panel *panel, long interval_s)
{
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		if (!suits(&patterns[i], panel))
			continue;
		show_pattern(panel, &patterns[i]);
		puts(patterns[i].name);
		fflush(stdout);
		sleep(interval_s);
	}
}

/* The controller mixes it into the pattern, and it is some other program's to clear. */
static void warn_of_text_plane(const struct panel *panel)
{
	if (panel == panel->main && panel->lcd && panel_has_text(panel->page))
		warnx("the text on %s shows too, until you type: %s", panel->lcd,
		      format("lcdctl -p %s text ''", panel->lcd));
}

static void test_picture(const struct panel *panel, const char *name, const struct request *request)
{
	bool all = !strcmp(name, "cycle");
	const struct pattern *pattern = all || !strcmp(name, "card") ? NULL :
					find_pattern(panel, name);
	long interval_s = INTERVAL_DEFAULT_S;

	if (request->interval && !parse_number(request->interval, "s", 1, INTERVAL_MAX_S,
					       &interval_s))
		errx(EXIT_USAGE, "--interval can be 1 to %d whole seconds, not '%s'",
		     INTERVAL_MAX_S, request->interval);

	if (panel->kind == PANEL_TEXT) {
		panel_warn_if_unseen(panel);
	} else {
		fbdev_prepare(panel);
		warn_of_text_plane(panel);
	}

	if (all)
		cycle(panel, interval_s);
	if (pattern)
		show_pattern(panel, pattern);
	else
		card_show(panel, request->font);
}

int test_command(const struct request *request)
{
	const struct panel *panel = panel_choose(request->panel);
	const char *name = request->args[0] ?: "card";
	bool sound = true;

	if (request->interval && strcmp(name, "cycle"))
		errx(EXIT_USAGE, "--interval is for lcdctl test cycle");
	if (!strcmp(name, "lines"))
		return lines_check(panel) ? EXIT_SUCCESS : EXIT_FAILURE;

	/* A bad line is no reason to stop: what it does to the picture may help to find it. */
	if (!request->args[0] && lines_readable(panel))
		sound = lines_check(panel);
	test_picture(panel_face(panel, request->panel), name, request);
	return sound ? EXIT_SUCCESS : EXIT_FAILURE;
}
