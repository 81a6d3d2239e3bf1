/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LCDKIT_TEXT_ESCAPE_H
#define LCDKIT_TEXT_ESCAPE_H

#include <lcdkit/page.h>

#include "utf8.h"

/* A sequence that has not ended this many bytes after its ESC is dropped. */
#define LCDKIT_ESCAPE_MAX	24

/* What ESC % has chosen */
enum lcdkit_coding {
	LCDKIT_CODING_UNSET,	/* UTF-8, unless the display is raw */
	LCDKIT_CODING_UTF8,
	LCDKIT_CODING_ROM,
};

/* One writer's place in its stream of bytes. All zeros is the start. */
struct lcdkit_parser {
	bool in_escape;
	bool after_cr;
	enum lcdkit_coding coding;
	unsigned int column_before_cr;
	unsigned int len;
	char sequence[LCDKIT_ESCAPE_MAX + 1];
	struct lcdkit_utf8 utf8;
	u32 base;		/* the character just written, for a mark to join; or 0 */
	unsigned int base_cell;
};

void lcdkit_page_start(struct lcdkit_page *page);
void lcdkit_parse(struct lcdkit_parser *parser, struct lcdkit_page *page, const u8 *bytes,
		  size_t len, bool raw);
void lcdkit_parse_give_up(struct lcdkit_parser *parser, struct lcdkit_page *page);

#endif
