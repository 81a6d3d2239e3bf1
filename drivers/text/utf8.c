// SPDX-License-Identifier: GPL-2.0
/*
 * UTF-8, a byte at a time. Unlike the kernel's utf8_to_utf32(), this refuses a
 * sequence at its first wrong byte, which may be one that must act at once.
 */

#include "utf8.h"

#define TRAIL_BITS	6
#define TRAIL_FIRST	0x80
#define TRAIL_LAST	0xbf

/* The Unicode Standard's table 3-7: no overlong form, no surrogate, nothing past U+10FFFF */
static const struct form {
	u8 first_lead, last_lead;
	u8 first_second, last_second;
	u8 len;
} forms[] = {
	{ 0xc2, 0xdf, 0x80, 0xbf, 2 },
	{ 0xe0, 0xe0, 0xa0, 0xbf, 3 },
	{ 0xe1, 0xec, 0x80, 0xbf, 3 },
	{ 0xed, 0xed, 0x80, 0x9f, 3 },
	{ 0xee, 0xef, 0x80, 0xbf, 3 },
	{ 0xf0, 0xf0, 0x90, 0xbf, 4 },
	{ 0xf1, 0xf3, 0x80, 0xbf, 4 },
	{ 0xf4, 0xf4, 0x80, 0x8f, 4 },
};

static const struct form *form_of(u8 lead)
{
	for (size_t i = 0; i < sizeof(forms) / sizeof(*forms); i++)
		if (lead >= forms[i].first_lead && lead <= forms[i].last_lead)
			return &forms[i];
	return NULL;
}

/* Keeps the byte if it begins or continues a character beyond ASCII. Then try to take that. */
bool lcdkit_utf8_accept(struct lcdkit_utf8 *utf8, u8 byte)
{
	const struct form *form = form_of(utf8->len ? utf8->bytes[0] : byte);
	bool fits;

	if (!utf8->len)
		fits = form;
	else if (utf8->len == 1)
		fits = byte >= form->first_second && byte <= form->last_second;
	else
		fits = byte >= TRAIL_FIRST && byte <= TRAIL_LAST;

	if (fits)
		utf8->bytes[utf8->len++] = byte;
	return fits;
}

/* The character if it is complete, and then the decoder is at the start again; else 0 */
u32 lcdkit_utf8_take(struct lcdkit_utf8 *utf8)
{
	u32 character;

	if (!utf8->len || utf8->len < form_of(utf8->bytes[0])->len)
		return 0;

	character = utf8->bytes[0] & (0x7f >> utf8->len);
	for (unsigned int i = 1; i < utf8->len; i++)
		character = character << TRAIL_BITS | (utf8->bytes[i] - TRAIL_FIRST);
	utf8->len = 0;
	return character;
}

/* Returns the bytes written. The kernel's own needs CONFIG_NLS. */
unsigned int lcdkit_utf8_encode(u32 character, char *out)
{
	unsigned int len = 1 + (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);

	for (unsigned int i = len - 1; i; i--, character >>= TRAIL_BITS)
		out[i] = TRAIL_FIRST | character % (1 << TRAIL_BITS);
	/* A lead byte starts with a one for each byte. */
	out[0] = len > 1 ? 0xff00 >> len | character : character;
	return len;
}
