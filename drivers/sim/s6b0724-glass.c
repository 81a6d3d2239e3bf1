// SPDX-License-Identifier: GPL-2.0
/* What the glass of an S6B0724 shows, and the rules about that. */

#include <linux/bitmap.h>

#include "s6b0724.h"

#define REFERENCE_MV		2100
/* The icons are row 64 of RAM, wherever the other rows start and whichever way they run. */
#define ICON_ROW		LINES

/* The RAM row that glass row @y shows. The reference glass is upright with SHL reversed. */
static unsigned int shown_row(const struct lcdsim_model *model, unsigned int y)
{
	const struct s6b0724 *chip = model->chip;
	unsigned int line = y + model->config.y_offset;

	if (y == model->config.height)
		return ICON_ROW;
	if (chip->shl_reversed == model->config.mirror_y)
		line = LINES - 1 - line;
	return (chip->start_line + line) % LINES;
}

static unsigned int shown_address(const struct lcdsim_model *model, unsigned int x,
				  unsigned int row)
{
	const struct s6b0724 *chip = model->chip;
	unsigned int column = x + model->config.x_offset;

	if (chip->adc_reversed != model->config.mirror_x)
		column = COLUMNS - 1 - column;
	return row / BITS_PER_BYTE * COLUMNS + column;
}

/* A bit for each page that has a row under the glass */
static unsigned long shown_pages(const struct lcdsim_model *model)
{
	unsigned long pages = 0;
	unsigned int y;

	for (y = 0; y < model->config.height + model->config.icon_row; y++)
		pages |= BIT(shown_row(model, y) / BITS_PER_BYTE);
	return pages;
}

/* Whether the cell at the page and column registers lies under the glass */
bool s6b0724_address_shown(const struct lcdsim_model *model)
{
	const struct s6b0724 *chip = model->chip;
	unsigned int left = shown_address(model, 0, 0);
	unsigned int right = shown_address(model, model->config.width - 1, 0);

	return chip->column >= min(left, right) && chip->column <= max(left, right) &&
	       (shown_pages(model) & BIT(chip->page));
}

/* Whether any cell under the glass has exactly @value in its flags of @mask */
static bool any_shown_cell(const struct lcdsim_model *model, u16 mask, u16 value)
{
	const struct s6b0724 *chip = model->chip;
	unsigned long pages = shown_pages(model);
	unsigned int x, page;

	for_each_set_bit(page, &pages, PAGES) {
		for (x = 0; x < model->config.width; x++) {
			u16 cell = chip->ram[shown_address(model, x, page * BITS_PER_BYTE)];

			if ((cell & mask) == value)
				return true;
		}
	}
	return false;
}

bool s6b0724_displaying(const struct lcdsim_model *model)
{
	const struct s6b0724 *chip = model->chip;

	return chip->display_on && !chip->power_save && chip->power == POWER_ALL;
}

bool s6b0724_ram_unwritten(const struct lcdsim_model *model)
{
	return any_shown_cell(model, LCDSIM_WRITTEN, 0);
}

void s6b0724_check_view(struct lcdsim_model *model)
{
	struct s6b0724 *chip = model->chip;

	if (chip->scrambled & SCRAMBLED_DISPLAY)
		return;
	if (chip->display_on && !chip->power_save && chip->power != POWER_ALL)
		lcdsim_flag(model, RULE_DISPLAY_WITHOUT_POWER, "power control %02x, required 2f",
			    POWER | chip->power);
	if (!s6b0724_displaying(model) || chip->all_dots_on)
		return;

	lcdsim_check_view(model);
	if (any_shown_cell(model, written_flags(true) | WRITTEN_BY_UPSET,
			   written_flags(!chip->adc_reversed)))
		lcdsim_flag(model, RULE_ADC_WITHOUT_REDRAW, "shows RAM written before ADC changed");
}

unsigned int s6b0724_v0_mv(const struct s6b0724 *chip)
{
	static const u8 gain_tenths[] = { 30, 35, 40, 45, 50, 55, 60, 64 };

	return gain_tenths[chip->gain] * REFERENCE_MV * (99 + chip->contrast) / (162 * 10);
}

/* Every setting that alters how driven glass looks, as one number */
u32 s6b0724_look(const struct s6b0724 *chip)
{
	u32 look = chip->start_line;

	look = look * (CONTRAST_MAX + 1) + chip->contrast;
	look = look * (GAIN_LAST - GAIN + 1) + chip->gain;
	look = look * 2 + chip->bias_seventh;
	look = look * 2 + chip->adc_reversed;
	look = look * 2 + chip->shl_reversed;
	look = look * 2 + chip->inverted;
	return look * 2 + chip->all_dots_on;
}

void s6b0724_draw_row(const struct lcdsim_model *model, unsigned int y, u8 *dots)
{
	const struct s6b0724 *chip = model->chip;
	unsigned int x, row = shown_row(model, y);

	for (x = 0; x < model->config.width; x++) {
		unsigned int address = shown_address(model, x, row);
		bool bit = lcdsim_cell_value(chip->ram[address], address) &
			   BIT(row % BITS_PER_BYTE);

		dots[x] = chip->all_dots_on || bit != chip->inverted;
	}
}

static void show_icons(const struct s6b0724 *chip, struct seq_buf *out)
{
	DECLARE_BITMAP(icons, COLUMNS) = { };
	unsigned int column, address = ICON_PAGE * COLUMNS;

	for (column = 0; column < COLUMNS; column++, address++)
		if (lcdsim_cell_value(chip->ram[address], address) & ICON_BIT)
			__set_bit(column, icons);

	if (bitmap_empty(icons, COLUMNS))
		seq_buf_printf(out, "icons none\n");
	else
		seq_buf_printf(out, "icons %*pbl\n", COLUMNS, icons);
}

void s6b0724_show_state(const struct lcdsim_model *model, struct seq_buf *out)
{
	const struct s6b0724 *chip = model->chip;
	u8 indicator = chip->indicator_on ? chip->indicator : 0;

	seq_buf_printf(out, "display_on %d\nasleep %d\ninverted %d\nall_dots_on %d\n",
		       chip->display_on, chip->power_save, chip->inverted, chip->all_dots_on);
	seq_buf_printf(out, "contrast %u\ngain %u\nv0_mv %u\nbias %u\npower_control %u\n",
		       chip->contrast, chip->gain, s6b0724_v0_mv(chip),
		       chip->bias_seventh ? 7 : 9, chip->power);
	seq_buf_printf(out, "adc %d\nshl %d\nstart_line %u\npage %u\ncolumn %u\nindicator %u\n",
		       chip->adc_reversed, chip->shl_reversed, chip->start_line, chip->page,
		       chip->column, indicator);
	seq_buf_printf(out, "standby %d\nindicator_shown %u\nmodify_read %d\npending %u\n",
		       chip->standby, chip->power_save && !chip->standby ? 0 : indicator,
		       chip->modify_read, chip->pending);
	show_icons(chip, out);
}
