// SPDX-License-Identifier: GPL-2.0
/* The states in which interference or a warm reboot can leave an S6B0724. */

#include "s6b0724.h"

static void end_waits(struct s6b0724 *chip)
{
	chip->reset_at = LCDSIM_LONG_AGO;
	chip->soft_reset_at = LCDSIM_LONG_AGO;
	chip->power_step_at = LCDSIM_LONG_AGO;
	chip->bias_started = LCDSIM_LONG_AGO;
	chip->holder = HOLDER_STALE;
}

void s6b0724_scramble_registers(struct lcdsim_model *model, struct rnd_state *random)
{
	struct s6b0724 *chip = model->chip;

	end_waits(chip);
	chip->scrambled |= SCRAMBLED_GAIN | SCRAMBLED_CONTRAST | SCRAMBLED_DISPLAY;
	chip->column = lcdsim_random_below(random, COLUMNS);
	chip->page = lcdsim_random_below(random, PAGES);
	chip->start_line = lcdsim_random_below(random, LINES);
	chip->gain = lcdsim_random_below(random, GAIN_LAST - GAIN + 1);
	chip->contrast = prandom_u32_state(random) & CONTRAST_MAX;
	chip->power = prandom_u32_state(random) & POWER_ALL;
	chip->indicator = prandom_u32_state(random) & INDICATOR_MODE;
	chip->indicator_on = lcdsim_random_below(random, 2);
	chip->adc_reversed = lcdsim_random_below(random, 2);
	chip->shl_reversed = lcdsim_random_below(random, 2);
	chip->bias_seventh = lcdsim_random_below(random, 2);
	chip->inverted = lcdsim_random_below(random, 2);
	chip->all_dots_on = lcdsim_random_below(random, 2);
	chip->display_on = lcdsim_random_below(random, 2);
	chip->power_save = chip->all_dots_on && !chip->display_on;
	chip->standby = chip->power_save && chip->indicator_on;
}

void s6b0724_scramble_ram(struct lcdsim_model *model, struct rnd_state *random)
{
	struct s6b0724 *chip = model->chip;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(chip->ram); i++)
		chip->ram[i] = (u8)prandom_u32_state(random) | LCDSIM_WRITTEN | WRITTEN_BY_UPSET;
}

void s6b0724_scramble_decoder(struct lcdsim_model *model, struct rnd_state *random)
{
	static const u8 pending[] = { 0, CONTRAST, INDICATOR_ON };
	struct s6b0724 *chip = model->chip;

	end_waits(chip);
	chip->scrambled |= SCRAMBLED_MODIFY_READ | SCRAMBLED_PENDING;
	chip->pending = pending[lcdsim_random_below(random, ARRAY_SIZE(pending))];
	chip->modify_read = !chip->pending || lcdsim_random_below(random, 2);
	chip->modify_read_column = lcdsim_random_below(random, COLUMNS);
}
