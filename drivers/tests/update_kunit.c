// SPDX-License-Identifier: GPL-2.0
/* What a character controller is sent, with one that spells it out */

#include "../text/escape.h"
#include "../text/update.h"
#include "support.h"

#define L		"\033[L"
#define ALL_GLYPHS	"G0G1G2G3G4G5G6G7"

static void fake_write(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
		       const struct lcdkit_run *run)
{
	lcdkit_command(seq, '@', '0' + run->x, '0' + run->y);
	lcdkit_send(seq, LCDKIT_DATA, run->values, run->count);
}

static void fake_write_glyph(const struct lcdkit_panel *panel, struct lcdkit_seq *seq,
			     unsigned int slot, const u8 *rows)
{
	lcdkit_command(seq, 'G', '0' + slot);
}

static void fake_shift(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, s64 cells)
{
	if (cells)
		lcdkit_command(seq, cells > 0 ? '<' : '>', '0' + abs(cells));
}

static void fake_show(const struct lcdkit_panel *panel, struct lcdkit_seq *seq, unsigned int flags,
		      unsigned int x, unsigned int y)
{
	lcdkit_command(seq, flags & LCDKIT_TEXT_ON ? 'S' : 'Z');
	if (flags & LCDKIT_TEXT_CURSOR_FLAGS)
		lcdkit_command(seq, '0' + x, '0' + y);
}

static const struct lcdkit_text_ops fake_ops = {
	.address_cost = 1,
	.write = fake_write,
	.write_glyph = fake_write_glyph,
	.shift = fake_shift,
	.show = fake_show,
};

static const struct lcdkit_controller fake_controller = { .text = &fake_ops };
static const struct lcdkit_panel fake_panel = { &fake_controller, .text = { 8, 2 } };

struct rig {
	struct lcdkit_text_shadow shadow;
	struct lcdkit_renderer renderer;
	struct lcdkit_parser parser;
	struct lcdkit_page page;
	struct fake_bus *fake;
};

static int print(struct rig *rig, const char *text, bool lost)
{
	struct lcdkit_seq seq = { &rig->fake->bus };

	lcdkit_parse(&rig->parser, &rig->page, (const u8 *)text, strlen(text), false);
	lcdkit_render(&rig->renderer, &rig->page);
	lcdkit_text_update(&rig->shadow, &rig->renderer.glass, &seq, lost);
	return seq.err;
}

static struct rig *rig_create(struct kunit *test)
{
	struct rig *rig = test_alloc(test, sizeof(*rig));

	rig->fake = fake_bus_create(test);
	rig->shadow.panel = &fake_panel;
	rig->renderer.cell_width = 5;
	rig->renderer.shifts = true;
	rig->page.width = fake_panel.text.columns;
	rig->page.height = fake_panel.text.rows;
	lcdkit_page_start(&rig->page);

	KUNIT_ASSERT_EQ(test, print(rig, "12:34\nok", true), 0);
	fake_bus_expect(test, rig->fake, ALL_GLYPHS "@00[12:34   ]@01[ok      ]S");
	return rig;
}

static const struct update_case {
	const char *name;
	const char *input;
	const char *traffic;
} update_cases[] = {
	{ "the same page again", "\f12:34\nok", "S" },
	{ "two digits", "\f12:45\nok", "@30[45]S" },
	{ "an unchanged cell between two", "\f13:44\nok", "@10[3]@30[4]S" },
	{ "the cursor stays on the glass", L "x99y99;" L "B", "S71" },
	{ "a glyph comes before the text", L "G21f;!", "G2@21[!]S" },
	{ "an unchanged glyph", L "G200;", "S" },
	{ "shifts", L "L" L "L" L "L" L "R", "<2S" },
	{ "off comes before the text", L "d!", "Z@21[!]Z" },
};

KUNIT_ARRAY_PARAM_DESC(update, update_cases, name);

static void sends_only_the_difference(struct kunit *test)
{
	const struct update_case *update = test->param_value;
	struct rig *rig = rig_create(test);

	KUNIT_EXPECT_EQ(test, print(rig, update->input, false), 0);
	fake_bus_expect(test, rig->fake, update->traffic);
}

static void nothing_is_lost_to_an_error(struct kunit *test)
{
	struct rig *rig = rig_create(test);

	rig->fake->fail_at = rig->fake->writes + 1;
	KUNIT_EXPECT_EQ(test, print(rig, "!" L "L", false), -EIO);
	KUNIT_EXPECT_EQ(test, print(rig, "", true), 0);
	fake_bus_expect(test, rig->fake, ALL_GLYPHS "@00[12:34   ]@01[ok!     ]<1S");
}

static struct kunit_case update_tests[] = {
	KUNIT_CASE_PARAM(sends_only_the_difference, update_gen_params),
	KUNIT_CASE(nothing_is_lost_to_an_error),
	{}
};

static struct kunit_suite update_suite = {
	.name = "lcdkit-text-update",
	.test_cases = update_tests,
};

kunit_test_suite(update_suite);
