// SPDX-License-Identifier: GPL-2.0
/* Model of the Samsung S6B0724: 132 columns by 8 pages and an icon row. */

#include "s6b0724.h"

#define GLASS_WIDTH		128

#define RESET_PULSE_NS		NSEC_PER_USEC
#define RESET_WAIT_NS		NSEC_PER_USEC
#define SOFT_RESET_WAIT_NS	(2 * NSEC_PER_MSEC)
#define POWER_STEP_NS		NSEC_PER_MSEC
#define BIAS_WAIT_NS		(100 * NSEC_PER_MSEC)

#define STATUS_BUSY		BIT(7)
#define STATUS_ADC_NORMAL	BIT(6)
#define STATUS_DISPLAY_OFF	BIT(5)
#define STATUS_RESETTING	BIT(4)

#define V0_MIN_MV		4500
#define V0_HIGH_MV		11600
/* A x4 booster on 3.3 V. The regulator cannot reach the chip's own limit of 15 V. */
#define VOUT_MV			13200

static void soft_reset(struct s6b0724 *chip)
{
	chip->column = 0;
	chip->page = 0;
	chip->start_line = 0;
	chip->gain = GAIN_RESET;
	chip->contrast = CONTRAST_RESET;
	chip->indicator = 0;
	chip->indicator_on = false;
	chip->standby = false;
	chip->shl_reversed = false;
	chip->modify_read = false;
	chip->holder = HOLDER_STALE;
	chip->scrambled &= SCRAMBLED_DISPLAY;
}

static void s6b0724_reset(struct lcdsim_model *model, s64 now)
{
	struct s6b0724 *chip = model->chip;

	memset(chip, 0, offsetof(struct s6b0724, ram));
	soft_reset(chip);
	chip->reset_at = now;
	chip->soft_reset_at = LCDSIM_LONG_AGO;
	chip->power_step_at = LCDSIM_LONG_AGO;
	chip->bias_started = LCDSIM_LONG_AGO;
}

static void s6b0724_power_on(struct lcdsim_model *model, s64 now)
{
	s6b0724_reset(model, LCDSIM_LONG_AGO);
}

static void s6b0724_power_off(struct lcdsim_model *model, s64 now)
{
	struct s6b0724 *chip = model->chip;

	if (chip->power && !chip->power_save)
		lcdsim_flag(model, RULE_POWER_OFF_AWAKE, "supply cut outside power save");
}

static u32 s6b0724_reset_pulse_ns(const struct lcdsim_model *model)
{
	return RESET_PULSE_NS;
}

static void check_v0(struct lcdsim_model *model)
{
	struct s6b0724 *chip = model->chip;
	unsigned int mv = s6b0724_v0_mv(chip);

	if (!(chip->power & POWER_REGULATOR) ||
	    (chip->scrambled & (SCRAMBLED_GAIN | SCRAMBLED_CONTRAST)))
		return;

	if (mv < V0_MIN_MV)
		lcdsim_flag(model, RULE_V0_TOO_LOW, "%u mV, required %u mV", mv, V0_MIN_MV);
	if (mv > V0_HIGH_MV)
		lcdsim_flag(model, RULE_V0_HIGH, "%u mV, allowed %u mV", mv, V0_HIGH_MV);
	if (mv > VOUT_MV)
		lcdsim_flag(model, RULE_V0_ABOVE_VOUT, "%u mV, allowed %u mV", mv, VOUT_MV);
}

static void set_power(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct s6b0724 *chip = model->chip;
	u8 power = word->value - POWER;

	/* The circuits start one at a time, from the top bit down, and may stop in any way. */
	if (power & ~chip->power) {
		if (power != POWER_BOOSTER && power != (POWER_BOOSTER | chip->power >> 1))
			lcdsim_flag(model, RULE_POWER_STEP_ORDER,
				    "%02x after %02x, required 2c, 2e, 2f", word->value,
				    POWER | chip->power);
		lcdsim_check_ns(model, RULE_POWER_STEP_WAIT, word->begin - chip->power_step_at,
				POWER_STEP_NS);
		chip->power_step_at = word->end;
		chip->bias_started = word->end;
	}
	chip->power = power;
	check_v0(model);
}

static void set_column(struct lcdsim_model *model, u8 column)
{
	struct s6b0724 *chip = model->chip;

	if (!chip->modify_read) {
		chip->column = column;
		chip->holder = HOLDER_STALE;
	} else if (!(chip->scrambled & SCRAMBLED_MODIFY_READ)) {
		lcdsim_flag(model, RULE_COLUMN_IN_MODIFY_READ, "column %u", column);
	}
}

/* Take a command that changes what the glass shows, or return false for any other. */
static bool take_view_command(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct s6b0724 *chip = model->chip;
	u8 opcode = word->value;

	switch (opcode) {
	case POWER ... POWER_LAST:
		set_power(model, word);
		break;
	case START_LINE ... START_LINE_LAST:
		chip->start_line = opcode - START_LINE;
		break;
	case ADC_NORMAL ... ADC_REVERSED:
		chip->adc_reversed = opcode == ADC_REVERSED;
		break;
	case SHL_NORMAL ... SHL_LAST:
		chip->shl_reversed = opcode >= SHL_REVERSED;
		break;
	case SHOW_RAM:
		if (chip->power_save && chip->power)
			chip->bias_started = word->end;
		chip->power_save = false;
		chip->standby = false;
		chip->all_dots_on = false;
		break;
	case ALL_DOTS_ON:
		chip->all_dots_on = true;
		break;
	case DISPLAY_ON:
		lcdsim_check_ns(model, RULE_BIAS_WAIT, word->begin - chip->bias_started,
				BIAS_WAIT_NS);
		chip->display_on = true;
		chip->scrambled &= ~SCRAMBLED_DISPLAY;
		break;
	case DISPLAY_OFF:
		chip->display_on = false;
		chip->scrambled &= ~SCRAMBLED_DISPLAY;
		break;
	case SOFT_RESET:
		soft_reset(chip);
		chip->soft_reset_at = word->end;
		break;
	default:
		return false;
	}

	if (chip->all_dots_on && !chip->display_on && !chip->power_save) {
		chip->power_save = true;
		chip->standby = chip->indicator_on;
	}
	s6b0724_check_view(model);
	return true;
}

static void take_setting(struct lcdsim_model *model, u8 opcode)
{
	struct s6b0724 *chip = model->chip;

	switch (opcode) {
	case COLUMN_LOW ... COLUMN_LOW_LAST:
		set_column(model, (chip->column & 0xf0) | (opcode - COLUMN_LOW));
		break;
	case COLUMN_HIGH ... COLUMN_HIGH_LAST:
		set_column(model, (opcode - COLUMN_HIGH) << 4 | (chip->column & 0x0f));
		break;
	case PAGE ... PAGE_LAST:
		chip->page = opcode - PAGE;
		chip->holder = HOLDER_STALE;
		if (chip->page >= PAGES)
			lcdsim_flag(model, RULE_PAGE_RANGE, "page %u, allowed %u", chip->page,
				    PAGES - 1);
		break;
	case GAIN ... GAIN_LAST:
		chip->gain = opcode - GAIN;
		chip->scrambled &= ~SCRAMBLED_GAIN;
		check_v0(model);
		break;
	case CONTRAST:
	case INDICATOR_ON:
		chip->pending = opcode;
		break;
	case INDICATOR_OFF:
		chip->indicator_on = false;
		chip->standby = false;
		break;
	case BIAS_NINTH ... BIAS_SEVENTH:
		chip->bias_seventh = opcode == BIAS_SEVENTH;
		if (chip->bias_seventh != model->config.bias_seventh)
			lcdsim_flag(model, RULE_WRONG_BIAS, "%02x on glass made for the other",
				    opcode);
		break;
	case NOT_INVERTED ... INVERTED:
		chip->inverted = opcode == INVERTED;
		break;
	case MODIFY_READ:
		chip->modify_read = true;
		chip->scrambled &= ~SCRAMBLED_MODIFY_READ;
		chip->modify_read_column = chip->column;
		break;
	case END_MODIFY_READ:
		if (chip->modify_read) {
			chip->column = chip->modify_read_column;
			chip->holder = HOLDER_STALE;
		}
		chip->modify_read = false;
		break;
	case NOP:
		break;
	case TEST_LOW ... TEST_LOW_LAST:
	case TEST_HIGH ... TEST_HIGH_LAST:
		lcdsim_flag(model, RULE_FACTORY_TEST, "%02x", opcode);
		break;
	default:
		lcdsim_flag(model, RULE_UNKNOWN_COMMAND, "%02x", opcode);
	}
}

static void set_contrast(struct lcdsim_model *model, u8 byte)
{
	struct s6b0724 *chip = model->chip;

	chip->contrast = byte & CONTRAST_MAX;
	if (chip->scrambled & SCRAMBLED_PENDING) {
		chip->scrambled |= SCRAMBLED_CONTRAST;
		return;
	}

	chip->scrambled &= ~SCRAMBLED_CONTRAST;
	if (byte > CONTRAST_MAX)
		lcdsim_flag(model, RULE_CONTRAST_RANGE, "%u, allowed %u", byte, CONTRAST_MAX);
	check_v0(model);
}

static void take_second_byte(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct s6b0724 *chip = model->chip;

	if (word->dc) {
		lcdsim_flag(model, RULE_DATA_FOR_OPERAND, "RS high after %02x", chip->pending);
	} else if (chip->pending == INDICATOR_ON) {
		chip->indicator_on = true;
		chip->indicator = word->value & INDICATOR_MODE;
	} else {
		set_contrast(model, word->value);
	}
	chip->pending = 0;
}

static void take_data(struct lcdsim_model *model, u8 byte)
{
	struct s6b0724 *chip = model->chip;
	u16 bits = LCDSIM_WRITTEN | (chip->page == ICON_PAGE ? ICON_BIT : U8_MAX);
	u16 *cell, value = byte | written_flags(chip->adc_reversed);

	chip->holder = HOLDER_STALE;
	if (chip->column >= COLUMNS) {
		lcdsim_flag(model, RULE_COLUMN_RANGE, "data at column %u, allowed %u", chip->column,
			    COLUMNS - 1);
		return;
	}
	if (chip->page >= PAGES)
		return;

	cell = &chip->ram[chip->page * COLUMNS + chip->column];
	if ((*cell ^ value) & bits)
		lcdsim_count_repaints(model, s6b0724_address_shown(model));
	*cell = value;
	chip->column++;
}

static void take_command(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct s6b0724 *chip = model->chip;
	bool was_displaying = s6b0724_displaying(model);
	u32 old_look = s6b0724_look(chip);

	if (chip->pending)
		take_second_byte(model, word);
	else if (!take_view_command(model, word))
		take_setting(model, word->value);

	chip->scrambled &= ~SCRAMBLED_PENDING;
	if (was_displaying && s6b0724_look(chip) != old_look)
		lcdsim_count_flicker(model);
}

/* Return whether the chip takes an access that begins at @now. */
static bool check_ready(struct lcdsim_model *model, s64 now)
{
	struct s6b0724 *chip = model->chip;

	lcdsim_check_was_reset(model);
	if (!lcdsim_check_ns(model, RULE_RESET_WAIT, now - chip->reset_at, RESET_WAIT_NS))
		return false;
	lcdsim_check_ns(model, RULE_SWRESET_WAIT, now - chip->soft_reset_at, SOFT_RESET_WAIT_NS);
	return true;
}

static void s6b0724_write(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct s6b0724 *chip = model->chip;

	if (!check_ready(model, word->begin))
		return;

	lcdsim_count_byte(model, !word->dc);
	if (word->dc && !chip->pending)
		take_data(model, word->value);
	else
		take_command(model, word);
}

static u8 status(const struct lcdsim_model *model, s64 now)
{
	const struct s6b0724 *chip = model->chip;
	bool resetting = now - chip->reset_at < RESET_WAIT_NS ||
			 now - chip->soft_reset_at < SOFT_RESET_WAIT_NS;

	return (resetting || model->stuck_busy ? STATUS_BUSY : 0) |
	       (chip->adc_reversed ? 0 : STATUS_ADC_NORMAL) |
	       (chip->display_on ? 0 : STATUS_DISPLAY_OFF) | (resetting ? STATUS_RESETTING : 0);
}

static u8 addressed_byte(const struct s6b0724 *chip)
{
	unsigned int address = chip->page * COLUMNS + chip->column;
	u8 byte = lcdsim_cell_value(chip->ram[address], address);

	if (chip->page != ICON_PAGE)
		return byte;
	return (byte & ICON_BIT) | (lcdsim_junk(address, BITS_PER_BYTE) & ~ICON_BIT);
}

/* A read gives what the one before it fetched. A dummy read is never right by chance. */
static u8 read_data(struct lcdsim_model *model)
{
	struct s6b0724 *chip = model->chip;
	bool in_ram = chip->column < COLUMNS && chip->page < PAGES;
	u8 next = in_ram ? addressed_byte(chip) : 0;
	u8 byte = chip->holder == HOLDER_LOADED ? chip->held_byte : ~next;

	if (chip->pending)
		lcdsim_flag(model, RULE_DATA_FOR_OPERAND, "data read after %02x", chip->pending);
	if (chip->holder == HOLDER_PAST_END)
		lcdsim_flag(model, RULE_COLUMN_RANGE, "read at column %u of page %u", chip->column,
			    chip->page);

	chip->held_byte = next;
	chip->holder = in_ram ? HOLDER_LOADED : HOLDER_PAST_END;
	chip->column += in_ram && !chip->modify_read;
	return byte;
}

static const struct lcdsim_read_limits read_limits = {
	.cycle_ns = 300, .pulse_ns = 120, .idle_ns = 60, .access_ns = 140, .release_ns = 100,
};

static void s6b0724_read(struct lcdsim_model *model, struct lcdsim_read *read)
{
	read->limits = &read_limits;
	if (!read->dc)
		read->value = status(model, read->begin);
	else
		read->value = check_ready(model, read->begin) ? read_data(model) : U8_MAX;
}

static const struct lcdsim_ac_limits serial_limits = { .ns = {
	[RULE_SCLK_CYCLE] = 250, [RULE_SCLK_HIGH] = 100, [RULE_SCLK_LOW] = 100,
	[RULE_DATA_SETUP] = 100, [RULE_DATA_HOLD] = 100,
	[RULE_DC_SETUP] = 150, [RULE_DC_HOLD] = 150,
	[RULE_CS_SETUP] = 150, [RULE_CS_HOLD] = 150,
} };

/* The datasheet times only the 6800 bus; the 8080 bus is assumed to be the same. */
static const struct lcdsim_ac_limits parallel_limits = { .ns = {
	[RULE_STROBE_CYCLE] = 300, [RULE_STROBE_PULSE] = 60, [RULE_STROBE_IDLE] = 60,
	[RULE_DATA_SETUP] = 40, [RULE_DATA_HOLD] = 15,
} };

static const u8 severity[LCDSIM_RULES] = {
	[RULE_RESET_WAIT] = LCDSIM_ERROR,
	[RULE_UNKNOWN_COMMAND] = LCDSIM_ERROR,
	[RULE_FACTORY_TEST] = LCDSIM_ERROR,
	[RULE_DATA_FOR_OPERAND] = LCDSIM_ERROR,
	[RULE_PAGE_RANGE] = LCDSIM_ERROR,
	[RULE_COLUMN_RANGE] = LCDSIM_ERROR,
	[RULE_COLUMN_IN_MODIFY_READ] = LCDSIM_ERROR,
	[RULE_DISPLAY_WITHOUT_POWER] = LCDSIM_ERROR,
	[RULE_V0_TOO_LOW] = LCDSIM_ERROR,
	[RULE_V0_ABOVE_VOUT] = LCDSIM_ERROR,
	[RULE_V0_HIGH] = LCDSIM_WARNING,
	[RULE_CONTRAST_RANGE] = LCDSIM_WARNING,
	[RULE_WRONG_BIAS] = LCDSIM_WARNING,
	[RULE_POWER_STEP_ORDER] = LCDSIM_WARNING,
	[RULE_POWER_STEP_WAIT] = LCDSIM_WARNING,
	[RULE_BIAS_WAIT] = LCDSIM_WARNING,
	[RULE_SWRESET_WAIT] = LCDSIM_WARNING,
	[RULE_ADC_WITHOUT_REDRAW] = LCDSIM_WARNING,
	[RULE_POWER_OFF_AWAKE] = LCDSIM_WARNING,
};

const struct lcdsim_controller lcdsim_s6b0724 = {
	.name = "s6b0724",
	.chip_size = sizeof(struct s6b0724),
	.limits = {
		[LCDSIM_BUS_SPI] = &serial_limits,
		[LCDSIM_BUS_8080] = &parallel_limits,
		[LCDSIM_BUS_6800] = &parallel_limits,
	},
	.severity = severity,
	.width = GLASS_WIDTH,
	.height = LINES,
	.max_width = COLUMNS,
	.max_height = LINES,
	.power_on = s6b0724_power_on,
	.power_off = s6b0724_power_off,
	.reset_pulse_ns = s6b0724_reset_pulse_ns,
	.reset = s6b0724_reset,
	.write = s6b0724_write,
	.displaying = s6b0724_displaying,
	.ram_unwritten = s6b0724_ram_unwritten,
	.draw_row = s6b0724_draw_row,
	.show_state = s6b0724_show_state,
	.read = s6b0724_read,
	.scramble_registers = s6b0724_scramble_registers,
	.scramble_ram = s6b0724_scramble_ram,
	.scramble_decoder = s6b0724_scramble_decoder,
};
