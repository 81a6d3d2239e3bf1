// SPDX-License-Identifier: GPL-2.0
/*
 * The 8080 and 6800 buses: from edges to words.
 *
 * A write is judged when it ends. So a host may lower its strobes on the way to
 * power-off, and a strobe that was already active at power-on is not a write.
 */

#include "model.h"

static bool write_strobe(const struct lcdsim_model *model, u32 levels)
{
	if (levels & LCDSIM_PIN_CS)
		return false;
	if (model->config.bus == LCDSIM_BUS_8080)
		return !(levels & LCDSIM_PIN_WR);
	/* R/W is left out: a write that R/W interrupts still lasts until E falls. */
	return levels & LCDSIM_PIN_ENABLE;
}

static bool read_strobe(const struct lcdsim_model *model, u32 levels)
{
	if (levels & LCDSIM_PIN_CS)
		return false;
	if (model->config.bus == LCDSIM_BUS_8080)
		return !(levels & LCDSIM_PIN_RD);
	return (levels & LCDSIM_PIN_ENABLE) && (levels & LCDSIM_PIN_RW);
}

static void check_control_setup(struct lcdsim_model *model, s64 changed,
				enum lcdsim_rule setup, enum lcdsim_rule in_strobe)
{
	s64 setup_ns = model->wire.word_began - changed;

	if (setup_ns < 0)
		lcdsim_flag(model, in_strobe, "changed %lld ns into the strobe", -setup_ns);
	else
		lcdsim_check_ac(model, setup, setup_ns);
}

static void end_write(struct lcdsim_model *model, s64 now, u32 levels)
{
	struct lcdsim_wire *wire = &model->wire;
	struct lcdsim_word word = {
		.value = levels & GENMASK(lcdsim_data_width(model) - 1, 0),
		.dc = levels & LCDSIM_PIN_DC,
		.begin = wire->word_began,
		.end = now,
	};

	model->traffic.strobes++;
	model->traffic.last_ns = now;
	if (wire->word_met_reset || lcdsim_in_reset(model)) {
		lcdsim_flag(model, RULE_ACCESS_IN_RESET, "write with RESET low");
		return;
	}

	lcdsim_check_ac(model, RULE_STROBE_CYCLE, word.begin - wire->previous_word_began);
	lcdsim_check_ac(model, RULE_STROBE_IDLE, word.begin - wire->latched);
	lcdsim_check_ac(model, RULE_STROBE_PULSE, now - word.begin);
	lcdsim_check_ac(model, RULE_CS_SETUP, word.begin - wire->cs_fell);
	lcdsim_check_ac(model, RULE_DATA_SETUP, now - wire->data_changed);
	check_control_setup(model, wire->dc_changed, RULE_DC_SETUP, RULE_DC_IN_STROBE);
	check_control_setup(model, wire->rw_changed, RULE_RW_SETUP, RULE_RW_IN_STROBE);
	lcdsim_check_driven(model, LCDSIM_PIN_DATA | LCDSIM_PIN_DC);

	wire->previous_word_began = word.begin;
	wire->latched = now;
	model->config.controller->write(model, &word);
}

static void check_holds(struct lcdsim_model *model, s64 now, u32 changed)
{
	struct lcdsim_wire *wire = &model->wire;
	s64 held_ns = now - wire->latched;

	if (changed & LCDSIM_PIN_DATA) {
		lcdsim_check_ac(model, RULE_DATA_HOLD, held_ns);
		wire->data_changed = now;
	}
	if (changed & LCDSIM_PIN_DC) {
		lcdsim_check_ac(model, RULE_DC_HOLD, held_ns);
		wire->dc_changed = now;
	}
	if (changed & LCDSIM_PIN_RW) {
		lcdsim_check_ac(model, RULE_RW_HOLD, held_ns);
		wire->rw_changed = now;
	}
	if (changed & model->levels & LCDSIM_PIN_CS) {
		lcdsim_check_ac(model, RULE_CS_HOLD, held_ns);
		wire->cs_rose = now;
	} else if (changed & LCDSIM_PIN_CS) {
		lcdsim_check_ac(model, RULE_CS_HIGH, now - wire->cs_rose);
		wire->cs_fell = now;
	}
}

/* No wiring is safe to read from, so the module never answers: it only objects. */
static void follow_read(struct lcdsim_model *model, s64 now, u32 old, u32 changed)
{
	bool active = read_strobe(model, model->levels) && !lcdsim_in_reset(model);
	bool began = active && !read_strobe(model, old);
	struct lcdsim_wire *wire = &model->wire;

	wire->reading = began || (active && wire->reading);
	if (!wire->reading)
		return;

	if (began) {
		model->traffic.strobes++;
		model->traffic.last_ns = now;
		lcdsim_flag(model, RULE_READ_ON_WRITE_ONLY, "the module drives the host's pins");
	}
	if ((began || (changed & LCDSIM_PIN_DATA)) && (model->driven & LCDSIM_PIN_DATA))
		lcdsim_flag(model, RULE_BUS_CONTENTION, "host drives the data lines in a read");
	if (model->config.bus == LCDSIM_BUS_8080 && write_strobe(model, model->levels) &&
	    (began || !write_strobe(model, old)))
		lcdsim_flag(model, RULE_WR_AND_RD_LOW, "both strobes are active");
}

void lcdsim_parallel_pins_changed(struct lcdsim_model *model, s64 now, u32 old, u32 changed)
{
	bool active = write_strobe(model, model->levels);
	struct lcdsim_wire *wire = &model->wire;

	/* Lines that move with the latching edge are taken at their old levels, with no hold. */
	if (wire->writing && !active) {
		wire->writing = false;
		end_write(model, now, old);
	}
	check_holds(model, now, changed);

	if (active && !write_strobe(model, old) && !(model->levels & LCDSIM_PIN_RW)) {
		wire->writing = true;
		wire->word_began = now;
		wire->word_met_reset = false;
	}
	wire->word_met_reset |= lcdsim_in_reset(model);
	follow_read(model, now, old, changed);
}
