// SPDX-License-Identifier: GPL-2.0
/* The ST7789V2's RAM as the host sees it: the window (8.12) and the packing of pixels (8.8). */

#include <linux/minmax.h>
#include <linux/swab.h>

#include "st7789v2.h"

#define SECOND_LANE_DC		BIT(8)
#define ANY_MDT			(-1)

/* What fills the low bits of a colour that has fewer than six */
enum epf { EPF_ZERO, EPF_ONE, EPF_TOP_BIT, EPF_GREEN };

/* A serial bus packs as 8 lines do. */
static const struct {
	u8 lines;
	u8 depth;
	s8 mdt;
	struct st_packing packing;
} packings[] = {
	{ 8, DEPTH_12, ANY_MDT, { CODING_444, 8, 12 } },
	{ 8, DEPTH_16, ANY_MDT, { CODING_565, 8, 16 } },
	{ 8, DEPTH_18, ANY_MDT, { CODING_BYTES, 8, 24 } },
	{ 8, DEPTH_24, ANY_MDT, { CODING_BYTES, 8, 24 } },
	{ 9, DEPTH_16, ANY_MDT, { CODING_565, 8, 16 } },
	{ 9, DEPTH_18, 0, { CODING_666, 9, 18 } },
	{ 9, DEPTH_18, 1, { CODING_BYTES, 8, 24 } },
	{ 16, DEPTH_12, ANY_MDT, { CODING_444, 12, 12 } },
	{ 16, DEPTH_16, ANY_MDT, { CODING_565, 16, 16 } },
	{ 16, DEPTH_18, 0, { CODING_BYTES, 16, 24 } },
	{ 16, DEPTH_18, 1, { CODING_BYTES, 16, 32, 8 } },
	{ 16, DEPTH_18, 2, { CODING_666, 16, 32, 14 } },
	{ 16, DEPTH_18, 3, { CODING_666, 16, 32 } },
	{ 18, DEPTH_12, ANY_MDT, { CODING_444, 12, 12 } },
	{ 18, DEPTH_16, ANY_MDT, { CODING_565, 16, 16 } },
	{ 18, DEPTH_18, ANY_MDT, { CODING_666, 18, 18 } },
};

/* The datasheet does not draw this; a 565 pixel is taken to be one byte on each lane. */
static const struct st_packing two_lane_packing = { CODING_565, 16, 16 };

static bool writes_on_two_lanes(const struct lcdsim_model *model)
{
	const struct st7789v2 *st = model->chip;

	return (st->reg.spi2en & SPI2EN_TWO_LANES) && lcdsim_is_3_line(model) && st->kind == PIXELS;
}

static struct st_packing find_packing(const struct lcdsim_model *model)
{
	const struct st7789v2 *st = model->chip;
	enum st_depth depth = FIELD_GET(COLMOD_HOST_PORT, st->reg.colmod);
	int mdt = FIELD_GET(FORMAT_MDT, st->reg.ramctrl.format);
	unsigned int i;

	if (writes_on_two_lanes(model))
		return depth == DEPTH_16 ? two_lane_packing : (struct st_packing){ };

	for (i = 0; i < ARRAY_SIZE(packings); i++)
		if (packings[i].lines == lcdsim_data_width(model) && packings[i].depth == depth &&
		    (packings[i].mdt == ANY_MDT || packings[i].mdt == mdt))
			return packings[i].packing;
	return (struct st_packing){ };
}

static bool packing_allowed(const struct st7789v2 *st, const struct st_packing *packing)
{
	/* 9.1.23 */
	if (st->kind == RAM_REPLY)
		return st->reg.colmod == COLMOD_RESET;
	/* 9.2.1 */
	if (st->reg.ramctrl.format & FORMAT_LITTLE_ENDIAN)
		return packing->coding == CODING_565 && packing->word_bits == BITS_PER_BYTE;
	return true;
}

/* Return the length of a window's side, clamped to the RAM. */
static unsigned int clamp_span(struct st_span span, unsigned int size, int *first)
{
	int last = min_t(int, be16_to_cpu(span.last), size - 1);

	*first = min_t(int, be16_to_cpu(span.first), last);
	return last - *first + 1;
}

void st_open_window(const struct st_registers *reg, struct st_pointer *pointer)
{
	bool mirror_x = st_flipped(reg, reg->madctl & MADCTL_MX, LCMCTRL_XMX);
	bool mirror_y = st_flipped(reg, reg->madctl & MADCTL_MY, LCMCTRL_XMY);
	int x, y;

	pointer->width = clamp_span(reg->caset, st_x_size(reg), &x);
	pointer->height = clamp_span(reg->raset, st_y_size(reg), &y);
	pointer->x_step = mirror_x ? -1 : 1;
	pointer->y_step = mirror_y ? -COLUMNS : COLUMNS;
	if (st_axes_swapped(reg))
		swap(pointer->x_step, pointer->y_step);
	pointer->corner = (mirror_x ? COLUMNS - 1 : 0) + (mirror_y ? (ROWS - 1) * COLUMNS : 0) +
			  x * pointer->x_step + y * pointer->y_step;
	pointer->rows_begun = 0;
	pointer->left_in_row = 0;
}

/* MV may have changed since the window was set. */
static void check_span(struct lcdsim_model *model, struct st_span span, unsigned int size)
{
	if (be16_to_cpu(span.last) >= size)
		lcdsim_flag(model, RULE_WINDOW_RANGE, "window ends at %u, allowed %u",
			    be16_to_cpu(span.last), size - 1);
}

/* Prepare for the words that follow one of the four commands that write or read RAM. */
void st_begin_pixels(struct lcdsim_model *model)
{
	struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;

	st->bit_count = 0;
	st->packing = find_packing(model);
	if (!packing_allowed(st, &st->packing))
		st->packing.coding = CODING_NONE;

	if ((st->opcode == WRMEMC || st->opcode == RDMEMC) && st->pointer.width)
		return;
	st_open_window(reg, &st->pointer);
	if (st->command_scrambled)
		return;
	check_span(model, reg->caset, st_x_size(reg));
	check_span(model, reg->raset, st_y_size(reg));
}

void st_end_pixels(struct lcdsim_model *model)
{
	struct st7789v2 *st = model->chip;

	/* Less than a word is what an odd run leaves over where two pixels share three. */
	if (st->bit_count && st->bit_count >= st->packing.word_bits)
		lcdsim_flag(model, RULE_INCOMPLETE_PIXEL, "%u bits left over", st->bit_count);
}

static void begin_row_if_due(struct lcdsim_model *model, struct st_pointer *pointer)
{
	if (pointer->left_in_row)
		return;

	if (pointer->rows_begun == pointer->height) {
		lcdsim_flag(model, RULE_WINDOW_WRAP, "more than %ux%u pixels", pointer->width,
			    pointer->height);
		pointer->rows_begun = 0;
	}
	pointer->address = pointer->corner + (int)pointer->rows_begun++ * pointer->y_step;
	pointer->left_in_row = pointer->width;
}

static int next_address(struct lcdsim_model *model, struct st_pointer *pointer)
{
	int address;

	begin_row_if_due(model, pointer);
	address = pointer->address;
	pointer->address += pointer->x_step;
	pointer->left_in_row--;
	return address;
}

void st_store_pixel(struct lcdsim_model *model, struct st_pointer *pointer, u32 pixel)
{
	struct st7789v2 *st = model->chip;
	u32 *cell = &st->ram[next_address(model, pointer)];

	pixel |= PIXEL_WRITTEN;
	lcdsim_count_repaints(model, *cell != pixel);
	*cell = pixel;
}

static u32 widen_4_bits(u32 value, enum epf epf)
{
	value &= 0xf;
	return value << 2 | (epf == EPF_ZERO ? 0 : epf == EPF_ONE ? 3 : value >> 2);
}

static __always_inline u32 widen_565(u32 value, u8 format)
{
	const u32 sixth_bits = st_pixel(1, 0, 1);
	u32 pixel;

	if (format & FORMAT_LITTLE_ENDIAN)
		value = swab16(value);
	pixel = (value & 0xf800) << 2 | (value & 0x07ff) << 1;

	switch (FIELD_GET(FORMAT_EPF, format)) {
	case EPF_GREEN:
		return pixel | FIELD_GET(BIT(5), value) * sixth_bits;
	case EPF_TOP_BIT:
		return pixel | (pixel >> 5 & sixth_bits);
	case EPF_ONE:
		return pixel | sixth_bits;
	default:
		return pixel;
	}
}

/* Turn RGB565 into a pixel of the RAM, by RAMCTRL's second parameter. */
u32 st_widen_565(u32 value, u8 format)
{
	return widen_565(value, format);
}

static u32 decode(enum st_coding coding, u32 bits, u8 format)
{
	enum epf epf = FIELD_GET(FORMAT_EPF, format);

	switch (coding) {
	case CODING_444:
		return st_pixel(widen_4_bits(bits >> 8, epf), widen_4_bits(bits >> 4, epf),
				widen_4_bits(bits, epf));
	case CODING_565:
		return widen_565(bits & U16_MAX, format);
	case CODING_BYTES:
		return st_pixel((u8)(bits >> 16) >> 2, (u8)(bits >> 8) >> 2, (u8)bits >> 2);
	default:
		return bits & PIXEL_VALUE;
	}
}

static u32 encode(enum st_coding coding, u32 pixel)
{
	if (coding == CODING_666)
		return pixel;
	return (FIELD_GET(PIXEL_RED, pixel) << 16 | FIELD_GET(PIXEL_GREEN, pixel) << 8 |
		FIELD_GET(PIXEL_BLUE, pixel)) << 2;
}

static void take_bits(struct lcdsim_model *model, u32 value)
{
	struct st7789v2 *st = model->chip;
	const struct st_packing *packing = &st->packing;
	u32 bits;

	st->bits = st->bits << packing->word_bits | (value & (BIT(packing->word_bits) - 1));
	st->bit_count += packing->word_bits;
	if (st->bit_count < packing->pixel_bits)
		return;

	st->bit_count -= packing->pixel_bits;
	bits = st->bits >> (st->bit_count + packing->unused_bits);
	st_store_pixel(model, &st->pointer, decode(packing->coding, bits, st->reg.ramctrl.format));
}

static bool check_packing(struct lcdsim_model *model)
{
	struct st7789v2 *st = model->chip;

	if (st->packing.coding != CODING_NONE)
		return true;

	lcdsim_flag(model, RULE_PIXEL_FORMAT, "no %02x on this bus with COLMOD %02x, RAMCTRL %*ph",
		    st->opcode, st->reg.colmod, (int)sizeof(st->reg.ramctrl), &st->reg.ramctrl);
	return false;
}

void st_write_ram(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct st7789v2 *st = model->chip;
	bool two_lanes = writes_on_two_lanes(model);

	if (st->reg.ramctrl.source & SOURCE_RGB) {
		lcdsim_flag(model, RULE_PIXELS_IN_RGB_MODE, "RAM is fed by the RGB port");
		return;
	}
	if (!check_packing(model))
		return;

	if (word->two_lanes != two_lanes)
		lcdsim_flag(model, RULE_LANE_MISMATCH, "a pixel on %d lanes with SPI2EN %02x",
			    1 + word->two_lanes, st->reg.spi2en);
	else if (two_lanes && !(word->second_lane & SECOND_LANE_DC))
		lcdsim_flag(model, RULE_LANE_MISMATCH, "a pixel's second lane begins with 0");

	if (two_lanes)
		take_bits(model, word->value << BITS_PER_BYTE | (u8)word->second_lane);
	else
		take_bits(model, word->value);
}

/* Store up to a row of the @count RGB565 pixels at @bytes; return how many. */
static size_t take_565_row(struct lcdsim_model *model, const u8 *bytes, size_t count)
{
	struct st7789v2 *st = model->chip;
	struct st_pointer *pointer = &st->pointer;
	const u8 format = st->reg.ramctrl.format;
	const int step = pointer->x_step;
	unsigned int changed = 0;
	const u8 *end;
	int address;

	begin_row_if_due(model, pointer);
	count = min_t(size_t, count, pointer->left_in_row);
	address = pointer->address;
	for (end = bytes + 2 * count; bytes < end; bytes += 2, address += step) {
		u32 pixel = widen_565(bytes[0] << 8 | bytes[1], format) | PIXEL_WRITTEN;

		changed += st->ram[address] != pixel;
		st->ram[address] = pixel;
	}
	pointer->address = address;
	pointer->left_in_row -= count;
	lcdsim_count_repaints(model, changed);
	return count;
}

bool st_stream(struct lcdsim_model *model, const u8 *bytes, size_t len)
{
	struct st7789v2 *st = model->chip;
	const u8 *end = bytes + len;

	if (st->kind != PIXELS || (st->reg.ramctrl.source & SOURCE_RGB) ||
	    st->packing.coding == CODING_NONE || st->packing.word_bits != BITS_PER_BYTE)
		return false;

	model->traffic.data += len;
	while (bytes < end) {
		if (st->packing.coding == CODING_565 && !st->bit_count && end - bytes >= 2)
			bytes += 2 * take_565_row(model, bytes, (end - bytes) / 2);
		else
			take_bits(model, *bytes++);
	}
	return true;
}

/* The next word of a read of the RAM, which is packed as 18-bit pixels are written */
u32 st_read_ram(struct lcdsim_model *model)
{
	struct st7789v2 *st = model->chip;
	const struct st_packing *packing = &st->packing;

	if (!check_packing(model))
		return 0;

	if (st->bit_count < packing->word_bits) {
		struct st_pointer *pointer = &st->pointer;
		u32 pixel;

		/* The last word of an odd run holds half of a pixel that nobody asked for. */
		if (st->bit_count && !pointer->left_in_row &&
		    pointer->rows_begun == pointer->height)
			pointer->rows_begun = 0;
		pixel = st_ram_pixel(st, next_address(model, pointer));
		st->bits = st->bits << packing->pixel_bits |
			   encode(packing->coding, pixel) << packing->unused_bits;
		st->bit_count += packing->pixel_bits;
	}
	st->bit_count -= packing->word_bits;
	return st->bits >> st->bit_count & (BIT(packing->word_bits) - 1);
}

void st_scramble_ram(struct lcdsim_model *model, struct rnd_state *random)
{
	struct st7789v2 *st = model->chip;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(st->ram); i++)
		st->ram[i] = (prandom_u32_state(random) & PIXEL_VALUE) | PIXEL_WRITTEN;
}
