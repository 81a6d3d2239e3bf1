// SPDX-License-Identifier: GPL-2.0
/*
 * A border and a cross of rulers show offsets, a corner mark shows mirroring
 * and rotation, and patches that bear their own names show colour order and
 * inversion.
 */

#include "card.h"
#include "font.h"
#include "screen.h"
#include "unicode.h"

/* In pixels */
#define FINE_STEP	2
#define FINE_TICK	2
#define COARSE_STEP	10
#define COARSE_TICK	5
#define NUMBER_STEP	20
#define NUMBER_SIZE	9
#define NUMBER_ROOM	16
#define MARGIN		3
#define LABEL_SIZE_MAX	20

struct patch {
	const char *label;
	uint32_t colour, ink;
};

struct card {
	struct canvas canvas;
	struct font *font;
};

/* In the middle of the box, as large as fits but at most @size */
static void label(struct card *card, struct box box, const char *utf8, int size, uint32_t ink)
{
	const wchar_t *text = unicode_decode_lossy(utf8);
	int width, height;

	do {
		font_set_size(card->font, size);
		width = font_width(card->font, text, wcslen(text));
		height = font_height(card->font);
	} while ((width + 2 > box.width || height > box.height) && size-- > NUMBER_SIZE);

	font_draw(card->font, &card->canvas, box.x + (box.width - width) / 2,
		  box.y + (box.height - height) / 2, text, wcslen(text), ink);
}

static struct box transposed(struct box box, bool transpose)
{
	return transpose ? (struct box){ box.y, box.x, box.height, box.width } : box;
}

/* It counts the pixels from each of two opposite edges to the middle. */
static void draw_ruler(struct card *card, bool upright)
{
	int length = upright ? card->canvas.height : card->canvas.width;
	int middle = (upright ? card->canvas.width : card->canvas.height) / 2;
	struct box spine = { 0, middle, length, 1 };

	canvas_fill(&card->canvas, transposed(spine, upright), WHITE);
	for (int at = 0; at < length; at++) {
		int distance = MIN(at, length - 1 - at);
		int tick = distance % COARSE_STEP ? FINE_TICK : COARSE_TICK;
		struct box mark = { at, middle - tick, 1, tick };
		struct box number = { at - NUMBER_ROOM / 2, middle + 1, NUMBER_ROOM + 1,
				      upright ? NUMBER_ROOM + 2 : NUMBER_SIZE + 2 };

		if (distance % FINE_STEP == 0)
			canvas_fill(&card->canvas, transposed(mark, upright), WHITE);
		if (distance && distance % NUMBER_STEP == 0 && distance + NUMBER_ROOM < length / 2)
			label(card, transposed(number, upright), format("%d", distance),
			      NUMBER_SIZE, WHITE);
	}
}

static void draw_border(struct canvas *canvas)
{
	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			if (!x || !y || x == canvas->width - 1 || y == canvas->height - 1)
				*pixel_at(canvas, x, y) = WHITE;
}

static void draw_triangle(struct canvas *canvas, int side)
{
	for (int y = 0; y < side; y++)
		canvas_fill(canvas, (struct box){ 0, y, side - y, 1 }, WHITE);
}

/* A triangle in the corner, and its name beside it */
static void draw_corner(struct card *card, struct box box)
{
	int side = MIN(box.width, box.height) / 2;

	draw_triangle(&card->canvas, side);
	box.y += side / 2;
	box.height -= side / 2;
	label(card, box, "TOP LEFT", LABEL_SIZE_MAX, WHITE);
}

/* One above the other */
static void draw_patches(struct card *card, struct box box, const struct patch *patch, int count)
{
	for (box.height /= count; count--; patch++, box.y += box.height) {
		canvas_fill(&card->canvas, box, patch->colour);
		label(card, box, patch->label, LABEL_SIZE_MAX, patch->ink);
	}
}

/* Steps or tints in it show a data line that is stuck or swapped. */
static void draw_ramp(struct canvas *canvas, struct box box)
{
	for (int x = 0; x < box.width; x++)
		canvas_fill(canvas, (struct box){ box.x + x, box.y, 1, box.height },
			    colour_blend(BLACK, WHITE, x * CHANNEL_MAX / MAX(box.width - 1, 1)));
}

static void show_graphic(const struct panel *panel, const char *font_path)
{
	static const struct patch shades[] = {
		{ "BLACK", BLACK, WHITE }, { "WHITE", WHITE, BLACK },
	};
	static const struct patch colours[] = {
		{ "RED", RED, WHITE }, { "GREEN", GREEN, BLACK }, { "BLUE", BLUE, WHITE },
	};
	struct card card = {
		canvas_new(panel->width, panel->height, BLACK),
		font_open(font_path, false),
	};
	/* The four quarters that the rulers, with their ticks and numbers, leave free */
	int right = panel->width / 2 + NUMBER_ROOM + MARGIN + 1;
	int bottom = panel->height / 2 + NUMBER_SIZE + MARGIN + 1;
	struct box top_left = { MARGIN, MARGIN, panel->width / 2 - COARSE_TICK - 2 * MARGIN,
				panel->height / 2 - COARSE_TICK - 2 * MARGIN };
	struct box top_right = { right, MARGIN, panel->width - MARGIN - right, top_left.height };
	struct box bottom_left = { MARGIN, bottom, top_left.width,
				   panel->height - MARGIN - bottom };
	struct box bottom_right = { right, bottom, top_right.width, bottom_left.height };

	if (panel->kind == PANEL_COLOUR) {
		draw_patches(&card, bottom_left, colours, ARRAY_SIZE(colours));
		draw_patches(&card, bottom_right, shades, ARRAY_SIZE(shades));
		top_right.height /= 2;
		draw_ramp(&card.canvas, top_right);
		top_right.y += top_right.height;
	} else {
		draw_patches(&card, bottom_left, &shades[0], 1);
		draw_patches(&card, bottom_right, &shades[1], 1);
	}
	label(&card, top_right, format("%dx%d", panel->width, panel->height), LABEL_SIZE_MAX,
	      WHITE);
	draw_corner(&card, top_left);
	draw_ruler(&card, false);
	draw_ruler(&card, true);
	draw_border(&card.canvas);
	fbdev_draw(panel, &card.canvas);
}

/* For a framebuffer that is made of characters, whose few glyphs are enough for no more */
static void show_outline(const struct panel *panel)
{
	struct canvas canvas = canvas_new(panel->width, panel->height, BLACK);

	draw_triangle(&canvas, CELL_WIDTH);
	draw_border(&canvas);
	fbdev_draw(panel, &canvas);
}

/* Each row is its letter, the last digit of each column's number, and its letter again. */
static void show_characters(const struct panel *panel)
{
	char *bytes = allocate(sizeof(LCD_CLEAR) + (panel->width + 1) * panel->height, 1);
	char *out = stpcpy(bytes, LCD_CLEAR);

	for (int y = 0; y < panel->height; y++) {
		for (int x = 1; x <= panel->width; x++)
			*out++ = x == 1 || x == panel->width ? 'A' + y : '0' + x % 10;
		*out++ = '\n';
	}
	panel_print(panel, bytes);
}

void card_show(const struct panel *panel, const char *font_path)
{
	if (panel->kind == PANEL_TEXT)
		show_characters(panel);
	else if (panel->main->kind == PANEL_TEXT)
		show_outline(panel);
	else
		show_graphic(panel, font_path);
}
