/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LCDKIT_TEXT_UTF8_H
#define LCDKIT_TEXT_UTF8_H

#include <lcdkit/charset.h>

#define LCDKIT_UTF8_MAX_BYTES	4

/* The bytes so far of one character. All zeros is the start. */
struct lcdkit_utf8 {
	u8 bytes[LCDKIT_UTF8_MAX_BYTES];
	u8 len;
};

bool lcdkit_utf8_accept(struct lcdkit_utf8 *utf8, u8 byte);
u32 lcdkit_utf8_take(struct lcdkit_utf8 *utf8);
unsigned int lcdkit_utf8_encode(u32 character, char *out);

#endif
