// SPDX-License-Identifier: GPL-2.0
/* The ST7789V2's replies (9.1), and how each bus gives them (8.2.2, 8.4.3). */

#include "st7789v2.h"

#define POWER_BOOSTER		BIT(7)
#define POWER_IDLE		BIT(6)
#define POWER_PARTIAL		BIT(5)
#define POWER_AWAKE		BIT(4)
#define POWER_NORMAL		BIT(3)
#define POWER_DISPLAY_ON	BIT(2)
#define POWER_MODES		GENMASK(6, 3)

#define IMAGE_SCROLLING		BIT(7)
#define IMAGE_INVERTED		BIT(5)
#define IMAGE_CURVE		GENMASK(2, 0)

#define SIGNAL_TE_ON		BIT(7)
#define SIGNAL_TE_MODE		BIT(6)

#define STATUS_BOOSTER		BIT(31)
#define STATUS_MADCTL		GENMASK(30, 25)
#define STATUS_DEPTH		GENMASK(22, 20)
#define STATUS_MODES		GENMASK(19, 16)
#define STATUS_SCROLLING	BIT(15)
#define STATUS_INVERTED		BIT(13)
#define STATUS_DISPLAY_ON	BIT(10)
#define STATUS_TE_ON		BIT(9)
#define STATUS_CURVE		GENMASK(8, 6)
#define STATUS_TE_MODE		BIT(5)

#define SELF_TEST_BITS		GENMASK(7, 6)
#define CTRLD_BRIGHTNESS_ON	BIT(5)
#define CTRLD_USED		(CTRLD_BRIGHTNESS_ON | GENMASK(3, 2))
#define CABC_MODE		GENMASK(1, 0)

#define RAM_DUMMY_CLOCKS	8

static const struct lcdsim_read_limits serial_limits = {
	.cycle_ns = 150, .pulse_ns = 60, .idle_ns = 60, .cs_setup_ns = 60, .cs_hold_ns = 65,
	.access_ns = 50, .release_ns = 50,
};

static const struct lcdsim_read_limits register_limits = {
	.cycle_ns = 160, .pulse_ns = 45, .idle_ns = 90, .cs_setup_ns = 45, .cs_hold_ns = 10,
	.access_ns = 40, .release_ns = 80,
};

static const struct lcdsim_read_limits ram_limits = {
	.cycle_ns = 450, .pulse_ns = 355, .idle_ns = 90, .cs_setup_ns = 355, .cs_hold_ns = 10,
	.access_ns = 340, .release_ns = 80,
};

static u8 power_mode(const struct st_registers *reg)
{
	return (reg->awake ? POWER_BOOSTER | POWER_AWAKE : 0) | (reg->idle ? POWER_IDLE : 0) |
	       (reg->partial ? POWER_PARTIAL : POWER_NORMAL) |
	       (reg->display_on ? POWER_DISPLAY_ON : 0);
}

static u32 status(const struct st_registers *reg)
{
	u32 modes = FIELD_GET(POWER_MODES, power_mode(reg));
	u32 madctl = FIELD_GET(MADCTL_USED, reg->madctl);

	return (reg->awake ? STATUS_BOOSTER : 0) | FIELD_PREP(STATUS_MADCTL, madctl) |
	       FIELD_PREP(STATUS_DEPTH, reg->colmod & COLMOD_HOST_PORT) |
	       FIELD_PREP(STATUS_MODES, modes) | (reg->scrolling ? STATUS_SCROLLING : 0) |
	       (reg->inverted ? STATUS_INVERTED : 0) | (reg->display_on ? STATUS_DISPLAY_ON : 0) |
	       (reg->te_on ? STATUS_TE_ON : 0) | FIELD_PREP(STATUS_CURVE, __ffs(reg->gamset)) |
	       (reg->teon & TEON_WITH_LINES ? STATUS_TE_MODE : 0);
}

static u8 one_byte_reply(const struct st_registers *reg, u8 opcode)
{
	switch (opcode) {
	case RDDPM:
		return power_mode(reg);
	case RDDMADCTL:
		return reg->madctl & MADCTL_USED;
	case RDDCOLMOD:
		return reg->colmod;
	case RDDIM:
		return (reg->scrolling ? IMAGE_SCROLLING : 0) |
		       (reg->inverted ? IMAGE_INVERTED : 0) |
		       FIELD_PREP(IMAGE_CURVE, __ffs(reg->gamset));
	case RDDSM:
		return (reg->te_on ? SIGNAL_TE_ON : 0) |
		       (reg->teon & TEON_WITH_LINES ? SIGNAL_TE_MODE : 0);
	case RDDSDR:
	case RDABCSDR:
		return reg->self_test ? SELF_TEST_BITS : 0;
	case RDDISBV:
		return reg->awake && (reg->wrctrld & CTRLD_BRIGHTNESS_ON) ? reg->wrdisbv : 0;
	case RDCTRLD:
		return reg->wrctrld & CTRLD_USED;
	case RDCABC:
		return reg->tuning.wrcace & CABC_MODE;
	case RDCABCMB:
		return reg->wrcabcmb;
	default:
		return reg->idset[opcode - RDID1];
	}
}

static void latch_reply(struct lcdsim_model *model, s64 now)
{
	struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;

	switch (st->opcode) {
	case RDDID:
		st->reply = reg->idset[0] << 16 | reg->idset[1] << 8 | reg->idset[2];
		st->reply_bytes = ID_SIZE;
		break;
	case RDDST:
		st->reply = status(reg);
		st->reply_bytes = sizeof(u32);
		break;
	case GSCAN:
		st->reply = st_scan_line(model, now);
		st->reply_bytes = sizeof(u16);
		break;
	default:
		st->reply = one_byte_reply(reg, st->opcode);
		st->reply_bytes = sizeof(u8);
	}
}

void st_begin_reply(struct lcdsim_model *model, s64 now)
{
	struct lcdsim_reply reply = { .limits = &serial_limits };
	struct st7789v2 *st = model->chip;

	if (st->kind == RAM_REPLY) {
		st_begin_pixels(model);
		reply.dummy_clocks = RAM_DUMMY_CLOCKS;
		reply.endless = true;
	} else {
		latch_reply(model, now);
		reply.dummy_clocks = st->reply_bytes > 1;
		reply.bits = st->reply_bytes * BITS_PER_BYTE;
		reply.value = st->reply;
	}
	if (model->config.bus != LCDSIM_BUS_SPI)
		return;

	if (st->kind == RAM_REPLY || st->opcode == GSCAN)
		lcdsim_flag(model, RULE_UNKNOWN_COMMAND, "%02x has no documented serial reply",
			    st->opcode);
	lcdsim_serial_reply(model, &reply);
}

/* On wiring that is unsafe to read, the read itself has been blamed. */
static void give_junk(struct lcdsim_model *model, struct lcdsim_read *read, enum lcdsim_rule rule)
{
	struct st7789v2 *st = model->chip;

	read->value = st_junk(st->count);
	if (model->config.readable)
		lcdsim_flag(model, rule, "nothing to read with D/C %d after %02x", read->dc,
			    st->opcode);
}

void st_read(struct lcdsim_model *model, struct lcdsim_read *read)
{
	struct st7789v2 *st = model->chip;
	unsigned int index;

	if (model->config.bus == LCDSIM_BUS_SPI) {
		read->limits = &serial_limits;
		read->silent = st->kind != RAM_REPLY;
		read->value = read->silent ? 0 : st_read_ram(model);
		return;
	}

	read->limits = st->kind == RAM_REPLY ? &ram_limits : &register_limits;
	if (!read->dc || (st->kind != REPLY && st->kind != RAM_REPLY)) {
		give_junk(model, read, RULE_DATA_WITHOUT_COMMAND);
		return;
	}

	/* The first read is a dummy, and the lines above a register's byte are undefined. */
	index = st->count++;
	read->value = st_junk(st->opcode + index);
	if (!index)
		return;

	if (st->kind == RAM_REPLY)
		read->value = st_read_ram(model);
	else if (index > st->reply_bytes)
		give_junk(model, read, RULE_TOO_MANY_PARAMETERS);
	else
		read->value = (read->value & ~LCDSIM_PIN_BYTE) |
			      (u8)(st->reply >> BITS_PER_BYTE * (st->reply_bytes - index));
}
