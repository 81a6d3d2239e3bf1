// SPDX-License-Identifier: GPL-2.0
/* Hitachi HD44780 and its clones, such as the Sitronix ST7066U */

#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/module.h>

#include <lcdkit/property.h>
#include <lcdkit/text.h>

#define HD44780_CLEAR		0x01
#define HD44780_HOME		0x02
#define HD44780_ENTRY_MODE	0x04
#define   HD44780_INCREMENT	BIT(1)
#define HD44780_DISPLAY		0x08
#define   HD44780_DISPLAY_ON	BIT(2)
#define   HD44780_UNDERLINE	BIT(1)
#define   HD44780_BLINK		BIT(0)
#define HD44780_SHIFT_LEFT	0x18
#define HD44780_SHIFT_RIGHT	0x1c
#define HD44780_FUNCTION	0x20
#define   HD44780_8_BIT		BIT(4)
#define   HD44780_TWO_LINES	BIT(3)
#define   HD44780_5X10		BIT(2)
#define HD44780_CGRAM_ADDRESS	0x40
#define HD44780_DDRAM_ADDRESS	0x80

#define HD44780_BUSY		BIT(7)

#define HD44780_CELLS		80
#define HD44780_LINE_CELLS	(HD44780_CELLS / 2)
#define HD44780_SECOND_LINE	0x40
#define HD44780_CELL_WIDTH	5
#define HD44780_MAX_ROWS	4
#define HD44780_MAX_CHIPS	2

/* The datasheets ask for 41 us and 1.53 ms at 270 kHz. Real clones run much slower. */
#define HD44780_BYTE_US		80
#define HD44780_SLOW_US		5000
#define HD44780_POWER_UP_MS	50
#define HD44780_SYNC_US		200

#define HD44780_UNKNOWN		(-1)

/* A 40x4 is two controllers, each with two of the rows. */
#define hd44780_for_each_chip(seq) \
	for (unsigned int chip = 0; chip < (seq)->bus->chips && ((seq)->bus->chip = chip, 1); chip++)

struct hd44780_settings {
	bool split_row;
	unsigned int chips;

	/* What each chip has, or HD44780_UNKNOWN */
	int address[HD44780_MAX_CHIPS];
	int display[HD44780_MAX_CHIPS];
};

static int hd44780_read_size(struct lcdkit_panel *panel, struct device *dev)
{
	struct hd44780_settings *settings = panel->settings;
	struct lcdkit_text_plane *text = &panel->text;
	int err, enables = gpiod_count(dev, "enable");

	text->columns = 16;
	text->rows = 2;
	err = lcdkit_property_range(dev, "display-height-chars", 1, HD44780_MAX_ROWS,
				    &text->rows) ?:
	      lcdkit_property_range(dev, "display-width-chars", 1, HD44780_LINE_CELLS,
				    &text->columns);
	if (err)
		return err;

	settings->chips = DIV_ROUND_UP(text->rows, 2) * text->columns > HD44780_LINE_CELLS ? 2 : 1;
	if (enables > 0 && enables != settings->chips)
		return dev_err_probe(dev, -EINVAL,
				     "enable-gpios has %d lines, need %u for %ux%u characters\n",
				     enables, settings->chips, text->columns, text->rows);

	text->cell_width = HD44780_CELL_WIDTH;
	panel->width = text->columns * HD44780_CELL_WIDTH;
	panel->height = text->rows * LCDKIT_GLYPH_ROWS;
	return 0;
}

static int hd44780_read_mode(struct lcdkit_panel *panel, struct device *dev)
{
	struct hd44780_settings *settings = panel->settings;
	struct lcdkit_text_plane *text = &panel->text;
	u32 font_height = LCDKIT_GLYPH_ROWS;
	int err;

	settings->split_row = device_property_read_bool(dev, "lcdkit,split-row");
	if (settings->split_row && (text->rows > 1 || text->columns % 2))
		return dev_err_probe(dev, -EINVAL,
				     "lcdkit,split-row is set, need one row of an even width\n");
	text->mode = text->rows > 1 || settings->split_row ? LCDKIT_TEXT_TWO_LINES : 0;

	err = lcdkit_property_step(dev, "lcdkit,font-height", 8, 10, 2, "8 or 10", &font_height);
	if (err || font_height == LCDKIT_GLYPH_ROWS)
		return err;
	if (text->mode)
		return dev_err_probe(dev, -EINVAL,
				     "lcdkit,font-height is 10, need 8 with more rows than one, or a split one\n");
	text->mode = LCDKIT_TEXT_LARGE_FONT;
	return lcdkit_property_refuse(dev, "with the 5x10 font", "lcdkit,framebuffer");
}

static int hd44780_configure(struct lcdkit_panel *panel, struct device *dev)
{
	static const char * const roms[] = {
		[LCDKIT_ROM_A00] = "a00",
		[LCDKIT_ROM_A02] = "a02",
		[LCDKIT_ROM_ST7066U_0A] = "st7066u-0a",
		[LCDKIT_ROM_ST7066U_0B] = "st7066u-0b",
	};
	u32 rom = LCDKIT_ROM_A00;
	int err;

	err = hd44780_read_size(panel, dev) ?: hd44780_read_mode(panel, dev) ?:
	      lcdkit_property_word(dev, "lcdkit,rom", roms, ARRAY_SIZE(roms), &rom);
	panel->text.rom = rom;
	if (err || device_property_read_bool(dev, "lcdkit,framebuffer"))
		return err;
	return lcdkit_property_refuse(dev, "without lcdkit,framebuffer", "rotation", "lcdkit,invert",
				      "lcdkit,mirror-x", "lcdkit,mirror-y", "lcdkit,dither",
				      "lcdkit,fbdev-depth");
}

static bool hd44780_two_lines(const struct lcdkit_panel *panel)
{
	return panel->text.mode & LCDKIT_TEXT_TWO_LINES;
}

static void hd44780_tell_all(struct lcdkit_seq *seq, enum lcdkit_byte_kind kind, u8 command)
{
	hd44780_for_each_chip(seq)
		lcdkit_send(seq, kind, &command, 1);
}

static void hd44780_forget(const struct lcdkit_panel *panel, unsigned int chip)
{
	struct hd44780_settings *settings = panel->settings;

	settings->address[chip] = HD44780_UNKNOWN;
	settings->display[chip] = HD44780_UNKNOWN;
}

/* Three times "8 bits" ends in 8-bit mode from any state, even half way through a byte. */
static void hd44780_synchronise(const struct lcdkit_panel *panel, struct lcdkit_seq *seq)
{
	u8 function = HD44780_FUNCTION;

	lcdkit_stop_polling(seq);
	lcdkit_wait_ms(seq, HD44780_POWER_UP_MS);
	hd44780_tell_all(seq, LCDKIT_ONE_STROBE, HD44780_FUNCTION | HD44780_8_BIT);
	/* That may have completed Home, which is slow. */
	lcdkit_wait_busy_us(seq, HD44780_SLOW_US);
	hd44780_tell_all(seq, LCDKIT_ONE_STROBE, HD44780_FUNCTION | HD44780_8_BIT);
	lcdkit_wait_busy_us(seq, HD44780_SYNC_US);
	hd44780_tell_all(seq, LCDKIT_ONE_STROBE, HD44780_FUNCTION | HD44780_8_BIT);
	lcdkit_wait_busy_us(seq, HD44780_SYNC_US);

	if (seq->bus->width == BITS_PER_BYTE)
		function |= HD44780_8_BIT;
	else
		hd44780_tell_all(seq, LCDKIT_ONE_STROBE, function);

	/* There is no large font with two lines. */
	if (hd44780_two_lines(panel))
		function |= HD44780_TWO_LINES;
	else if (panel->text.mode & LCDKIT_TEXT_LARGE_FONT)
		function |= HD44780_5X10;
	hd44780_tell_all(seq, LCDKIT_COMMAND, function);

	lcdkit_poll_for(seq, HD44780_BUSY, 0);
	hd44780_for_each_chip(seq)
		hd44780_forget(panel, chip);
}

/* Clear, or Home: both undo a shift. */
static void hd44780_start_over(struct lcdkit_seq *seq, u8 command)
{
	hd44780_tell_all(seq, LCDKIT_COMMAND, command);
	lcdkit_wait_busy_us(seq, HD44780_SLOW_US);
	hd44780_tell_all(seq, LCDKIT_COMMAND, HD44780_ENTRY_MODE | HD44780_INCREMENT);
}

static void hd44780_set_display(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, u8 bits)
{
	struct hd44780_settings *settings = panel->settings;

	if (settings->display[seq->bus->chip] != bits)
		lcdkit_command(seq, HD44780_DISPLAY | bits);
	settings->display[seq->bus->chip] = bits;
}

static void hd44780_sleep(const struct lcdkit_panel *panel, struct lcdkit_seq *seq)
{
	hd44780_for_each_chip(seq)
		hd44780_set_display(panel, seq, 0);
}

static void hd44780_power_down(const struct lcdkit_panel *panel, struct lcdkit_seq *seq)
{
	lcdkit_stop_polling(seq);
	lcdkit_wait_busy_us(seq, HD44780_BYTE_US);
}

static void hd44780_init(const struct lcdkit_panel *panel, struct lcdkit_seq *seq)
{
	hd44780_synchronise(panel, seq);
	hd44780_sleep(panel, seq);
	hd44780_start_over(seq, HD44780_CLEAR);
}

/* @command sets an address of the chosen chip, from which @count bytes will be moved. */
static void hd44780_seek(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, u8 command,
			 unsigned int count)
{
	struct hd44780_settings *settings = panel->settings;
	int *address = &settings->address[seq->bus->chip];

	if (*address != command)
		lcdkit_command(seq, command);
	/* The end of CGRAM is not the start of DDRAM. */
	*address = command + count == HD44780_DDRAM_ADDRESS && count ? HD44780_UNKNOWN :
								       command + count;
}

/* A read must follow the setting of its address at once. */
static u8 hd44780_fetch(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, u8 command)
{
	struct hd44780_settings *settings = panel->settings;

	settings->address[seq->bus->chip] = HD44780_UNKNOWN;
	lcdkit_command(seq, command);
	return lcdkit_read(seq, LCDKIT_DATA);
}

/*
 * Chooses a cell's chip and returns the command for its address, or 0 if one-line
 * mode hides it. On one chip, rows 2 and 3 are the far ends of the two lines.
 */
static u8 hd44780_locate(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, unsigned int x,
			 unsigned int y)
{
	const struct hd44780_settings *settings = panel->settings;
	unsigned int half = panel->text.columns / 2, line = y % 2;

	if (settings->split_row) {
		line = x / half;
		x %= half;
	}
	seq->bus->chip = settings->chips > 1 ? y / 2 : 0;
	if (settings->chips == 1)
		x += y / 2 * panel->text.columns;

	if (line && !hd44780_two_lines(panel))
		return 0;
	return HD44780_DDRAM_ADDRESS | (line * HD44780_SECOND_LINE + x);
}

/* The cells at the start of a line that are on the glass */
static unsigned int hd44780_cells_used(const struct lcdkit_panel *panel, unsigned int chip,
				       unsigned int line)
{
	const struct hd44780_settings *settings = panel->settings;
	const struct lcdkit_text_plane *text = &panel->text;

	if (settings->split_row)
		return text->columns / 2;
	if (settings->chips > 1)
		return 2 * chip + line < text->rows ? text->columns : 0;
	return (text->rows + 1 - line) / 2 * text->columns;
}

/* No Clear, which would flash. So blank what a shift could bring into view. */
static void hd44780_refresh(const struct lcdkit_panel *panel, struct lcdkit_seq *seq)
{
	unsigned int lines = hd44780_two_lines(panel) ? 2 : 1, line, used, count;
	u8 blank[HD44780_CELLS];

	hd44780_synchronise(panel, seq);
	hd44780_start_over(seq, HD44780_HOME);

	memset(blank, ' ', sizeof(blank));
	hd44780_for_each_chip(seq) {
		for (line = 0; line < lines; line++) {
			used = hd44780_cells_used(panel, chip, line);
			count = HD44780_CELLS / lines - used;
			if (count)
				hd44780_seek(panel, seq, HD44780_DDRAM_ADDRESS |
					     (line * HD44780_SECOND_LINE + used), count);
			lcdkit_send(seq, LCDKIT_DATA, blank, count);
		}
	}
}

static void hd44780_write(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
			  const struct lcdkit_run *run)
{
	const struct hd44780_settings *settings = panel->settings;
	unsigned int half = panel->text.columns / 2, done, count, x;
	u8 command;

	for (done = 0; done < run->count; done += count) {
		x = run->x + done;
		count = run->count - done;
		if (settings->split_row && x < half)
			count = min(count, half - x);

		command = hd44780_locate(panel, seq, x, run->y);
		if (!command)
			continue;
		hd44780_seek(panel, seq, command, count);
		lcdkit_send(seq, LCDKIT_DATA, run->values + done, count);
	}
}

static void hd44780_write_glyph(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
				unsigned int slot, const u8 *rows)
{
	hd44780_for_each_chip(seq) {
		hd44780_seek(panel, seq, HD44780_CGRAM_ADDRESS | slot * LCDKIT_GLYPH_ROWS,
			     LCDKIT_GLYPH_ROWS);
		lcdkit_send(seq, LCDKIT_DATA, rows, LCDKIT_GLYPH_ROWS);
	}
}

static void hd44780_shift(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, s64 cells)
{
	s32 line = hd44780_two_lines(panel) ? HD44780_LINE_CELLS : HD44780_CELLS;
	s32 left;

	/* A line is a ring, so go the shorter way round. */
	div_s64_rem(cells, line, &left);
	left = (left + line + line / 2) % line - line / 2;
	for (; left > 0; left--)
		hd44780_tell_all(seq, LCDKIT_COMMAND, HD44780_SHIFT_LEFT);
	for (; left < 0; left++)
		hd44780_tell_all(seq, LCDKIT_COMMAND, HD44780_SHIFT_RIGHT);
}

static void hd44780_show(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
			 unsigned int flags, unsigned int x, unsigned int y)
{
	u8 command = hd44780_locate(panel, seq, x, y), cursor = 0;
	u8 on = flags & LCDKIT_TEXT_ON ? HD44780_DISPLAY_ON : 0;
	unsigned int cursor_chip = seq->bus->chip;

	if (command && flags & LCDKIT_TEXT_CURSOR_FLAGS) {
		hd44780_seek(panel, seq, command, 0);
		cursor = (flags & LCDKIT_TEXT_UNDERLINE ? HD44780_UNDERLINE : 0) |
			 (flags & LCDKIT_TEXT_BLINK ? HD44780_BLINK : 0);
	}
	hd44780_for_each_chip(seq)
		hd44780_set_display(panel, seq, on | (chip == cursor_chip ? cursor : 0));
}

static bool hd44780_holds(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
			  const struct lcdkit_run *run)
{
	u8 command = hd44780_locate(panel, seq, run->x, run->y);

	return !command || hd44780_fetch(panel, seq, command) == *run->values;
}

static bool hd44780_holds_glyph(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
				unsigned int slot, unsigned int row, u8 dots)
{
	u8 command = HD44780_CGRAM_ADDRESS | (slot * LCDKIT_GLYPH_ROWS + row);

	/* Not every clone stores the bits that it does not show. */
	hd44780_for_each_chip(seq)
		if ((hd44780_fetch(panel, seq, command) ^ dots) % BIT(HD44780_CELL_WIDTH))
			return false;
	return true;
}

/*
 * Where the address goes from the end of the first line tells the bus width, the
 * lines and the direction. The other registers cannot be read, and are sent again.
 */
static bool hd44780_check(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
			  enum lcdkit_state state)
{
	u8 next = hd44780_two_lines(panel) ? HD44780_SECOND_LINE : HD44780_LINE_CELLS;

	hd44780_for_each_chip(seq) {
		hd44780_fetch(panel, seq, HD44780_DDRAM_ADDRESS | (HD44780_LINE_CELLS - 1));
		/* The address changes a little after the busy flag falls. */
		lcdkit_read(seq, LCDKIT_COMMAND);
		lcdkit_wait_us(seq, HD44780_BYTE_US);
		if (lcdkit_read(seq, LCDKIT_COMMAND) != next)
			return false;

		lcdkit_command(seq, HD44780_ENTRY_MODE | HD44780_INCREMENT);
		hd44780_forget(panel, chip);
	}
	return true;
}

/* In a cell that only a line of 40 shows */
static u8 hd44780_echo(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, u8 byte)
{
	u8 command = HD44780_DDRAM_ADDRESS | (HD44780_LINE_CELLS - 1);

	seq->bus->chip = 0;
	lcdkit_command(seq, command);
	lcdkit_data(seq, byte);
	return hd44780_fetch(panel, seq, command);
}

/* The slowest of the HD44780U at 3 V and 5 V and the reference module */
static const struct lcdkit_parallel_timing hd44780_6800 = {
	.cycle_ns = 1200,
	.active_ns = 500,
	.address_setup_ns = 60,
	.data_setup_ns = 200,
	.hold_ns = 20,
	.read_active_ns = 500,
	.read_idle_ns = 700,
};

static const struct lcdkit_text_ops hd44780_text_ops = {
	.address_cost = 1,
	.has_modes = true,
	.write = hd44780_write,
	.write_glyph = hd44780_write_glyph,
	.shift = hd44780_shift,
	.show = hd44780_show,
	.holds = hd44780_holds,
	.holds_glyph = hd44780_holds_glyph,
};

static const struct hd44780_settings hd44780_defaults;

static const struct lcdkit_controller hd44780_controller = {
	.bus = {
		.name = "HD44780",
		.m6800 = &hd44780_6800,
		.dc_name = "rs",
		.nibbles = true,
		.pairs = true,
		.busy_ns = HD44780_BYTE_US * NSEC_PER_USEC,
	},
	.text = &hd44780_text_ops,
	.pitch_um = 710,
	.packing = LCDKIT_MONO_ROW5,
	.defaults = &hd44780_defaults,
	.settings_size = sizeof(hd44780_defaults),
	.configure = hd44780_configure,
	.init = hd44780_init,
	.refresh = hd44780_refresh,
	.sleep = hd44780_sleep,
	.power_down = hd44780_power_down,
	.check = hd44780_check,
	.echo = hd44780_echo,
};

static int hd44780_probe(struct device *dev)
{
	bool framebuffer = device_property_read_bool(dev, "lcdkit,framebuffer");
	struct lcdkit_device *device = devm_lcdkit_device_create(dev);

	return PTR_ERR_OR_ZERO(device) ?: devm_lcdkit_add_text(device, framebuffer) ?:
	       devm_lcdkit_device_start(device, LCDKIT_SHOWN);
}

static const struct of_device_id hd44780_of_ids[] = {
	{ .compatible = "sitronix,st7066u", .data = &hd44780_controller },
	{ }
};
MODULE_DEVICE_TABLE(of, hd44780_of_ids);

static const struct spi_device_id hd44780_spi_ids[] = {
	{ "st7066u" },
	{ }
};
MODULE_DEVICE_TABLE(spi, hd44780_spi_ids);

static struct lcdkit_driver hd44780_driver = {
	.name = "lcdkit-hd44780",
	.of_ids = hd44780_of_ids,
	.spi_ids = hd44780_spi_ids,
	.probe = hd44780_probe,
	.shutdown = lcdkit_device_shutdown,
	.pm = &lcdkit_device_pm,
};
module_lcdkit_driver(hd44780_driver);

MODULE_DESCRIPTION("lcdkit: HD44780 and compatible character displays");
MODULE_LICENSE("GPL");
