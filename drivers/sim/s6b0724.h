/* SPDX-License-Identifier: GPL-2.0 */
/* The state of the S6B0724 model, shared by its decoder, its glass and its upsets */
#ifndef LCDSIM_S6B0724_H
#define LCDSIM_S6B0724_H

#include "model.h"

#define COLUMNS			132
#define LINES			64
#define PAGES			9
#define ICON_PAGE		8
#define ICON_BIT		BIT(0)

/* Each range of opcodes carries its operand in its low bits. */
enum opcode {
	COLUMN_LOW = 0x00, COLUMN_LOW_LAST = 0x0f,
	COLUMN_HIGH = 0x10, COLUMN_HIGH_LAST = 0x18,
	GAIN = 0x20, GAIN_LAST = 0x27,
	POWER = 0x28, POWER_LAST = 0x2f,
	START_LINE = 0x40, START_LINE_LAST = 0x7f,
	CONTRAST = 0x81,
	TEST_LOW = 0x90, TEST_LOW_LAST = 0x9f,
	ADC_NORMAL = 0xa0, ADC_REVERSED = 0xa1,
	BIAS_NINTH = 0xa2, BIAS_SEVENTH = 0xa3,
	SHOW_RAM = 0xa4, ALL_DOTS_ON = 0xa5,
	NOT_INVERTED = 0xa6, INVERTED = 0xa7,
	INDICATOR_OFF = 0xac, INDICATOR_ON = 0xad,
	DISPLAY_OFF = 0xae, DISPLAY_ON = 0xaf,
	PAGE = 0xb0, PAGE_LAST = 0xbf,
	SHL_NORMAL = 0xc0, SHL_REVERSED = 0xc8, SHL_LAST = 0xcf,
	MODIFY_READ = 0xe0, SOFT_RESET = 0xe2, NOP = 0xe3, END_MODIFY_READ = 0xee,
	TEST_HIGH = 0xf0, TEST_HIGH_LAST = 0xff,
};

#define POWER_BOOSTER		BIT(2)
#define POWER_REGULATOR		BIT(1)
#define POWER_ALL		GENMASK(2, 0)
#define CONTRAST_MAX		0x3f
#define CONTRAST_RESET		0x20
#define GAIN_RESET		4
#define INDICATOR_MODE		GENMASK(1, 0)

/* Beside LCDSIM_WRITTEN: the ADC setting under which a cell was written */
#define WRITTEN_REVERSED	BIT(9)
#define WRITTEN_BY_UPSET	BIT(10)

/* Settings that an upset made, for which no rule blames the host until it sends them */
#define SCRAMBLED_GAIN		BIT(0)
#define SCRAMBLED_CONTRAST	BIT(1)
#define SCRAMBLED_DISPLAY	BIT(2)
#define SCRAMBLED_MODIFY_READ	BIT(3)
#define SCRAMBLED_PENDING	BIT(4)

/* What the next data read gives */
enum holder {
	HOLDER_STALE,
	HOLDER_LOADED,
	HOLDER_PAST_END,
};

struct s6b0724 {
	u8 column;
	u8 page;
	u8 start_line;
	u8 gain;
	u8 contrast;
	u8 power;
	u8 indicator;
	bool indicator_on;
	bool adc_reversed;
	bool shl_reversed;
	bool bias_seventh;
	bool all_dots_on;
	bool inverted;
	bool display_on;
	bool power_save;
	/* Power save was entered with the indicator on, so its oscillator runs. */
	bool standby;
	bool modify_read;
	u8 modify_read_column;
	/* The command whose second byte is due, or 0 */
	u8 pending;
	u8 scrambled;

	enum holder holder;
	u8 held_byte;

	s64 reset_at;
	s64 soft_reset_at;
	s64 power_step_at;
	s64 bias_started;

	u16 ram[PAGES * COLUMNS];
};

static inline u16 written_flags(bool adc_reversed)
{
	return LCDSIM_WRITTEN | (adc_reversed ? WRITTEN_REVERSED : 0);
}

unsigned int s6b0724_v0_mv(const struct s6b0724 *chip);
u32 s6b0724_look(const struct s6b0724 *chip);
bool s6b0724_displaying(const struct lcdsim_model *model);
bool s6b0724_ram_unwritten(const struct lcdsim_model *model);
bool s6b0724_address_shown(const struct lcdsim_model *model);
void s6b0724_check_view(struct lcdsim_model *model);
void s6b0724_draw_row(const struct lcdsim_model *model, unsigned int y, u8 *dots);
void s6b0724_show_state(const struct lcdsim_model *model, struct seq_buf *out);

void s6b0724_scramble_registers(struct lcdsim_model *model, struct rnd_state *random);
void s6b0724_scramble_ram(struct lcdsim_model *model, struct rnd_state *random);
void s6b0724_scramble_decoder(struct lcdsim_model *model, struct rnd_state *random);

#endif
