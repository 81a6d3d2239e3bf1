// SPDX-License-Identifier: GPL-2.0
/* The converters, against bytes from the datasheets and a naive reference */

#include <lcdkit/pixel.h>

#include "support.h"

#define MAX_WIDTH	66
#define MAX_HEIGHT	11
#define MAX_PADDING	15
#define SOURCE_BYTES	(MAX_WIDTH * (MAX_HEIGHT * 4 + MAX_PADDING) + MAX_PADDING)
#define FRAME_BYTES	(MAX_WIDTH * MAX_HEIGHT * 2 + 16)
#define UNTOUCHED	0xa5

#define W	0xffffff

static const struct known_case {
	const char *name;
	struct lcdkit_layout layout;
	u32 pixels[8];
	u8 units[4];
} known_cases[] = {
	{ "red and green, high byte first", { LCDKIT_RGB565_BE, 2, 1 },
	  { 0xff0000, 0x00ff00 }, { 0xf8, 0x00, 0x07, 0xe0 } },
	{ "blue; the top byte is ignored", { LCDKIT_RGB565_BE, 2, 1 },
	  { 0x0000ff, 0xff000000 }, { 0x00, 0x1f, 0x00, 0x00 } },
	{ "8 across: black is set, bit 7 leftmost", { LCDKIT_MONO_ROW8, 8, 1 },
	  { 0, W, W, W, W, W, 0, W }, { 0x82 } },
	{ "6 across: bit 5 leftmost", { LCDKIT_MONO_ROW6, 8, 1 },
	  { 0, W, W, W, W, W, W, 0 }, { 0x20, 0x10 } },
	{ "page: bit 0 on top", { LCDKIT_MONO_PAGE, 1, 8 },
	  { 0, 0, W, W, W, W, W, W }, { 0x03 } },
	{ "negative glass", { LCDKIT_MONO_ROW8, 8, 1, .invert = true },
	  { W }, { 0x80 } },
	{ "90 degrees takes the top left to the bottom left", { LCDKIT_MONO_ROW8, 2, 2, 90 },
	  { 0, W, W, W }, { 0x00, 0x80 } },
	{ "the console's blue, red and dark grey are light", { LCDKIT_MONO_ROW8, 6, 1 },
	  { 0x0000aa, 0xaa0000, 0x555555, 0x505050, 0x4f4f4f, 0x303030 }, { 0x0c } },
};

KUNIT_ARRAY_PARAM_DESC(known, known_cases, name);

static void known_bytes(struct kunit *test)
{
	const struct known_case *known = test->param_value;
	const struct lcdkit_layout *layout = &known->layout;
	__le32 pixels[ARRAY_SIZE(known->pixels)];
	struct lcdkit_source source = { (u8 *)pixels, layout->width * 4, LCDKIT_XRGB8888 };
	u8 units[sizeof(known->units)] = {}, shadow[sizeof(units)] = {}, changes[2];
	struct lcdkit_frame frame = { lcdkit_layout_grid(layout), units, shadow, changes };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pixels); i++)
		pixels[i] = cpu_to_le32(known->pixels[i]);
	lcdkit_convert(layout, &frame, &source,
		       (struct lcdkit_rect){ 0, 0, layout->width, layout->height });
	KUNIT_EXPECT_MEMEQ(test, units, known->units, sizeof(units));
}

struct rgb {
	u8 red, green, blue;
};

static struct rgb naive_read(const struct lcdkit_source *source, unsigned int x, unsigned int y)
{
	const u8 *row = source->pixels + y * source->pitch;
	u16 value;

	if (!source->pixels)
		return (struct rgb){};
	if (source->format == LCDKIT_XRGB8888)
		return (struct rgb){ row[4 * x + 2], row[4 * x + 1], row[4 * x] };
	value = row[2 * x] + 256 * row[2 * x + 1];
	return (struct rgb){ value / 2048 * 8, value / 32 % 64 * 4, value % 32 * 8 };
}

static void naive_store(const struct lcdkit_layout *layout, u8 *frame, unsigned int x,
			unsigned int y, struct rgb rgb)
{
	bool set = (max3(rgb.red, rgb.green, rgb.blue) >= 0x50) == layout->invert;
	u16 value = rgb.red / 8 * 2048 + rgb.green / 4 * 32 + rgb.blue / 8;
	unsigned int width = layout->width;

	switch (layout->packing) {
	case LCDKIT_RGB565_BE:
		frame[2 * (y * width + x)] = value / 256;
		frame[2 * (y * width + x) + 1] = value % 256;
		break;
	case LCDKIT_MONO_ROW8:
		frame[y * ((width + 7) / 8) + x / 8] |= set << (7 - x % 8);
		break;
	case LCDKIT_MONO_ROW6:
		frame[y * ((width + 5) / 6) + x / 6] |= set << (5 - x % 6);
		break;
	case LCDKIT_MONO_ROW5:
		frame[y * ((width + 4) / 5) + x / 5] |= set << (4 - x % 5);
		break;
	case LCDKIT_RGB444_BE:
		frame[2 * (y * width + x)] = rgb.red / 16;
		frame[2 * (y * width + x) + 1] = rgb.green / 16 * 16 + rgb.blue / 16;
		break;
	case LCDKIT_RGB666:
		frame[3 * (y * width + x)] = rgb.red / 4 * 4;
		frame[3 * (y * width + x) + 1] = rgb.green / 4 * 4;
		frame[3 * (y * width + x) + 2] = rgb.blue / 4 * 4;
		break;
	case LCDKIT_MONO_PAGE:
		frame[y / 8 * width + x] |= set << y % 8;
		break;
	}
}

/* Carries each source pixel to its place by quarter turns. */
static void naive_convert(const struct lcdkit_layout *layout, u8 *frame,
			  const struct lcdkit_source *source, unsigned int width,
			  unsigned int height)
{
	struct lcdkit_grid grid = lcdkit_layout_grid(layout);
	unsigned int i, turned;

	memset(frame, UNTOUCHED, FRAME_BYTES);
	memset(frame, 0, lcdkit_grid_bytes(&grid));
	for (i = 0; i < width * height; i++) {
		unsigned int x = i % width, y = i / width, w = width, h = height;
		struct rgb rgb = naive_read(source, x, y);

		for (turned = 0; turned < layout->rotation; turned += 90) {
			x = w - 1 - x;
			swap(x, y);
			swap(w, h);
		}
		naive_store(layout, frame, layout->mirror_x ? w - 1 - x : x,
			    layout->mirror_y ? h - 1 - y : y, rgb);
	}
}

static const struct reference_case {
	const char *name;
	enum lcdkit_packing packing;
	enum lcdkit_source_format format;
} reference_cases[] = {
	{ "XRGB8888 to RGB565", LCDKIT_RGB565_BE, LCDKIT_XRGB8888 },
	{ "RGB565 to RGB565", LCDKIT_RGB565_BE, LCDKIT_RGB565 },
	{ "XRGB8888 to 8 across", LCDKIT_MONO_ROW8, LCDKIT_XRGB8888 },
	{ "RGB565 to 8 across", LCDKIT_MONO_ROW8, LCDKIT_RGB565 },
	{ "XRGB8888 to 6 across", LCDKIT_MONO_ROW6, LCDKIT_XRGB8888 },
	{ "RGB565 to 6 across", LCDKIT_MONO_ROW6, LCDKIT_RGB565 },
	{ "XRGB8888 to pages", LCDKIT_MONO_PAGE, LCDKIT_XRGB8888 },
	{ "RGB565 to pages", LCDKIT_MONO_PAGE, LCDKIT_RGB565 },
};

KUNIT_ARRAY_PARAM_DESC(reference, reference_cases, name);

struct trial {
	struct rnd_state random;
	u8 memory[SOURCE_BYTES];
	u8 frame[FRAME_BYTES], shadow[FRAME_BYTES], expected[FRAME_BYTES];
	u8 changes[2 * MAX_WIDTH + 1], expected_changes[2 * MAX_WIDTH + 1];
	unsigned int alignment;
	bool no_simd;
};

/* Half of the bytes are dim, so that light and dark dots are both common. */
static void scribble(struct trial *trial, u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = prandom_u32_state(&trial->random) &
			   (random_below(&trial->random, 2) ? 0xff : 0x49);
}

static void naive_compare(const struct lcdkit_grid *grid, struct trial *trial)
{
	unsigned int i;

	memset(trial->expected_changes, 0, sizeof(trial->expected_changes));
	for (i = 0; i < lcdkit_grid_bytes(grid); i++) {
		unsigned int x = i / grid->unit_bytes % grid->columns;
		unsigned int y = i / grid->unit_bytes / grid->columns;

		if (trial->expected[i] != trial->shadow[i])
			trial->expected_changes[y / 8 * grid->columns + x] |= 1 << y % 8;
	}
}

/* The whole picture, then a clip of it, then black */
static void try_layout(struct kunit *test, struct trial *trial, const struct lcdkit_layout *layout,
		       enum lcdkit_source_format format)
{
	unsigned int width = layout->rotation % 180 ? layout->height : layout->width;
	unsigned int height = layout->rotation % 180 ? layout->width : layout->height;
	unsigned int pixel_bytes = format == LCDKIT_XRGB8888 ? 4 : 2, round, y;
	struct rnd_state *random = &trial->random;
	u8 *pixels = trial->memory + trial->alignment;
	struct lcdkit_frame frame = {
		lcdkit_layout_grid(layout), trial->frame, trial->shadow, trial->changes,
	};
	struct lcdkit_source source = {
		pixels, width * pixel_bytes + random_below(random, MAX_PADDING + 1), format,
		trial->no_simd,
	};

	memset(trial->frame, UNTOUCHED, FRAME_BYTES);
	for (round = 0; round < 3; round++) {
		struct lcdkit_rect clip = { 0, 0, width, height };

		if (round == 1) {
			clip.x1 = random_below(random, width);
			clip.y1 = random_below(random, height);
			clip.x2 -= random_below(random, width - clip.x1);
			clip.y2 -= random_below(random, height - clip.y1);
		} else if (round == 2) {
			source.pixels = NULL;
		}
		for (y = clip.y1; y < clip.y2; y++)
			scribble(trial, pixels + y * source.pitch + clip.x1 * pixel_bytes,
				 (clip.x2 - clip.x1) * pixel_bytes);

		memcpy(trial->shadow, trial->frame, FRAME_BYTES);
		memset(trial->changes, 0, sizeof(trial->changes));
		lcdkit_convert(layout, &frame, &source, clip);
		naive_convert(layout, trial->expected, &source, width, height);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(trial->frame, trial->expected, FRAME_BYTES), 0,
				    "%ux%u turned %u, round %u", layout->width, layout->height,
				    layout->rotation, round);
		naive_compare(&frame.grid, trial);
		KUNIT_ASSERT_MEMEQ(test, trial->changes, trial->expected_changes,
				   sizeof(trial->changes));
	}
}

/* Upright at every width and alignment, and turned and mirrored at every width */
static void try_all(struct kunit *test, bool no_simd)
{
	const struct reference_case *reference = test->param_value;
	struct trial *trial = test_alloc(test, sizeof(*trial));
	struct rnd_state *random = &trial->random;
	struct lcdkit_layout layout;
	unsigned int width;

	trial->no_simd = no_simd;
	prandom_seed_state(random, 1);
	for (width = 1; width <= MAX_WIDTH; width++) {
		layout = (struct lcdkit_layout){ reference->packing, width, 2 };
		for (trial->alignment = 0; trial->alignment <= MAX_PADDING; trial->alignment++)
			try_layout(test, trial, &layout, reference->format);

		trial->alignment = random_below(random, MAX_PADDING + 1);
		for (; layout.rotation < 360; layout.rotation += 90) {
			layout.height = 1 + random_below(random, MAX_HEIGHT);
			layout.invert = random_below(random, 2);
			layout.mirror_x = random_below(random, 2);
			layout.mirror_y = random_below(random, 2);
			try_layout(test, trial, &layout, reference->format);
		}
	}
}

static void portable_code_matches_the_reference(struct kunit *test)
{
	try_all(test, true);
}

static void neon_matches_the_reference(struct kunit *test)
{
	if (!IS_ENABLED(CONFIG_KERNEL_MODE_NEON))
		kunit_skip(test, "this kernel has no NEON");
	try_all(test, false);
}

static struct kunit_case convert_cases[] = {
	KUNIT_CASE_PARAM(known_bytes, known_gen_params),
	KUNIT_CASE_PARAM(portable_code_matches_the_reference, reference_gen_params),
	KUNIT_CASE_PARAM(neon_matches_the_reference, reference_gen_params),
	{}
};

static struct kunit_suite convert_suite = {
	.name = "lcdkit-convert",
	.test_cases = convert_cases,
};

kunit_test_suite(convert_suite);
