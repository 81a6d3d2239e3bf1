// SPDX-License-Identifier: GPL-2.0
/* lcdctl screenshot */

#include <unistd.h>

#include "commands.h"
#include "image.h"
#include "screen.h"

/* The driver lights a monochrome dot if its brightest channel reaches this. */
#define DOT_THRESHOLD	0x50

static bool is_stdout(const char *path)
{
	return !strcmp(path, "-");
}

static FILE *create(const char *path)
{
	FILE *file = is_stdout(path) ? stdout : fopen(path, "w");

	if (!file)
		err(EXIT_FAILURE, "cannot write %s", path);
	return file;
}

static void finish(FILE *file, const char *path)
{
	if (file != stdout && fclose(file))
		err(EXIT_FAILURE, "cannot write %s", path);
}

static bool is_png(const char *path)
{
	return !strcasecmp(strrchr(path, '.') ?: "", ".png");
}

static void save_characters(const struct panel *panel, const char *path)
{
	const char *text;
	FILE *file;

	if (is_png(path))
		errx(EXIT_USAGE, "%s is a page of characters, so its screenshot is text, not PNG",
		     panel->lcd);
	text = read_private(panel->attributes, "characters");
	if (!text)
		err(EXIT_FAILURE, "cannot read %s/characters", panel->attributes);

	file = create(path);
	fputs(text, file);
	finish(file, path);
}

static uint32_t as_dot(uint32_t colour)
{
	for (int i = 0; i < CHANNELS; i++)
		if (channel(colour, i) >= DOT_THRESHOLD)
			return WHITE;
	return BLACK;
}

static void save_pixels(const struct panel *panel, const char *path)
{
	/* Where the driver dithers, greys say more than a threshold that it does not use. */
	bool dots = panel->kind == PANEL_MONOCHROME &&
		    strcmp(read_value(panel->attributes, "dither"), "1");
	struct master master;
	struct canvas canvas;
	FILE *file;

	if (is_stdout(path) && isatty(STDOUT_FILENO))
		errx(EXIT_USAGE, "a PNG picture is not for a terminal; name a file");

	canvas = master_find(panel, &master) ? kms_read(panel) : fbdev_read(panel);
	for (int i = 0; dots && i < canvas.width * canvas.height; i++)
		canvas.pixels[i] = as_dot(canvas.pixels[i]);

	file = create(path);
	encode_png(&canvas, file, path);
	finish(file, path);
}

int screenshot_command(const struct request *request)
{
	const struct panel *panel = panel_face(panel_choose(request->panel), request->panel);

	if (panel->kind == PANEL_TEXT)
		save_characters(panel, request->args[0]);
	else
		save_pixels(panel, request->args[0]);
	panel_warn_if_unseen(panel);
	return EXIT_SUCCESS;
}
