/* SPDX-License-Identifier: GPL-2.0 */
/* What the fuzz targets share. A property that does not hold is a failed assert(). */
#ifndef LCDKIT_FUZZ_H
#define LCDKIT_FUZZ_H

#include <lcdkit/userspace.h>

/* What is left of the fuzzer's bytes */
struct input {
	const u8 *bytes;
	size_t len;
};

int LLVMFuzzerTestOneInput(const u8 *bytes, size_t len);

/* Zeros follow the end. */
static inline u8 take_byte(struct input *input)
{
	if (!input->len)
		return 0;
	input->len--;
	return *input->bytes++;
}

static inline unsigned int take_word(struct input *input)
{
	unsigned int high = take_byte(input);

	return high << 8 | take_byte(input);
}

/* Numerical Recipes' generator, so that an input always does the same */
static inline unsigned int random_below(u32 *state, unsigned int limit)
{
	*state = *state * 1664525 + 1013904223;
	return (*state >> 16) % limit;
}

#endif
