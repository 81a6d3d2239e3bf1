// SPDX-License-Identifier: GPL-2.0

#include <linux/string.h>

#include "recorder.h"

static const struct lcdsim_read_limits read_limits = {
	.cycle_ns = 400, .pulse_ns = 150, .idle_ns = 100, .cs_setup_ns = 60, .cs_hold_ns = 70,
	.access_ns = 120, .release_ns = 80,
};

static const struct lcdsim_read_limits idle_limit = { .idle_ns = 100 };

static const struct lcdsim_ac_limits serial_limits;

static const struct lcdsim_ac_limits parallel_limits = { .ns = {
	[RULE_STROBE_CYCLE] = 300, [RULE_STROBE_IDLE] = 90,
	[RULE_DC_SETUP] = 50, [RULE_DC_HOLD] = 20,
	[RULE_RW_SETUP] = 50, [RULE_RW_HOLD] = 20,
} };

static const u8 no_rules[LCDSIM_RULES];

static void obey(struct lcdsim_model *model, u32 command)
{
	struct recorder *chip = model->chip;
	struct lcdsim_reply reply = { .limits = &read_limits };

	switch (command) {
	case 0x04:
		reply.dummy_clocks = 1;
		reply.bits = 24;
		reply.value = 0x123456;
		break;
	case 0x0b:
		reply.limits = &idle_limit;
		fallthrough;
	case 0x0a:
		reply.bits = 8;
		reply.value = 0xa5;
		break;
	case 0x2e:
		reply.endless = true;
		break;
	default:
		chip->on = command == 0x29 || (chip->on && command != 0x28);
		chip->te |= command == 0x35;
		chip->mute |= command == 0xff;
		return;
	}
	if (model->config.bus == LCDSIM_BUS_SPI)
		lcdsim_serial_reply(model, &reply);
}

static void recorder_write(struct lcdsim_model *model, const struct lcdsim_word *word)
{
	struct recorder *chip = model->chip;
	size_t len = strlen(chip->words);

	len += scnprintf(chip->words + len, sizeof(chip->words) - len, " %d:%02x", word->dc,
			 word->value);
	if (word->two_lanes)
		scnprintf(chip->words + len, sizeof(chip->words) - len, "+%03x", word->second_lane);
	lcdsim_count_byte(model, !word->dc);
	if (!word->dc)
		obey(model, word->value);
}

static void recorder_read(struct lcdsim_model *model, struct lcdsim_read *read)
{
	struct recorder *chip = model->chip;

	read->value = read->dc ? 0x25a50 + chip->reads_ended : 0x96;
	read->silent = chip->mute;
	read->limits = &read_limits;
}

static void recorder_read_ended(struct lcdsim_model *model, const struct lcdsim_read *read, s64 now)
{
	recorder_of(model)->reads_ended++;
}

static u32 recorder_reset_pulse_ns(const struct lcdsim_model *model)
{
	return 1;
}

static void recorder_reset(struct lcdsim_model *model, s64 now)
{
	recorder_of(model)->resets++;
	recorder_of(model)->on = false;
}

static bool recorder_displaying(const struct lcdsim_model *model)
{
	return recorder_of(model)->on;
}

static bool recorder_ram_unwritten(const struct lcdsim_model *model)
{
	return false;
}

static u32 recorder_te_period_ns(const struct lcdsim_model *model)
{
	return recorder_of(model)->te ? RECORDER_TE_PERIOD_NS : 0;
}

static void recorder_scramble_registers(struct lcdsim_model *model, struct rnd_state *random)
{
	recorder_of(model)->registers = prandom_u32_state(random) | 1;
}

static void recorder_scramble_ram(struct lcdsim_model *model, struct rnd_state *random)
{
	recorder_of(model)->ram = prandom_u32_state(random) | 1;
}

static void recorder_scramble_decoder(struct lcdsim_model *model, struct rnd_state *random)
{
	recorder_of(model)->decoder = prandom_u32_state(random) | 1;
}

static const struct lcdsim_controller recorder = {
	.name = "recorder",
	.chip_size = sizeof(struct recorder),
	.limits = {
		[LCDSIM_BUS_SPI] = &serial_limits,
		[LCDSIM_BUS_8080] = &parallel_limits,
		[LCDSIM_BUS_6800] = &parallel_limits,
	},
	.severity = no_rules,
	.features = LCDSIM_HAS_WIDE_BUS | LCDSIM_HAS_3_LINE | LCDSIM_HAS_SERIAL_REPLY,
	.reset_pulse_ns = recorder_reset_pulse_ns,
	.reset = recorder_reset,
	.write = recorder_write,
	.displaying = recorder_displaying,
	.ram_unwritten = recorder_ram_unwritten,
	.read = recorder_read,
	.read_ended = recorder_read_ended,
	.te_period_ns = recorder_te_period_ns,
	.scramble_registers = recorder_scramble_registers,
	.scramble_ram = recorder_scramble_ram,
	.scramble_decoder = recorder_scramble_decoder,
};

/* A recorder that is safe to read from */
void recorder_configure(struct lcdsim_config *config, enum lcdsim_bus bus, u32 wired)
{
	*config = (struct lcdsim_config) {
		.controller = &recorder,
		.bus = bus,
		.wired = wired,
		.readable = true,
	};
}

/* Exactly these words have come since the last look. */
void recorder_expect(struct kunit *test, struct lcdsim_model *model, const char *words)
{
	char *seen = recorder_of(model)->words;

	KUNIT_EXPECT_STREQ(test, (const char *)skip_spaces(seen), words);
	*seen = '\0';
}
