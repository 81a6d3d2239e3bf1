/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The state of the ST7789V2 model, shared by its parts. Section numbers in them
 * are those of Sitronix's ST7789V datasheet, version 1.4.
 */
#ifndef LCDSIM_ST7789V2_H
#define LCDSIM_ST7789V2_H

#include <linux/bitfield.h>
#include <linux/bitmap.h>

#include "model.h"

#define COLUMNS			240
#define ROWS			320

enum st_opcode {
	NOP = 0x00, SWRESET = 0x01, RDDID = 0x04, RDDST = 0x09, RDDPM = 0x0a, RDDMADCTL = 0x0b,
	RDDCOLMOD = 0x0c, RDDIM = 0x0d, RDDSM = 0x0e, RDDSDR = 0x0f, SLPIN = 0x10, SLPOUT = 0x11,
	PTLON = 0x12, NORON = 0x13, INVOFF = 0x20, INVON = 0x21, GAMSET = 0x26, DISPOFF = 0x28,
	DISPON = 0x29, CASET = 0x2a, RASET = 0x2b, RAMWR = 0x2c, RAMRD = 0x2e, PTLAR = 0x30,
	VSCRDEF = 0x33, TEOFF = 0x34, TEON = 0x35, MADCTL = 0x36, VSCSAD = 0x37, IDMOFF = 0x38,
	IDMON = 0x39, COLMOD = 0x3a, WRMEMC = 0x3c, RDMEMC = 0x3e, STE = 0x44, GSCAN = 0x45,
	WRDISBV = 0x51, RDDISBV = 0x52, WRCTRLD = 0x53, RDCTRLD = 0x54, WRCACE = 0x55,
	RDCABC = 0x56, WRCABCMB = 0x5e, RDCABCMB = 0x5f, RDABCSDR = 0x68,
	RAMCTRL = 0xb0, RGBCTRL = 0xb1, PORCTRL = 0xb2, FRCTRL1 = 0xb3, PARCTRL = 0xb5,
	GCTRL = 0xb7, GTADJ = 0xb8, DGMEN = 0xba, VCOMS = 0xbb, LCMCTRL = 0xc0, IDSET = 0xc1,
	VDVVRHEN = 0xc2, VRHS = 0xc3, VDVS = 0xc4, VCMOFSET = 0xc5, FRCTRL2 = 0xc6,
	CABCCTRL = 0xc7, PWMFRSEL = 0xcc, PWCTRL1 = 0xd0, VAPVANEN = 0xd2, RDID1 = 0xda,
	RDID2 = 0xdb, RDID3 = 0xdc, CMD2EN = 0xdf, PVGAMCTRL = 0xe0, NVGAMCTRL = 0xe1,
	DGMLUTR = 0xe2, DGMLUTB = 0xe3, GATECTRL = 0xe4, SPI2EN = 0xe7, PWCTRL2 = 0xe8,
	EQCTRL = 0xe9, PROMCTRL = 0xec, PROMEN = 0xfa, NVMSET = 0xfc, PROMACT = 0xfe,
	OPCODES = 0x100
};

#define MADCTL_MY		BIT(7)
#define MADCTL_MX		BIT(6)
#define MADCTL_MV		BIT(5)
#define MADCTL_ML		BIT(4)
#define MADCTL_BGR		BIT(3)
#define MADCTL_MH		BIT(2)
#define MADCTL_USED		GENMASK(7, 2)

#define LCMCTRL_NEUTRAL		0x2c
#define LCMCTRL_XMY		BIT(6)
#define LCMCTRL_XBGR		BIT(5)
#define LCMCTRL_XINV		BIT(4)
#define LCMCTRL_XMX		BIT(3)
#define LCMCTRL_XMH		BIT(2)
#define LCMCTRL_XMV		BIT(1)
#define LCMCTRL_XGS		BIT(0)

#define COLMOD_RESET		0x66
#define COLMOD_RGB_PORT		GENMASK(6, 4)
#define COLMOD_HOST_PORT	GENMASK(2, 0)
enum st_depth { DEPTH_12 = 3, DEPTH_16 = 5, DEPTH_18 = 6, DEPTH_24 = 7 };

/* RAMCTRL's first parameter */
#define SOURCE_RGB		BIT(4)
#define SOURCE_TIMING		GENMASK(1, 0)
enum st_timing { TIMING_OWN, TIMING_RGB, TIMING_VSYNC, TIMING_RESERVED };

/* Its second */
#define FORMAT_KEEP_SET		GENMASK(7, 6)
#define FORMAT_EPF		GENMASK(5, 4)
#define FORMAT_LITTLE_ENDIAN	BIT(3)
#define FORMAT_RGB_6_LINES	BIT(2)
#define FORMAT_MDT		GENMASK(1, 0)

#define RGBCTRL_BYPASS		BIT(7)
#define RGBCTRL_ON		BIT(6)
#define RGBCTRL_HV_MODE		BIT(5)
#define RGBCTRL_VSYNC_HIGH	BIT(3)
#define RGBCTRL_HSYNC_HIGH	BIT(2)
#define RGBCTRL_FALLING		BIT(1)
#define RGBCTRL_ENABLE_LOW	BIT(0)
#define RGBCTRL_MAX_VBP		127
#define RGBCTRL_MAX_HBP		31

#define TEON_WITH_LINES		BIT(0)
#define DGMEN_ON		BIT(2)
#define SPI2EN_TWO_LANES	BIT(4)

#define PIXEL_WRITTEN		BIT(31)
#define PIXEL_RED		GENMASK(17, 12)
#define PIXEL_GREEN		GENMASK(11, 6)
#define PIXEL_BLUE		GENMASK(5, 0)
#define PIXEL_VALUE		GENMASK(17, 0)
#define PIXEL_BITS		18
#define CHANNEL_BITS		6
#define CHANNEL_MAX		0x3f
#define CHANNELS		3

#define GAMMA_CURVES		4
#define GAMMA_TABLE_SIZE	14
#define LUT_SIZE		(CHANNEL_MAX + 1)
#define ID_SIZE			3

struct st_span {
	__be16 first;
	__be16 last;
};

/* Each field that a command sets holds its parameters as they were sent. */
struct st_registers {
	struct st_span caset;
	struct st_span raset;
	struct st_span ptlar;
	struct {
		__be16 top;
		__be16 height;
		__be16 bottom;
	} vscrdef;
	__be16 vscsad;
	__be16 ste;
	u8 teon;
	u8 madctl;
	u8 colmod;
	u8 lcmctrl;
	u8 spi2en;
	u8 dgmen;
	u8 wrdisbv;
	u8 wrctrld;
	u8 wrcabcmb;
	struct {
		u8 source;
		u8 format;
	} ramctrl;
	struct {
		u8 mode;
		u8 vbp;
		u8 hbp;
	} rgbctrl;
	struct {
		u8 back;
		u8 front;
		u8 separate;
		u8 idle;
		u8 partial;
	} porctrl;
	struct {
		u8 mode;
		u8 idle;
		u8 partial;
	} frctrl1;
	u8 frctrl2;
	struct {
		u8 lines;
		u8 first;
		u8 order;
	} gatectrl;
	u8 idset[ID_SIZE];
	u8 cmd2en[4];
	u8 gamset;
	/* All zero while GAMSET's curve, whose values are not published, is in force */
	struct {
		u8 positive[GAMMA_TABLE_SIZE];
		u8 negative[GAMMA_TABLE_SIZE];
	} gamma;
	u8 dgmlutr[LUT_SIZE];
	u8 dgmlutb[LUT_SIZE];
	/* These change the look of real glass in ways that the model does not draw. */
	struct {
		u8 wrcace;
		u8 parctrl;
		u8 gctrl;
		u8 gtadj[4];
		u8 vcoms;
		u8 vdvvrhen[2];
		u8 vrhs;
		u8 vdvs;
		u8 vcmofset;
		u8 cabcctrl;
		u8 pwmfrsel;
		u8 pwctrl1[2];
		u8 vapvanen;
		u8 pwctrl2;
		u8 eqctrl[3];
	} tuning;

	bool awake;
	bool display_on;
	bool inverted;
	bool idle;
	bool partial;
	bool scrolling;
	bool te_on;
	bool self_test;
};

/* What the words after a command are */
enum st_kind { UNKNOWN, PARAMETERS, PIXELS, REPLY, RAM_REPLY, BURNS_NVM, NO_COMMAND };

struct st_command {
	u8 kind;
	u8 parameters;
	u16 offset;	/* of its register in struct st_registers */
};

/* How a pixel's bits are arranged */
enum st_coding { CODING_NONE, CODING_444, CODING_565, CODING_666, CODING_BYTES };

/**
 * struct st_packing - How pixels lie in the words of a bus
 * @coding: An &enum st_coding; %CODING_NONE if the bus has no such format
 * @word_bits: Low bits of each word that count
 * @pixel_bits: Such bits to a pixel
 * @unused_bits: Those of them that follow the pixel's own
 */
struct st_packing {
	u8 coding;
	u8 word_bits;
	u8 pixel_bits;
	u8 unused_bits;
};

/* Where the next pixel goes or comes from. MADCTL is folded into steps through the RAM. */
struct st_pointer {
	int corner;
	int x_step;
	int y_step;
	unsigned int width;
	unsigned int height;
	unsigned int rows_begun;
	unsigned int left_in_row;
	int address;
};

struct st7789v2 {
	struct st_registers reg;
	/* Registers that hold what no host wrote, so that none is blamed for them */
	DECLARE_BITMAP(scrambled, OPCODES);

	u8 opcode;
	enum st_kind kind;
	bool command_scrambled;
	/* Parameters taken, or words of a reply given */
	unsigned int count;
	u8 parameter[LUT_SIZE];
	u32 reply;
	unsigned int reply_bytes;

	struct st_pointer pointer;
	struct st_packing packing;
	u64 bits;
	unsigned int bit_count;

	/* The RGB port is in use, and its signal is missing or does not suit the registers. */
	bool rgb_garbled;

	bool reset_while_awake;
	s64 reset_at;
	s64 swreset_at;
	s64 sleep_out_at;
	s64 sleep_in_at;
	s64 discharge_began;

	/* A cache of the rows that have no junk under the glass */
	DECLARE_BITMAP(clean_rows, ROWS);
	u32 ram[ROWS * COLUMNS];
};

/* A MADCTL bit, as LCMCTRL may have flipped it */
static inline bool st_flipped(const struct st_registers *reg, bool bit, u8 lcmctrl_bit)
{
	return bit != !!((reg->lcmctrl ^ LCMCTRL_NEUTRAL) & lcmctrl_bit);
}

static inline bool st_axes_swapped(const struct st_registers *reg)
{
	return st_flipped(reg, reg->madctl & MADCTL_MV, LCMCTRL_XMV);
}

/* The number of addresses that CASET may name */
static inline unsigned int st_x_size(const struct st_registers *reg)
{
	return st_axes_swapped(reg) ? ROWS : COLUMNS;
}

static inline unsigned int st_y_size(const struct st_registers *reg)
{
	return st_axes_swapped(reg) ? COLUMNS : ROWS;
}

static inline bool st_in_scroll_area(const struct st_registers *reg, unsigned int line)
{
	return line - be16_to_cpu(reg->vscrdef.top) < be16_to_cpu(reg->vscrdef.height);
}

static inline enum st_timing st_timing(const struct st_registers *reg)
{
	return FIELD_GET(SOURCE_TIMING, reg->ramctrl.source);
}

static inline bool st_bypasses_ram(const struct st_registers *reg)
{
	return (reg->ramctrl.source & SOURCE_RGB) && (reg->rgbctrl.mode & RGBCTRL_BYPASS);
}

static inline u32 st_pixel(u32 red, u32 green, u32 blue)
{
	return FIELD_PREP(PIXEL_RED, red) | FIELD_PREP(PIXEL_GREEN, green) |
	       FIELD_PREP(PIXEL_BLUE, blue);
}

/* Two unequal low bits keep junk from ever passing for black or white. */
static inline u32 st_junk(u32 address)
{
	return (lcdsim_junk(address, PIXEL_BITS) << 2 | 1) & PIXEL_VALUE;
}

static inline u32 st_ram_pixel(const struct st7789v2 *st, u32 address)
{
	return st->ram[address] & PIXEL_WRITTEN ? st->ram[address] & PIXEL_VALUE : st_junk(address);
}

/* st7789v2-registers.c */
extern const struct st_command st_commands[OPCODES];
void st_load_defaults(struct st_registers *reg);
bool st_store_parameters(struct lcdsim_model *model);
void st_scramble_values(struct st_registers *reg, struct rnd_state *random);
void st_show_state(const struct lcdsim_model *model, struct seq_buf *out);

/* st7789v2-ram.c */
u32 st_widen_565(u32 value, u8 format);
void st_open_window(const struct st_registers *reg, struct st_pointer *pointer);
void st_store_pixel(struct lcdsim_model *model, struct st_pointer *pointer, u32 pixel);
void st_begin_pixels(struct lcdsim_model *model);
void st_end_pixels(struct lcdsim_model *model);
void st_write_ram(struct lcdsim_model *model, const struct lcdsim_word *word);
bool st_stream(struct lcdsim_model *model, const u8 *bytes, size_t len);
u32 st_read_ram(struct lcdsim_model *model);
void st_scramble_ram(struct lcdsim_model *model, struct rnd_state *random);

/* st7789v2-read.c */
void st_begin_reply(struct lcdsim_model *model, s64 now);
void st_read(struct lcdsim_model *model, struct lcdsim_read *read);

/* st7789v2-rgb.c */
u32 st_rgb_pixel(const struct lcdsim_model *model, unsigned int index);
void st_rgb_frame(struct lcdsim_model *model, s64 now);

/* st7789v2-glass.c */
bool st_displaying(const struct lcdsim_model *model);
bool st_ram_unwritten(const struct lcdsim_model *model);
void st_draw_row(const struct lcdsim_model *model, unsigned int y, u8 *out);
bool st_looks_the_same(const struct lcdsim_model *model, const struct st_registers *old);
u32 st_te_period_ns(const struct lcdsim_model *model);
unsigned int st_scan_line(const struct lcdsim_model *model, s64 now);

#endif
