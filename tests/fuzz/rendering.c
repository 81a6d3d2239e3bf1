// SPDX-License-Identifier: GPL-2.0
/* What must hold of the codes and glyphs of any page */

#include "../../drivers/text/rom.h"
#include "rendering.h"

#define ALL_SLOTS	(BIT(LCDKIT_GLYPH_SLOTS) - 1)
#define EVEN_SLOTS	0x55

struct shown {
	const struct lcdkit_renderer *renderer;
	const struct lcdkit_page *page;
	unsigned int programs;	/* a bit for each slot that is a program's */
	bool slots_full;
};

static unsigned int programs_slots(const struct lcdkit_page *page)
{
	unsigned int slots = page->defined;

	for (unsigned int cell = 0; cell < page->width * page->height; cell++)
		if (page->cells[cell] - LCDKIT_CELL_CODE < LCDKIT_GLYPH_CODES)
			slots |= BIT(page->cells[cell] % LCDKIT_GLYPH_SLOTS);

	/* A glyph of the 5x10 font, which only one-line mode has, fills a pair. */
	if (page->has_modes && page->flags & LCDKIT_TEXT_LARGE_FONT &&
	    !(page->flags & LCDKIT_TEXT_TWO_LINES))
		slots = ((slots | slots >> 1) & EVEN_SLOTS) * 3;
	return slots;
}

static u64 borrowed_dots(const struct shown *shown, u8 code)
{
	assert(code < LCDKIT_GLYPH_SLOTS && shown->renderer->borrowed & BIT(code));
	return shown->renderer->glass.glyphs[code].all;
}

/* A plain letter; failing that, the ROM's character with one mark less */
static int nearest_code(enum lcdkit_rom rom, u32 character)
{
	int plain = lcdkit_plain_character(character);
	int bare = lcdkit_take_mark(&character) ? lcdkit_rom_code(rom, character) : -1;

	return plain == '?' && bare >= 0 ? bare : plain;
}

/* From the ROM, else drawn, else the nearest */
static void check_character(const struct shown *shown, u32 character, u8 code)
{
	const struct lcdkit_renderer *renderer = shown->renderer;
	int in_rom = lcdkit_rom_code(renderer->rom, character);
	union lcdkit_dots drawing;

	if (in_rom >= 0)
		assert(code == in_rom);
	else if (!lcdkit_draw_character(character, renderer->cell_width, drawing.rows))
		assert(code == nearest_code(renderer->rom, character));
	else if (code < LCDKIT_GLYPH_CODES)
		assert(borrowed_dots(shown, code) == drawing.all);
	else
		assert(shown->slots_full && code == nearest_code(renderer->rom, character));
}

/* Exact while a slot is free, and never further off than a character that is to be had */
static void check_dots(const struct shown *shown, u64 wanted, u8 code)
{
	const struct lcdkit_renderer *renderer = shown->renderer;
	union lcdkit_dots dots;
	int error;

	if (code < LCDKIT_GLYPH_CODES)
		dots.all = borrowed_dots(shown, code);
	else if (!lcdkit_rom_dots(renderer->rom, code, dots.rows))
		assert(!"the code has no known dots");

	error = hweight64(dots.all ^ wanted);
	assert(!error || shown->slots_full);
	for (unsigned int other = LCDKIT_GLYPH_CODES; error && other < LCDKIT_CODES; other++)
		if (lcdkit_rom_dots(renderer->rom, other, dots.rows))
			assert(error <= hweight64(dots.all ^ wanted));
}

static unsigned int column_on_glass(const struct shown *shown, unsigned int x)
{
	s64 width = shown->page->width, shift = shown->renderer->shifts ? 0 : shown->page->shift;

	return ((x - shift) % width + width) % width;
}

static void check_cell(const struct shown *shown, unsigned int x, unsigned int y)
{
	const struct lcdkit_glass *glass = &shown->renderer->glass;
	const struct lcdkit_page *page = shown->page;
	unsigned int from = y * page->width + x, to = y * page->width + column_on_glass(shown, x);
	u32 content = page->cells[from];

	assert(glass->attributes[to] == page->attributes[from]);
	if (content == LCDKIT_CELL_DOTS)
		check_dots(shown, shown->renderer->picture[from].all, glass->codes[to]);
	else if (content & LCDKIT_CELL_CODE)
		assert(content == (LCDKIT_CELL_CODE | glass->codes[to]));
	else
		check_character(shown, content, glass->codes[to]);
}

static void check_glass(const struct lcdkit_renderer *renderer, const struct lcdkit_page *page)
{
	const struct lcdkit_glass *glass = &renderer->glass;
	struct shown shown = { renderer, page, programs_slots(page) };

	assert(!(renderer->borrowed & shown.programs));
	for (unsigned int slot = 0; slot < LCDKIT_GLYPH_SLOTS; slot++)
		assert(!(shown.programs & BIT(slot)) ||
		       !memcmp(&glass->glyphs[slot], page->glyphs[slot], LCDKIT_GLYPH_ROWS));

	shown.slots_full = (renderer->borrowed | shown.programs) == ALL_SLOTS;
	for (unsigned int y = 0; y < page->height; y++)
		for (unsigned int x = 0; x < page->width; x++)
			check_cell(&shown, x, y);

	assert(glass->x < page->width && glass->y < page->height);
	if (page->x < page->width && page->y < page->height)
		assert(glass->x == column_on_glass(&shown, page->x) && glass->y == page->y);
}

void render_and_check(struct lcdkit_renderer *renderer, const struct lcdkit_page *page)
{
	struct lcdkit_glass first;

	lcdkit_render(renderer, page);
	check_glass(renderer, page);

	/* The same page again must cost the bus nothing. */
	first = renderer->glass;
	lcdkit_render(renderer, page);
	assert(!memcmp(first.glyphs, renderer->glass.glyphs, sizeof(first.glyphs)));
	assert(!memcmp(first.codes, renderer->glass.codes, sizeof(first.codes)));
}
