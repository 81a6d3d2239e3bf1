// SPDX-License-Identifier: GPL-2.0
/* How the ST7789V2 scans its glass: what each line shows, and when. */

#include <linux/math64.h>
#include <linux/string.h>

#include "st7789v2.h"

#define GATES_LINES		GENMASK(5, 0)
#define GATES_LINES_STEP	8
#define GATES_INTERLEAVED	BIT(2)
#define GATES_REVERSED		BIT(0)

/* 9.2.3, 9.2.4, 9.2.16 */
#define OSCILLATOR_NS		100
#define LINE_CLOCKS		250
#define RATE_RTN		GENMASK(4, 0)
#define RATE_RTN_CLOCKS		16
#define RATE_SEPARATE		BIT(4)
#define RATE_DIVIDER		GENMASK(1, 0)
#define PORCH_LINES		GENMASK(6, 0)
#define PORCH_SEPARATE		BIT(0)
#define PORCH_BACK		GENMASK(7, 4)
#define PORCH_FRONT		GENMASK(3, 0)
#define PORCH_STEP		4

#define CHANNEL_TOP_BIT		BIT(CHANNEL_BITS - 1)
#define LUT_FRACTION_BITS	2
#define NO_ROW			(-1)

static bool in_partial_area(const struct st_registers *reg, unsigned int line)
{
	unsigned int first = be16_to_cpu(reg->ptlar.first), last = be16_to_cpu(reg->ptlar.last);

	if (first <= last)
		return line >= first && line <= last;
	return line >= first || line <= last;
}

static int count_from(bool bottom, int line)
{
	return bottom ? ROWS - 1 - line : line;
}

/* The row of the RAM, or of the signal that bypasses it, that glass row @y shows */
static int shown_row(const struct lcdsim_model *model, const struct st_registers *reg,
		     unsigned int y)
{
	bool reversed = st_flipped(reg, reg->gatectrl.order & GATES_REVERSED, LCMCTRL_XGS);
	int top = be16_to_cpu(reg->vscrdef.top), height = be16_to_cpu(reg->vscrdef.height);
	int gate = count_from(reversed, y + model->config.y_offset);
	bool from_bottom = reg->madctl & MADCTL_ML;
	int line = count_from(from_bottom, gate);

	if (gate >= (FIELD_GET(GATES_LINES, reg->gatectrl.lines) + 1) * GATES_LINES_STEP)
		return NO_ROW;
	if (reg->partial && !in_partial_area(reg, line))
		return NO_ROW;
	if (st_bypasses_ram(reg))
		return line;
	/* The multiple of the height keeps the sum positive after VSCRDEF moved the area. */
	if (reg->scrolling && st_in_scroll_area(reg, line))
		line = top + (line + be16_to_cpu(reg->vscsad) - 2 * top + ROWS * height) % height;
	return count_from(from_bottom, line);
}

/* These orders of the gates are for glass that is bonded otherwise. */
static bool gates_miss_glass(const struct st_registers *reg)
{
	return reg->gatectrl.first || (reg->gatectrl.order & GATES_INTERLEAVED);
}

static bool sources_reversed(const struct st_registers *reg)
{
	return st_bypasses_ram(reg) && st_flipped(reg, reg->madctl & MADCTL_MH, LCMCTRL_XMH);
}

static bool drives_bgr(const struct st_registers *reg)
{
	return st_flipped(reg, reg->madctl & MADCTL_BGR, LCMCTRL_XBGR);
}

static bool inverts(const struct st_registers *reg)
{
	return st_flipped(reg, reg->inverted, LCMCTRL_XINV);
}

bool st_displaying(const struct lcdsim_model *model)
{
	const struct st7789v2 *st = model->chip;

	return st->reg.awake && st->reg.display_on;
}

bool st_ram_unwritten(const struct lcdsim_model *model)
{
	struct st7789v2 *st = model->chip;
	unsigned int x, y;

	/* No RAM is in view, or a rule of the RGB port says why it is unwritten. */
	if (st_bypasses_ram(&st->reg) || (st->rgb_garbled && st_displaying(model)))
		return false;

	for (y = 0; y < model->config.height; y++) {
		int row = shown_row(model, &st->reg, y);

		if (row == NO_ROW || test_bit(row, st->clean_rows))
			continue;
		for (x = 0; x < model->config.width; x++)
			if (!(st->ram[row * COLUMNS + model->config.x_offset + x] & PIXEL_WRITTEN))
				return true;
		__set_bit(row, st->clean_rows);
	}
	return false;
}

static u32 source_pixel(const struct lcdsim_model *model, unsigned int row, unsigned int column)
{
	const struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;
	u32 address = row * COLUMNS + (sources_reversed(reg) ? COLUMNS - 1 - column : column);

	if (st->rgb_garbled || gates_miss_glass(reg) || (st_bypasses_ram(reg) && !model->rgb))
		return st_junk(address);
	return st_bypasses_ram(reg) ? st_rgb_pixel(model, address) : st_ram_pixel(st, address);
}

static u8 shown_level(u8 level, bool idle, u8 negate)
{
	if (idle)
		level = level & CHANNEL_TOP_BIT ? CHANNEL_MAX : 0;
	level ^= negate;
	return level << 2 | level >> 4;
}

void st_draw_row(const struct lcdsim_model *model, unsigned int y, u8 *out)
{
	const struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;
	u8 negate = inverts(reg) == model->config.true_uninverted ? CHANNEL_MAX : 0;
	bool swapped = drives_bgr(reg) != model->config.bgr;
	int row = shown_row(model, reg, y);
	unsigned int x;

	if (row == NO_ROW)
		return;

	for (x = 0; x < model->config.width; x++, out += CHANNELS) {
		u32 pixel = source_pixel(model, row, model->config.x_offset + x);
		u8 red = FIELD_GET(PIXEL_RED, pixel), blue = FIELD_GET(PIXEL_BLUE, pixel);

		if (reg->dgmen & DGMEN_ON) {
			red = reg->dgmlutr[red] >> LUT_FRACTION_BITS;
			blue = reg->dgmlutb[blue] >> LUT_FRACTION_BITS;
		}
		out[0] = shown_level(swapped ? blue : red, reg->idle, negate);
		out[1] = shown_level(FIELD_GET(PIXEL_GREEN, pixel), reg->idle, negate);
		out[2] = shown_level(swapped ? red : blue, reg->idle, negate);
	}
}

static bool same_levels(const struct st_registers *a, const struct st_registers *b)
{
	if (a->dgmen != b->dgmen || a->gamset != b->gamset)
		return false;
	if ((a->dgmen & DGMEN_ON) && (memcmp(a->dgmlutr, b->dgmlutr, LUT_SIZE) ||
				      memcmp(a->dgmlutb, b->dgmlutb, LUT_SIZE)))
		return false;
	return a->idle == b->idle && inverts(a) == inverts(b) && drives_bgr(a) == drives_bgr(b) &&
	       !memcmp(&a->gamma, &b->gamma, sizeof(a->gamma)) &&
	       !memcmp(&a->tuning, &b->tuning, sizeof(a->tuning));
}

/* Whether driven glass would look as it does with the registers @old */
bool st_looks_the_same(const struct lcdsim_model *model, const struct st_registers *old)
{
	const struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;
	unsigned int y;

	if (!same_levels(old, reg) || old->ramctrl.source != reg->ramctrl.source ||
	    st_bypasses_ram(old) != st_bypasses_ram(reg) ||
	    sources_reversed(old) != sources_reversed(reg) ||
	    gates_miss_glass(old) != gates_miss_glass(reg))
		return false;

	for (y = 0; y < model->config.height; y++)
		if (shown_row(model, old, y) != shown_row(model, reg, y))
			return false;
	return true;
}

static u32 line_ns(const struct st_registers *reg)
{
	u8 rate = reg->frctrl2, halvings = 0;

	if ((reg->frctrl1.mode & RATE_SEPARATE) && (reg->partial || reg->idle)) {
		rate = reg->partial ? reg->frctrl1.partial : reg->frctrl1.idle;
		halvings = FIELD_GET(RATE_DIVIDER, reg->frctrl1.mode);
	}
	return (LINE_CLOCKS + RATE_RTN_CLOCKS * FIELD_GET(RATE_RTN, rate)) * OSCILLATOR_NS <<
	       halvings;
}

static u32 frame_lines(const struct st_registers *reg)
{
	u8 both = reg->partial ? reg->porctrl.partial : reg->porctrl.idle;

	if ((reg->porctrl.separate & PORCH_SEPARATE) && (reg->partial || reg->idle))
		return ROWS +
		       PORCH_STEP * (FIELD_GET(PORCH_BACK, both) + FIELD_GET(PORCH_FRONT, both));
	return ROWS + (reg->porctrl.back & PORCH_LINES) + (reg->porctrl.front & PORCH_LINES);
}

static u64 axis_total(const struct lcdsim_rgb_axis *axis)
{
	return axis->active + axis->front_porch + axis->sync + axis->back_porch;
}

u32 st_te_period_ns(const struct lcdsim_model *model)
{
	const struct lcdsim_rgb_frame *frame = model->rgb;
	const struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;

	if (!reg->te_on || !reg->awake)
		return 0;
	if (st_timing(reg) == TIMING_OWN)
		return frame_lines(reg) * line_ns(reg);
	if (!frame || !frame->clock_hz)
		return 0;
	return div_u64(axis_total(&frame->h) * axis_total(&frame->v) * NSEC_PER_SEC,
		       frame->clock_hz);
}

/* The line that the chip's own oscillator is scanning, counted from the vertical sync */
unsigned int st_scan_line(const struct lcdsim_model *model, s64 now)
{
	const struct st7789v2 *st = model->chip;
	u32 line;

	if (!st->reg.awake)
		return 0;
	div_u64_rem(div_u64(now - st->sleep_out_at, line_ns(&st->reg)), frame_lines(&st->reg),
		    &line);
	return line;
}
