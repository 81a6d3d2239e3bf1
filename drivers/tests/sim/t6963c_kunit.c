// SPDX-License-Identifier: GPL-2.0
/* How the T6963C model addresses its RAM and mixes its layers. */

#include "bench.h"

/* Graphics from 0 and text from a00, with room to scroll */
#define CLEARED_BYTES	0xc00
#define LAYERS		"0 0 0; 1 42; 0 $ 0; 1 43; 0 0 a; 1 40; 0 $ 0; 1 41 80 98; 0 0 0; 1 24"
/* Graphics under the left half of the first cell's top line, and a T in that cell */
#define BOTH		"0 f0; 1 c0; 0 00 0a; 1 24; 0 34; 1 c0;"
#define ATTRIBUTE(a)	"0 " a "; 1 c0; 0 00 0a; 1 24; 0 34; 1 c0 84 9c"

static const struct picture_case {
	const char *name;
	u8 font_width;
	const char *script;
	u8 x;
	u8 y;
	const char *dots;
} picture_cases[] = {
	{ "FS low", 8, "1 b0; 0 c1 80; 1 b2", 0, 0, "##.....##." },
	{ "FS high", 6, "1 b0; 0 f1 20; 1 b2", 0, 0, "##...##..." },
	{ "FS low, last dot", 8, "0 7f 07; 1 24; 0 01; 1 c0", 238, 63, ".#" },
	{ "FS high, last dot", 6, "0 ff 09; 1 24; 0 01; 1 c0", 238, 63, ".#" },
	{ "FS high with 30 bytes a row", 6, "0 1e 00; 1 43; 0 1e 00; 1 24; 0 20; 1 c0",
	  179, 0, ".#." },
	{ "rows follow on", 8, "0 1d 00; 1 24 b0; 0 00 80; 1 b2", 0, 0, ".. #." },
	{ "a wider area", 8, "0 20 00; 1 43; 0 20 00; 1 24; 0 80; 1 c0", 0, 0, ".. #." },
	{ "home scrolls", 8, "0 3c 00; 1 24; 0 80; 1 c0; 0 1e 00; 1 42", 0, 0, ".. #. .." },
	{ "write and step down", 8, "0 01 00; 1 24; 0 80; 1 c2; 0 02; 1 c2", 6, 0, "#.#." },
	{ "write in place", 8, "0 80; 1 c4; 0 40; 1 c4", 0, 0, ".#......." },
	{ "the last operands count", 8, "0 07 01 00; 1 24; 0 80; 1 c0", 7, 0, ".#." },
	{ "set and clear bits", 8, "0 03; 1 c4 ff f0", 0, 0, "#.....#." },
	{ "a byte while busy is lost", 8, "1 b0; 0 01; pace 16; 0 ff; pace 17; 0 80",
	  7, 0, "##." },
	{ "off", 8, "0 ff; 1 c0 90", 0, 0, "........" },
	{ "text alone", 8, BOTH "1 94", 0, 0, "...##### .....#.." },
	{ "text with FS high", 6, BOTH "1 94", 0, 0, ".#####. ...#..." },
	{ "OR", 8, BOTH "1 80 9c", 0, 0, "########" },
	{ "XOR", 8, BOTH "1 81 9c", 0, 0, "###.####" },
	{ "AND", 8, BOTH "1 83 9c", 0, 0, "...#...." },
	{ "reverse attribute", 8, ATTRIBUTE("05"), 0, 0, "###..... #####.##" },
	{ "hidden attribute", 8, ATTRIBUTE("03"), 0, 0, "........" },
	{ "blink is drawn lit", 8, ATTRIBUTE("0d"), 0, 0, "###....." },
	{ "attributes need both layers", 8, ATTRIBUTE("05") " 94", 0, 0, "...#####" },
	{ "glyph from RAM", 8,
	  "0 01 00; 1 22; 0 00 0c; 1 24 b0; 0 a5 5a; 1 b2; 0 00 0a; 1 24; 0 80; 1 c0 94",
	  0, 0, "#.#..#.# .#.##.#." },
	{ "every glyph from RAM", 8, "0 00 00; 1 22; 0 81; 1 c0 88 94", 0, 0, "#......##." },
	{ "cursor", 8, "0 01 01; 1 21 a1 96", 7, 13, "... .## .## ..." },
	{ "block cursor with FS high", 6, "0 01 00; 1 21 a7 97", 5, 0, ".######. .######." },
	{ "screen copy", 8, BOTH "1 81 9c; 0 00 00; 1 24 e8 98", 0, 0, "###.####" },
};

KUNIT_ARRAY_PARAM_DESC(picture, picture_cases, name);

static void dots_are_placed(struct kunit *test)
{
	const struct picture_case *picture = test->param_value;
	struct bench *bench = bench_new(test, RIG_T6963C);

	bench->config.font_width = picture->font_width;
	bench_play(bench, "@0 00 00; 1 24 b0");
	bench_fill(bench, 0, 0, CLEARED_BYTES);
	bench_play_with(bench, "1 b2;" LAYERS, picture->font_width == 6 ? "28" : "1e");
	bench_expect_broken(bench, "");

	bench_play(bench, picture->script);
	bench_expect_dots(bench, picture->x, picture->y, picture->dots);
}

/* Two rows of text from 0100, the last column cut off, over attributes from 0 */
#define SMALL_TEXT	"@0 00 00; 1 42; 0 03 00; 1 43; 0 00 01; 1 40; 0 04 00; 1 41;" \
			"0 01 00; 1 22; 0 08 0c; 1 24 b0; 0 1 2 3 4 5 6 7 8; 1 b2;" \
			"0 00 00; 1 24 b0; 0 f0 05 03 08 0d 0b; 1 b2;" \
			"0 00 01; 1 24 b0; 0 21 22 23 ff 24 81 25; 1 b2 84 9c;"

static const struct text_case {
	const char *name;
	const char *script;
	const char *state;
	const char *broken;
} text_cases[] = {
	{ "first row", "", "text0 212223" },
	{ "second row", "", "text1 248125" },
	{ "first attributes", "", "attributes0 000503" },
	{ "second attributes", "", "attributes1 080d0b" },
	{ "glyph", "", "glyph81 0102030405060708" },
	{ "cursor column", "0 02 01; 1 21 a3 9f", "cursor_x 2" },
	{ "cursor height", "0 02 01; 1 21 a3 9f", "cursor_height 4" },
	{ "cursor with no height", "0 02 01; 1 21 9f", "blink 1", "layer_unset" },
	{ "cursor with no place", "1 a0 9e", "cursor 1", "layer_unset" },
	{ "undefined attribute", "0 05 00; 1 24; 0 01; 1 c0", "attributes1 080d01",
	  "undefined_attribute" },
	{ "any byte beyond the attributes", "0 06 00; 1 24; 0 01; 1 c0", "mode 4" },
	{ "glyph never loaded", "0 00 01; 1 24 b0; 0 82; 1 b2", "text0 822223",
	  "unwritten_ram_shown" },
	{ "narrow text area", "0 00 00; 1 41", "text1 212223", "area_too_small" },
};

KUNIT_ARRAY_PARAM_DESC(text, text_cases, name);

static void text_is_reported(struct kunit *test)
{
	const struct text_case *text = test->param_value;
	struct bench *bench = bench_new(test, RIG_T6963C);

	bench->config.font_width = 6;
	bench->config.width = 16;
	bench->config.height = 16;
	bench_play_with(bench, SMALL_TEXT "$", text->script);
	bench_expect_state(bench, text->state);
	bench_expect_broken(bench, text->broken ?: "");
}

static const struct size_case {
	const char *name;
	u8 width;
	u8 height;
	u8 font_width;
	u8 area;
	/* The byte that sets only the last dot of a row */
	u8 last_dot;
} size_cases[] = {
	{ "128x64", 128, 64, 8, 16, 0x01 },
	{ "128x128, FS high", 128, 128, 6, 22, 0x10 },
	{ "160x128, FS high", 160, 128, 6, 27, 0x04 },
	{ "240x128, FS high", 240, 128, 6, 40, 0x01 },
};

KUNIT_ARRAY_PARAM_DESC(size, size_cases, name);

static void the_last_byte_is_the_last_dot(struct kunit *test)
{
	const struct size_case *size = test->param_value;
	struct bench *bench = bench_new(test, RIG_T6963C);
	char area[sizeof("ff")];

	bench->config.width = size->width;
	bench->config.height = size->height;
	bench->config.font_width = size->font_width;
	snprintf(area, sizeof(area), "%02x", size->area);
	bench_play_with(bench, "@0 00 00; 1 42; 0 $ 00; 1 43; 0 00 00; 1 24 b0", area);
	bench_fill(bench, 0, 0, size->area * size->height - 1);
	bench_fill(bench, 0, size->last_dot, 1);
	bench_play(bench, "1 b2 80 98");
	bench_expect_dots(bench, size->width - 2, size->height - 2, ".. .#");
	bench_expect_broken(bench, "");
}

static void fs_high_needs_40_bytes_a_row(struct kunit *test)
{
	struct bench *bench = bench_new(test, RIG_T6963C);

	bench->config.font_width = 6;
	bench_play(bench, "@0 28 00; 1 43");
	bench_expect_broken(bench, "");
	bench_play(bench, "0 27 00; 1 43");
	bench_expect_broken(bench, "area_too_small");
}

static void busy_time_follows_the_clock(struct kunit *test)
{
	struct bench *bench = bench_new(test, RIG_T6963C);

	bench->config.clock_hz = 4910000;
	bench_play(bench, "@pace 0; 1 80; ns 6518; 1 80");
	bench_expect_broken(bench, "");
	bench_play(bench, "ns 6517; 1 80");
	bench_expect_broken(bench, "busy");
}

static void reset_leaves_nothing_defined(struct kunit *test)
{
	struct bench *bench = bench_new(test, RIG_T6963C);

	bench_play(bench, "@0 00 00; 1 24 b0; reset 0; wait 3; reset 1");
	bench_expect_state(bench, "auto_mode 0");
	bench_play(bench, "0 00; 1 c0");
	bench_expect_broken(bench, "address_unset");
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(dots_are_placed, picture_gen_params),
	KUNIT_CASE_PARAM(text_is_reported, text_gen_params),
	KUNIT_CASE_PARAM(the_last_byte_is_the_last_dot, size_gen_params),
	KUNIT_CASE(fs_high_needs_40_bytes_a_row),
	KUNIT_CASE(busy_time_follows_the_clock),
	KUNIT_CASE(reset_leaves_nothing_defined),
	{ }
};

static struct kunit_suite t6963c_suite = {
	.name = "lcdkit-sim-t6963c",
	.test_cases = cases,
};

kunit_test_suite(t6963c_suite);
