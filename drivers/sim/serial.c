// SPDX-License-Identifier: GPL-2.0
/* The 4-line serial bus: from clocks to words. D/C is sampled with the eighth bit. */

#include <linux/math64.h>

#include "model.h"

#define SPI_MODE_IDLE_LOW	0
#define SPI_MODE_IDLE_HIGH	3

/* The time of the edge that samples bit number @bit of a burst */
s64 lcdsim_burst_sample_time(const struct lcdsim_burst *burst, u32 bit)
{
	u64 ps = burst->low_ps + bit * (burst->low_ps + burst->high_ps);

	return burst->start + div_u64(ps, PSEC_PER_NSEC);
}

void lcdsim_serial_pins_changed(struct lcdsim_model *model, s64 now, u32 changed)
{
	struct lcdsim_wire *wire = &model->wire;

	if (changed & LCDSIM_PIN_DC) {
		lcdsim_check_ac(model, RULE_DC_HOLD, now - wire->latched);
		wire->dc_changed = now;
	}
	if (!(changed & LCDSIM_PIN_CS))
		return;

	if (!(model->levels & LCDSIM_PIN_CS)) {
		lcdsim_check_ac(model, RULE_CS_HIGH, now - wire->cs_rose);
		wire->cs_fell = now;
		return;
	}

	lcdsim_check_ac(model, RULE_CS_HOLD, now - wire->clocked);
	wire->cs_rose = now;
	if (wire->shifted_bits)
		lcdsim_flag(model, RULE_CS_INSIDE_BYTE, "after %u of 8 bits", wire->shifted_bits);
	wire->shifted_bits = 0;
}

static void check_clock(struct lcdsim_model *model, const struct lcdsim_burst *burst)
{
	s64 high_ns = div_u64(burst->high_ps, PSEC_PER_NSEC);
	s64 low_ns = div_u64(burst->low_ps, PSEC_PER_NSEC);

	lcdsim_check_ac(model, RULE_SCLK_CYCLE,
			div_u64(burst->low_ps + burst->high_ps, PSEC_PER_NSEC));
	lcdsim_check_ac(model, RULE_SCLK_HIGH, high_ns);
	lcdsim_check_ac(model, RULE_SCLK_LOW, low_ns);
	/* The host changes its data as the clock falls. */
	lcdsim_check_ac(model, RULE_DATA_SETUP, low_ns);
	lcdsim_check_ac(model, RULE_DATA_HOLD, high_ns);
	lcdsim_check_ac(model, RULE_CS_SETUP,
			lcdsim_burst_sample_time(burst, 0) - model->wire.cs_fell);
}

static void shift_in(struct lcdsim_model *model, const struct lcdsim_burst *burst, u32 bit)
{
	u8 byte = burst->tx ? burst->tx[bit / BITS_PER_BYTE] : 0;
	struct lcdsim_wire *wire = &model->wire;
	struct lcdsim_word word = {};

	if (!wire->shifted_bits)
		wire->word_began = lcdsim_burst_sample_time(burst, bit);
	wire->shifted = wire->shifted << 1 | (byte >> (7 - bit % BITS_PER_BYTE) & 1);
	if (++wire->shifted_bits < BITS_PER_BYTE)
		return;

	wire->shifted_bits = 0;
	wire->latched = lcdsim_burst_sample_time(burst, bit);
	lcdsim_check_ac(model, RULE_DC_SETUP, wire->latched - wire->dc_changed);
	lcdsim_check_driven(model, LCDSIM_PIN_DC);

	word.value = wire->shifted;
	word.dc = model->levels & LCDSIM_PIN_DC;
	word.begin = wire->word_began;
	word.end = wire->latched;
	model->config.controller->write(model, &word);
}

/* Offer the whole bytes from @bit on to the controller's fast path; return the bits it took. */
static u32 stream_in(struct lcdsim_model *model, const struct lcdsim_burst *burst, u32 bit)
{
	const struct lcdsim_controller *controller = model->config.controller;
	u32 len = (burst->bits - bit) / BITS_PER_BYTE;

	if (!controller->stream || !burst->tx || !len || model->wire.shifted_bits ||
	    !(model->levels & LCDSIM_PIN_DC) ||
	    !controller->stream(model, burst->tx + bit / BITS_PER_BYTE, len))
		return 0;

	model->wire.latched = lcdsim_burst_sample_time(burst, bit + len * BITS_PER_BYTE - 1);
	return len * BITS_PER_BYTE;
}

/* Run the clock. The times may lie ahead: a pin that moves before they are over is early. */
void lcdsim_serial_clock(struct lcdsim_model *model, const struct lcdsim_burst *burst)
{
	s64 last_edge = lcdsim_burst_sample_time(burst, burst->bits - 1);
	u32 bit = 0;

	if (model->levels & LCDSIM_PIN_CS)
		return;

	model->traffic.last_ns = last_edge;
	if (!lcdsim_powered(model)) {
		lcdsim_flag(model, RULE_TRANSFER_UNPOWERED, "%u clocks", burst->bits);
		return;
	}
	if (lcdsim_in_reset(model)) {
		lcdsim_flag(model, RULE_ACCESS_IN_RESET, "%u clocks with RESET low", burst->bits);
		return;
	}

	model->wire.clocked = last_edge;
	check_clock(model, burst);
	if (burst->reads)
		lcdsim_flag(model, RULE_READ_ON_WRITE_ONLY, "nothing is wired to MISO");
	if (burst->mode != SPI_MODE_IDLE_LOW && burst->mode != SPI_MODE_IDLE_HIGH) {
		/* The data changes on the sampling edge, so nothing sensible arrives. */
		lcdsim_flag(model, RULE_SPI_MODE, "mode %u, required 0 or 3", burst->mode);
		return;
	}

	while (bit < burst->bits) {
		shift_in(model, burst, bit++);
		if (bit % BITS_PER_BYTE == 0)
			bit += stream_in(model, burst, bit);
	}
}
