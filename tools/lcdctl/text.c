// SPDX-License-Identifier: GPL-2.0
/* lcdctl text */

#include "commands.h"
#include "layout.h"
#include "screen.h"
#include "unicode.h"

/* Many times what any panel holds */
#define TEXT_MAX_KILOBYTES	64

/* Font sizes in pixels */
#define SIZE_MIN		4
#define SIZE_LEGIBLE		9
#define SIZE_LARGE		96
#define SIZE_LIMIT		1000

/* The halves of a line's spare room that go to its left */
enum align { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

static enum align parse_align(const char *name)
{
	if (!name || !strcmp(name, "left"))
		return ALIGN_LEFT;
	if (!strcmp(name, "centre") || !strcmp(name, "center"))
		return ALIGN_CENTRE;
	if (strcmp(name, "right"))
		errx(EXIT_USAGE, "--align can be left, centre or right, not '%s'", name);
	return ALIGN_RIGHT;
}

static int indent(const struct panel *panel, const struct line *line, enum align align)
{
	return (panel->width - line->width) * (int)align / 2;
}

/* The arguments with a space between each two, as echo has them, or else standard input */
static wchar_t *read_text(const struct request *request)
{
	char *bytes;
	size_t size;

	if (request->args[0]) {
		FILE *words = open_memstream(&bytes, &size);

		for (char **word = request->args; words && *word; word++)
			fprintf(words, word[1] ? "%s " : "%s", *word);
		if (!words || fclose(words))
			err(EXIT_FAILURE, "cannot join the arguments");
	} else {
		bytes = read_stream(stdin, TEXT_MAX_KILOBYTES << 10, &size);
	}

	if (size > TEXT_MAX_KILOBYTES << 10)
		errx(EXIT_FAILURE, "the text is too long: over %d KB", TEXT_MAX_KILOBYTES);
	if (!bytes)
		err(EXIT_FAILURE, "cannot read standard input");
	return unicode_tidy(unicode_decode(bytes, size, request->encoding), request->escapes);
}

static void warn_if_cut(const struct panel *panel, const struct layout *layout)
{
	if (layout->harm == LAYOUT_CUT_SHORT)
		warnx("the text does not fit on %s, so its end is left out", panel->name);
}

static void print_cells(const struct panel *panel, wchar_t *text, enum align align)
{
	struct layout layout = layout_text(unicode_one_to_a_cell(text), NULL, panel->width,
					   panel->height);
	const char *bytes = LCD_CLEAR LCD_UTF8;

	for (int row = 0; row < layout.count; row++) {
		const struct line *line = &layout.lines[row];
		wchar_t *cells = allocate(line->len + 1, sizeof(*cells));

		bytes = format("%s%s%*s%s", bytes, row ? "\n" : "", indent(panel, line, align), "",
			       unicode_encode(wmemcpy(cells, line->text, line->len)));
	}
	panel_print(panel, bytes);
	warn_if_cut(panel, &layout);
}

static void write_characters(const struct panel *panel, const struct request *request)
{
	enum align align = parse_align(request->align);

	if (request->size || request->font || request->foreground || request->background)
		errx(EXIT_USAGE, "%s has characters, with no choice of size, font or colour%s",
		     panel->name, panel->fb ? format("; --panel %s has those", panel->fb) : "");
	if (request->escapes && request->align)
		errx(EXIT_USAGE, "--align does not go with --escapes");

	/* With escapes nothing is cleared or wrapped: the codes say where the text goes. */
	if (request->escapes)
		panel_print(panel, format("%s%s", LCD_UTF8, unicode_encode(read_text(request))));
	else
		print_cells(panel, read_text(request), align);
	panel_warn_if_unseen(panel);
}

static struct layout layout_at(const struct panel *panel, const wchar_t *text, struct font *font,
			       int size)
{
	struct layout layout;

	font_set_size(font, size);
	layout = layout_text(text, font, panel->width, MAX(panel->height / font_height(font), 1));
	if (font_height(font) > panel->height)
		layout.harm = LAYOUT_CUT_SHORT;
	return layout;
}

/* The largest legible size that does no worse than @allowed, or 0 */
static int largest_size(const struct panel *panel, const wchar_t *text, struct font *font,
			enum layout_harm allowed)
{
	int good = SIZE_LEGIBLE - 1, bad = SIZE_LARGE + 1;

	while (bad - good > 1) {
		int size = (good + bad) / 2;
		struct layout layout = layout_at(panel, text, font, size);

		*(layout.harm <= allowed ? &good : &bad) = size;
		free(layout.lines);
	}
	return good < SIZE_LEGIBLE ? 0 : good;
}

/* Someone who broke the text into lines wants those lines, if they can be had. */
static int choose_size(const struct panel *panel, const wchar_t *text, struct font *font)
{
	enum layout_harm allowed = wcschr(text, '\n') ? LAYOUT_INTACT : LAYOUT_WRAPPED;
	int size = 0;

	for (; !size && allowed < LAYOUT_CUT_SHORT; allowed++)
		size = largest_size(panel, text, font, allowed);
	return size ?: SIZE_LEGIBLE;
}

static void write_pixels(const struct panel *panel, const struct request *request)
{
	struct canvas canvas = canvas_new(panel->width, panel->height,
					  colour_parse(request->background, BLACK));
	uint32_t ink = colour_parse(request->foreground, WHITE);
	enum align align = parse_align(request->align);
	struct layout layout;
	const wchar_t *text;
	struct font *font;
	long size = 0;

	if (request->escapes && panel->lcd)
		errx(EXIT_USAGE, "--escapes is for characters; choose those with --panel %s",
		     panel->lcd);
	if (request->escapes)
		errx(EXIT_USAGE, "--escapes is for character panels, and %s is none", panel->name);
	if (request->size && !parse_number(request->size, "px", SIZE_MIN, SIZE_LIMIT, &size))
		errx(EXIT_USAGE, "--size can be %d to %d pixels, not '%s'", SIZE_MIN, SIZE_LIMIT,
		     request->size);
	font = font_open(request->font, panel->kind == PANEL_COLOUR);
	text = read_text(request);
	fbdev_prepare(panel);

	layout = layout_at(panel, text, font, size ?: choose_size(panel, text, font));
	for (int row = 0; row < layout.count; row++) {
		const struct line *line = &layout.lines[row];

		font_draw(font, &canvas, indent(panel, line, align), row * font_height(font),
			  line->text, line->len, ink);
	}
	if (panel->kind == PANEL_MONOCHROME)
		canvas_make_monochrome(&canvas, true);
	fbdev_draw(panel, &canvas);
	warn_if_cut(panel, &layout);
}

int text_command(const struct request *request)
{
	const struct panel *panel = panel_face(panel_choose(request->panel), request->panel);

	if (panel->kind == PANEL_TEXT)
		write_characters(panel, request);
	else
		write_pixels(panel, request);
	return EXIT_SUCCESS;
}
