/* SPDX-License-Identifier: GPL-2.0 */
/* A made-up controller that keeps what it is sent, so that a test sees the wires alone. */
#ifndef LCDSIM_RECORDER_H
#define LCDSIM_RECORDER_H

#include "bench.h"

#define RECORDER_TE_PERIOD_NS	(16 * NSEC_PER_MSEC)

/*
 * Its commands:
 *
 *   04     a serial reply: a dummy clock, then 123456
 *   0a     a serial reply: a5
 *   0b     the same, with no limit but the clock's low time
 *   2e     a serial reply: data reads without end
 *   28 29  display off, on
 *   35     TE on
 *   ff     answer no more reads
 *
 * A status read gives 96. Data reads give 25a50, 25a51 and so on.
 */
struct recorder {
	/* Each word as D/C:VALUE, then +SECOND_LANE if it has one; a space before each */
	char words[256];
	unsigned int reads_ended;
	unsigned int resets;
	bool on;
	bool te;
	bool mute;
	u32 registers;
	u32 ram;
	u32 decoder;
};

void recorder_configure(struct lcdsim_config *config, enum lcdsim_bus bus, u32 wired);
void recorder_expect(struct kunit *test, struct lcdsim_model *model, const char *words);

static inline struct recorder *recorder_of(const struct lcdsim_model *model)
{
	return model->chip;
}

#endif
