// SPDX-License-Identifier: GPL-2.0
/* The language of mainline's /dev/lcd, with UTF-8, applied to a page in memory */

#ifdef __KERNEL__
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include <lcdkit/compat.h>
#include <lcdkit/device.h>
#endif

#include "escape.h"

#define ESCAPE		0x1b
/* Far off any glass, and far from overflow */
#define NUMBER_MAX	9999U

#define FOREGROUND	38
#define BACKGROUND	48

static const struct {
	char set, clear;
	unsigned int flag;
} switches[] = {
	{ 'D', 'd', LCDKIT_TEXT_ON },
	{ 'C', 'c', LCDKIT_TEXT_UNDERLINE },
	{ 'B', 'b', LCDKIT_TEXT_BLINK },
	{ '+', '-', LCDKIT_TEXT_LIGHT },
	{ 'F', 'f', LCDKIT_TEXT_LARGE_FONT },
	{ 'N', 'n', LCDKIT_TEXT_TWO_LINES },
};

/* Of ECMA-48's Select Graphic Rendition */
static const struct {
	u8 number, set, clear;
} renditions[] = {
	{ 0, .clear = LCDKIT_REVERSED | LCDKIT_BLINKING | LCDKIT_HIDDEN },
	{ 5, LCDKIT_BLINKING },
	{ 7, LCDKIT_REVERSED },
	{ 8, LCDKIT_HIDDEN },
	{ 25, .clear = LCDKIT_BLINKING },
	{ 27, .clear = LCDKIT_REVERSED },
	{ 28, .clear = LCDKIT_HIDDEN },
};

/* Returns false if the place is off the glass. */
static bool put_cell(struct lcdkit_page *page, unsigned int x, u32 content, u8 attributes)
{
	if (x >= page->width || page->y >= page->height)
		return false;

	page->cells[page->y * page->width + x] = content;
	page->attributes[page->y * page->width + x] = attributes;
	return true;
}

static void step_right(struct lcdkit_page *page)
{
	if (page->x < page->width)
		page->x++;
}

static void step_left(struct lcdkit_page *page)
{
	if (page->x)
		page->x--;
}

static void blank_from(struct lcdkit_page *page, unsigned int x)
{
	for (; x < page->width; x++)
		put_cell(page, x, ' ', 0);
}

static void home(struct lcdkit_page *page)
{
	page->x = 0;
	page->y = 0;
}

static void clear(struct lcdkit_page *page)
{
	for (page->y = 0; page->y < page->height; page->y++)
		blank_from(page, 0);
	page->shift = 0;
	home(page);
}

static void restart(struct lcdkit_page *page, unsigned int flags)
{
	clear(page);
	page->pen = 0;
	page->flags = flags | LCDKIT_TEXT_ON | page->first_mode;
}

/* Make a page that has its size blank and lit, with no cursor. */
void lcdkit_page_start(struct lcdkit_page *page)
{
	restart(page, LCDKIT_TEXT_LIGHT);
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_page_start);

static unsigned int read_number(const char **text)
{
	unsigned int number = 0;

	for (; isdigit((u8)**text); ++*text)
		number = min(number * 10 + (**text - '0'), NUMBER_MAX);
	return number;
}

/* "x3y1;" in any order and number. Anything else before the ';' voids it all. */
static void move_to(struct lcdkit_page *page, const char *text)
{
	unsigned int x = page->x, y = page->y;

	while ((*text == 'x' || *text == 'y') && isdigit((u8)text[1])) {
		unsigned int *axis = *text++ == 'x' ? &x : &y;

		*axis = read_number(&text);
	}

	if (*text == ';') {
		page->x = x;
		page->y = y;
	}
}

/*
 * A slot, then pairs of hex digits. As in mainline, a bad first digit counts as
 * 0, and a pair with a bad second digit runs on into the next.
 */
static void define_glyph(struct lcdkit_page *page, const char *text)
{
	unsigned int slot = *text++ - '0', row = 0;
	u8 dots = 0;

	if (slot >= LCDKIT_GLYPH_SLOTS)
		return;

	page->defined |= BIT(slot);
	for (; text[0] && text[1] && row < LCDKIT_GLYPH_ROWS; text += 2) {
		int high = hex_to_bin(text[0]), low = hex_to_bin(text[1]);

		dots |= max(high, 0) << 4;
		if (low >= 0) {
			page->glyphs[slot][row++] = dots | low;
			dots = 0;
		}
	}
}

static bool run_switch(struct lcdkit_page *page, char code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(switches); i++) {
		if (code == switches[i].set)
			page->flags |= switches[i].flag;
		else if (code == switches[i].clear)
			page->flags &= ~switches[i].flag;
		else
			continue;
		return true;
	}
	return false;
}

/* What follows "ESC [L". Returns false while the sequence goes on. */
static bool run_lcd_code(struct lcdkit_page *page, const char *code, char newest)
{
	switch (*code) {
	case '*':
		page->flags |= LCDKIT_TEXT_FLASH;
		return true;
	case 'l':
		step_left(page);
		return true;
	case 'r':
		step_right(page);
		return true;
	case 'L':
		page->shift++;
		return true;
	case 'R':
		page->shift--;
		return true;
	case 'k':
		blank_from(page, page->x);
		return true;
	case 'I':
		restart(page, (page->flags & LCDKIT_TEXT_FLASH) | LCDKIT_TEXT_RESTART |
			      LCDKIT_TEXT_CURSOR_FLAGS);
		return true;
	case 'U':
		page->defined = 0;
		memset(page->glyphs, 0, sizeof(page->glyphs));
		return true;
	case 'G':
		if (!strchr(code, ';'))
			return false;
		define_glyph(page, code + 1);
		return true;
	case 'x':
	case 'y':
		if (newest != ';')
			return false;
		move_to(page, code);
		return true;
	default:
		return run_switch(page, *code);
	}
}

/* "5;7m". Numbers that mean nothing here, such as colours, are passed over. */
static bool run_rendition(struct lcdkit_page *page, const char *text)
{
	unsigned int number, i;

	if (strcmp(text + strspn(text, "0123456789;"), "m"))
		return false;

	do {
		number = read_number(&text);
		/* These have numbers of their own after them. */
		if (number == FOREGROUND || number == BACKGROUND)
			break;
		for (i = 0; i < ARRAY_SIZE(renditions); i++)
			if (number == renditions[i].number)
				page->pen = (page->pen & ~renditions[i].clear) | renditions[i].set;
	} while (*text++ == ';');
	return true;
}

static void continue_escape(struct lcdkit_parser *parser, struct lcdkit_page *page, char byte)
{
	const char *sequence = parser->sequence;
	bool ended = true;

	parser->sequence[parser->len++] = byte;
	parser->sequence[parser->len] = '\0';

	if (!strcmp(sequence, "[2J"))
		clear(page);
	else if (!strcmp(sequence, "[H"))
		home(page);
	else if (!strcmp(sequence, "%G") || !strcmp(sequence, "%@"))
		parser->coding = sequence[1] == 'G' ? LCDKIT_CODING_UTF8 : LCDKIT_CODING_ROM;
	else if (str_has_prefix(sequence, "[L"))
		ended = run_lcd_code(page, sequence + 2, byte);
	else
		ended = page->has_attributes && *sequence == '[' &&
			run_rendition(page, sequence + 1);

	parser->in_escape = !ended && parser->len < LCDKIT_ESCAPE_MAX;
}

static void print(struct lcdkit_parser *parser, struct lcdkit_page *page, u32 content)
{
	bool shown = put_cell(page, page->x, content, page->pen);

	parser->after_cr = false;
	parser->base = shown && !(content & LCDKIT_CELL_CODE) ? content : 0;
	parser->base_cell = page->y * page->width + page->x;
	step_right(page);
}

static void print_character(struct lcdkit_parser *parser, struct lcdkit_page *page, u32 character)
{
	u32 composed = parser->base ? lcdkit_compose(parser->base, character) : 0;

	/* Another writer may have taken the cell meanwhile. */
	if (composed && page->cells[parser->base_cell] == parser->base) {
		page->cells[parser->base_cell] = composed;
		parser->base = composed;
	} else if (!lcdkit_takes_no_cell(character)) {
		print(parser, page, character);
	}
}

/* Show the start of a UTF-8 character, which has come to nothing, as ROM codes. */
void lcdkit_parse_give_up(struct lcdkit_parser *parser, struct lcdkit_page *page)
{
	for (unsigned int i = 0; i < parser->utf8.len; i++)
		print(parser, page, LCDKIT_CELL_CODE | parser->utf8.bytes[i]);
	parser->utf8.len = 0;
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_parse_give_up);

/* Returns false if the byte is no part of a character beyond ASCII. */
static bool run_utf8(struct lcdkit_parser *parser, struct lcdkit_page *page, u8 byte)
{
	u32 character;

	if (!lcdkit_utf8_accept(&parser->utf8, byte)) {
		lcdkit_parse_give_up(parser, page);
		if (!lcdkit_utf8_accept(&parser->utf8, byte))
			return false;
	}

	character = lcdkit_utf8_take(&parser->utf8);
	if (character)
		print_character(parser, page, character);
	return true;
}

static void run_byte(struct lcdkit_parser *parser, struct lcdkit_page *page, u8 byte, bool raw)
{
	bool unicode = parser->coding == LCDKIT_CODING_UNSET ? !raw :
							       parser->coding == LCDKIT_CODING_UTF8;
	unsigned int line_end;

	if (!unicode)
		lcdkit_parse_give_up(parser, page);
	else if (run_utf8(parser, page, byte))
		return;

	/* CRLF ends the line where the CR found it; mainline would blank all of it. */
	line_end = parser->after_cr && !raw ? parser->column_before_cr : page->x;
	parser->in_escape = byte == ESCAPE;
	parser->after_cr = byte == '\r';
	parser->base = 0;

	switch (byte) {
	case ESCAPE:
		parser->len = 0;
		break;
	case '\b':
		step_left(page);
		put_cell(page, page->x, ' ', 0);
		break;
	case '\f':
		clear(page);
		break;
	case '\n':
		blank_from(page, line_end);
		page->x = 0;
		page->y = (page->y + 1) % page->height;
		break;
	case '\r':
		parser->column_before_cr = line_end;
		page->x = 0;
		break;
	case '\t':
		print(parser, page, ' ');
		break;
	default:
		print(parser, page,
		      unicode && byte >= ' ' && byte <= '~' ? byte : LCDKIT_CELL_CODE | byte);
	}
}

/* Any bytes at all are valid, and a sequence may be split between calls. */
void lcdkit_parse(struct lcdkit_parser *parser, struct lcdkit_page *page, const u8 *bytes,
		  size_t len, bool raw)
{
	for (; len; len--, bytes++) {
		if (parser->in_escape && *bytes != '\n')
			continue_escape(parser, page, *bytes);
		else
			run_byte(parser, page, *bytes, raw);
	}
}
EXPORT_SYMBOL_FOR_SUITES(lcdkit_parse);
