// SPDX-License-Identifier: GPL-2.0
/* The ST7789V2's commands, and the values that its registers have and may take (9.1, 9.2). */

#include <linux/jhash.h>
#include <linux/log2.h>
#include <linux/string.h>

#include "st7789v2.h"

#define MIN_VBP			2
#define RGBCTRL_UNUSED		BIT(4)
#define LUT_STEP		4

/* A command whose parameters are this field of the registers */
#define SETS(field...) \
	{ PARAMETERS, sizeof_field(struct st_registers, field), \
	  offsetof(struct st_registers, field) }

const struct st_command st_commands[OPCODES] = {
	[NOP] = { PARAMETERS },
	[SWRESET] = { PARAMETERS },
	[RDDID] = { REPLY },
	[RDDST ... RDDSDR] = { REPLY },
	[SLPIN ... NORON] = { PARAMETERS },
	[INVOFF ... INVON] = { PARAMETERS },
	[GAMSET] = SETS(gamset),
	[DISPOFF ... DISPON] = { PARAMETERS },
	[CASET] = SETS(caset),
	[RASET] = SETS(raset),
	[RAMWR] = { PIXELS },
	[RAMRD] = { RAM_REPLY },
	[PTLAR] = SETS(ptlar),
	[VSCRDEF] = SETS(vscrdef),
	[TEOFF] = { PARAMETERS },
	[TEON] = SETS(teon),
	[MADCTL] = SETS(madctl),
	[VSCSAD] = SETS(vscsad),
	[IDMOFF ... IDMON] = { PARAMETERS },
	[COLMOD] = SETS(colmod),
	[WRMEMC] = { PIXELS },
	[RDMEMC] = { RAM_REPLY },
	[STE] = SETS(ste),
	[GSCAN] = { REPLY },
	[WRDISBV] = SETS(wrdisbv),
	[RDDISBV] = { REPLY },
	[WRCTRLD] = SETS(wrctrld),
	[RDCTRLD] = { REPLY },
	[WRCACE] = SETS(tuning.wrcace),
	[RDCABC] = { REPLY },
	[WRCABCMB] = SETS(wrcabcmb),
	[RDCABCMB] = { REPLY },
	[RDABCSDR] = { REPLY },
	[RAMCTRL] = SETS(ramctrl),
	[RGBCTRL] = SETS(rgbctrl),
	[PORCTRL] = SETS(porctrl),
	[FRCTRL1] = SETS(frctrl1),
	[PARCTRL] = SETS(tuning.parctrl),
	[GCTRL] = SETS(tuning.gctrl),
	[GTADJ] = SETS(tuning.gtadj),
	[DGMEN] = SETS(dgmen),
	[VCOMS] = SETS(tuning.vcoms),
	[LCMCTRL] = SETS(lcmctrl),
	[IDSET] = SETS(idset),
	[VDVVRHEN] = SETS(tuning.vdvvrhen),
	[VRHS] = SETS(tuning.vrhs),
	[VDVS] = SETS(tuning.vdvs),
	[VCMOFSET] = SETS(tuning.vcmofset),
	[FRCTRL2] = SETS(frctrl2),
	[CABCCTRL] = SETS(tuning.cabcctrl),
	[PWMFRSEL] = SETS(tuning.pwmfrsel),
	[PWCTRL1] = SETS(tuning.pwctrl1),
	[VAPVANEN] = SETS(tuning.vapvanen),
	[RDID1 ... RDID3] = { REPLY },
	[CMD2EN] = SETS(cmd2en),
	[PVGAMCTRL] = SETS(gamma.positive),
	[NVGAMCTRL] = SETS(gamma.negative),
	[DGMLUTR] = SETS(dgmlutr),
	[DGMLUTB] = SETS(dgmlutb),
	[GATECTRL] = SETS(gatectrl),
	[SPI2EN] = SETS(spi2en),
	[PWCTRL2] = SETS(tuning.pwctrl2),
	[EQCTRL] = SETS(tuning.eqctrl),
	[PROMCTRL] = { BURNS_NVM },
	[PROMEN] = { BURNS_NVM },
	[NVMSET] = { BURNS_NVM },
	[PROMACT] = { BURNS_NVM },
};

static const struct st_registers defaults = {
	.caset.last = cpu_to_be16(COLUMNS - 1),
	.raset.last = cpu_to_be16(ROWS - 1),
	.ptlar.last = cpu_to_be16(ROWS - 1),
	.vscrdef.height = cpu_to_be16(ROWS),
	.colmod = COLMOD_RESET,
	.lcmctrl = LCMCTRL_NEUTRAL,
	.ramctrl = { 0x00, 0xf0 },
	.rgbctrl = { 0x40, 0x02, 0x14 },
	.porctrl = { 0x0c, 0x0c, 0x00, 0x33, 0x33 },
	.frctrl1 = { 0x00, 0x0f, 0x0f },
	.frctrl2 = 0x0f,
	.gatectrl = { 0x27, 0x00, 0x10 },
	.idset = { 0x85, 0x85, 0x52 },
	.cmd2en = { 0x5a, 0x69, 0x02, 0x00 },
	.gamset = 0x01,
	.tuning = {
		.gctrl = 0x35,
		.gtadj = { 0x2a, 0x2b, 0x22, 0x75 },
		.vcoms = 0x20,
		.vdvvrhen = { 0x01, 0xff },
		.vrhs = 0x0b,
		.vdvs = 0x20,
		.vcmofset = 0x20,
		.pwmfrsel = 0x02,
		.pwctrl1 = { 0xa4, 0x81 },
		.pwctrl2 = 0x93,
		.eqctrl = { 0x11, 0x11, 0x08 },
	},
};

#define GAMMA_BITS \
	{ 0xff, 0x3f, 0x3f, 0x1f, 0x1f, 0x3f, 0x7f, 0x77, 0x7f, 0x3f, 0x1f, 0x1f, 0x3f, 0x3f }

/* The bits that may have either value, whatever the others are */
static const struct st_registers free_bits = {
	.ste = cpu_to_be16(0xff),
	.teon = TEON_WITH_LINES,
	.madctl = MADCTL_USED,
	.lcmctrl = 0x7f,
	.spi2en = 0x11,
	.dgmen = DGMEN_ON,
	.wrdisbv = 0xff,
	.wrctrld = 0x2c,
	.wrcabcmb = 0xff,
	.ramctrl = { SOURCE_RGB, 0x3f },
	.rgbctrl = { 0xef, 0x7d, RGBCTRL_MAX_HBP },
	.porctrl = { 0x7f, 0x7f, 0x01, 0xff, 0xff },
	.frctrl1 = { 0x13, 0xff, 0xff },
	.frctrl2 = 0xff,
	.gatectrl = { 0x27, 0x3f, 0x05 },
	.idset = { 0xff, 0xff, 0xff },
	.cmd2en = { 0x00, 0x00, 0x00, 0x01 },
	.gamma = { GAMMA_BITS, GAMMA_BITS },
	.dgmlutr = { [0 ... LUT_SIZE - 1] = 0xff },
	.dgmlutb = { [0 ... LUT_SIZE - 1] = 0xff },
	.tuning = {
		.wrcace = 0xb3,
		.parctrl = 0x9f,
		.gctrl = 0x77,
		.gtadj = { 0x00, 0x00, 0x3f, 0xff },
		.vcoms = 0x3f,
		.vdvvrhen = { 0x01, 0x00 },
		.vrhs = 0x3f,
		.vdvs = 0x3f,
		.vcmofset = 0x3f,
		.cabcctrl = 0x0f,
		.pwmfrsel = 0x3f,
		.pwctrl1 = { 0x00, 0xf3 },
		.pwctrl2 = 0x33,
		.eqctrl = { 0x1f, 0x1f, 0x0f },
	},
};

void st_load_defaults(struct st_registers *reg)
{
	unsigned int level;

	*reg = defaults;
	for (level = 0; level < LUT_SIZE; level++) {
		reg->dgmlutr[level] = LUT_STEP * level;
		reg->dgmlutb[level] = LUT_STEP * level;
	}
}

/* What is wrong with a value; nothing, if @required is NULL */
struct objection {
	enum lcdsim_rule rule;
	const char *required;
	bool stored_anyway;
};

static struct objection refuse_unless(bool valid, enum lcdsim_rule rule, const char *required)
{
	return (struct objection){ rule, valid ? NULL : required };
}

static struct objection judge_window(struct st_span side, unsigned int size)
{
	if (be16_to_cpu(side.first) > be16_to_cpu(side.last))
		return (struct objection){ RULE_WINDOW_ORDER, "the start before the end", true };
	if (be16_to_cpu(side.last) >= size)
		return (struct objection){ RULE_WINDOW_RANGE, "an end within the RAM", true };
	return (struct objection){ };
}

static struct objection judge_colmod(u8 colmod)
{
	enum st_depth host = FIELD_GET(COLMOD_HOST_PORT, colmod);
	enum st_depth rgb = FIELD_GET(COLMOD_RGB_PORT, colmod);

	if ((colmod & ~(COLMOD_HOST_PORT | COLMOD_RGB_PORT)) ||
	    (host != DEPTH_12 && host < DEPTH_16))
		return (struct objection){ RULE_COLMOD_RESERVED, "x3, x5, x6 or x7" };
	if (rgb != DEPTH_16 && rgb != DEPTH_18)
		return (struct objection){ RULE_COLMOD_RGB_PORT, "5x or 6x", true };
	return (struct objection){ };
}

static struct objection judge(const struct lcdsim_model *model, u8 opcode,
			      const struct st_registers *reg)
{
	switch (opcode) {
	case CASET:
		return judge_window(reg->caset, st_x_size(reg));
	case RASET:
		return judge_window(reg->raset, st_y_size(reg));
	case COLMOD:
		return judge_colmod(reg->colmod);
	case GAMSET:
		return refuse_unless(is_power_of_2(reg->gamset) && reg->gamset < BIT(GAMMA_CURVES),
				     RULE_GAMMA_CURVE, "01, 02, 04 or 08");
	case PTLAR:
		return refuse_unless(be16_to_cpu(reg->ptlar.first) < ROWS &&
				     be16_to_cpu(reg->ptlar.last) < ROWS,
				     RULE_PARTIAL_RANGE, "lines below 320");
	case VSCRDEF:
		return refuse_unless(be16_to_cpu(reg->vscrdef.top) +
				     be16_to_cpu(reg->vscrdef.height) +
				     be16_to_cpu(reg->vscrdef.bottom) == ROWS,
				     RULE_SCROLL_AREAS, "320 lines in all");
	case VSCSAD:
		return refuse_unless(st_in_scroll_area(reg, be16_to_cpu(reg->vscsad)),
				     RULE_SCROLL_START, "a line of the scroll area");
	case RAMCTRL:
		return refuse_unless(!(reg->ramctrl.source & ~(SOURCE_RGB | SOURCE_TIMING)) &&
				     st_timing(reg) != TIMING_RESERVED &&
				     (reg->ramctrl.format & FORMAT_KEEP_SET) == FORMAT_KEEP_SET,
				     RULE_RAMCTRL_RESERVED, "no reserved value");
	case RGBCTRL:
		return refuse_unless(!(reg->rgbctrl.mode & RGBCTRL_UNUSED) &&
				     reg->rgbctrl.vbp >= MIN_VBP &&
				     reg->rgbctrl.vbp <= RGBCTRL_MAX_VBP &&
				     reg->rgbctrl.hbp <= RGBCTRL_MAX_HBP,
				     RULE_RGBCTRL_RESERVED, "bit 4 clear, VBP 2 to 127, HBP to 31");
	case SPI2EN:
		return refuse_unless(!(reg->spi2en & SPI2EN_TWO_LANES) || lcdsim_is_3_line(model),
				     RULE_LANE_MISMATCH, "the 3-line bus for two lanes");
	default:
		return (struct objection){ };
	}
}

/*
 * Store the parameters that have come, and return whether they were valid. Those
 * of a command that was broken off count too (8.5); only the break is blamed.
 */
bool st_store_parameters(struct lcdsim_model *model)
{
	struct st7789v2 *st = model->chip;
	const struct st_command *command = &st_commands[st->opcode];
	bool complete = st->count == command->parameters;
	struct st_registers next = st->reg;
	struct objection objection;

	memcpy((u8 *)&next + command->offset, st->parameter, st->count);
	objection = judge(model, st->opcode, &next);
	if (objection.required && complete)
		lcdsim_flag(model, objection.rule, "%02x got %*ph, required %s", st->opcode,
			    st->count, st->parameter, objection.required);
	if (objection.required && !objection.stored_anyway)
		return false;

	st->reg = next;
	if (complete)
		__clear_bit(st->opcode, st->scrambled);
	return true;
}

static struct st_span random_span(struct rnd_state *random, unsigned int size)
{
	unsigned int last = lcdsim_random_below(random, size);
	unsigned int first = lcdsim_random_below(random, last + 1);

	return (struct st_span){ cpu_to_be16(first), cpu_to_be16(last) };
}

static void scramble_scrolling(struct st_registers *reg, struct rnd_state *random)
{
	struct st_span area = random_span(random, ROWS);
	unsigned int top = be16_to_cpu(area.first), height = be16_to_cpu(area.last) - top + 1;
	unsigned int start = top + lcdsim_random_below(random, height);

	reg->vscrdef.top = area.first;
	reg->vscrdef.height = cpu_to_be16(height);
	reg->vscrdef.bottom = cpu_to_be16(ROWS - top - height);
	reg->vscsad = cpu_to_be16(start);
}

void st_scramble_values(struct st_registers *reg, struct rnd_state *random)
{
	static const u8 colmods[] = { 0x53, 0x55, 0x56, 0x63, 0x65, 0x66 };
	bool *const modes[] = {
		&reg->awake, &reg->display_on, &reg->inverted, &reg->idle, &reg->partial,
		&reg->scrolling, &reg->te_on,
	};
	unsigned int i;

	st_load_defaults(reg);
	for (i = 0; i < sizeof(*reg); i++)
		((u8 *)reg)[i] ^= prandom_u32_state(random) & ((const u8 *)&free_bits)[i];
	for (i = 0; i < ARRAY_SIZE(modes); i++)
		*modes[i] = lcdsim_random_below(random, 2);

	reg->colmod = colmods[lcdsim_random_below(random, ARRAY_SIZE(colmods))];
	reg->gamset = BIT(lcdsim_random_below(random, GAMMA_CURVES));
	reg->ramctrl.source |= lcdsim_random_below(random, TIMING_RESERVED);
	reg->caset = random_span(random, st_x_size(reg));
	reg->raset = random_span(random, st_y_size(reg));
	reg->ptlar = random_span(random, ROWS);
	scramble_scrolling(reg, random);
}

static void show_span(struct seq_buf *out, const char *name, struct st_span span)
{
	seq_buf_printf(out, "%s_start %u\n%s_end %u\n", name, be16_to_cpu(span.first), name,
		       be16_to_cpu(span.last));
}

static void show_gamma_table(struct seq_buf *out, const char *name, const u8 *table)
{
	if (memchr_inv(table, 0, GAMMA_TABLE_SIZE))
		seq_buf_printf(out, "%s_gamma %*phN\n", name, GAMMA_TABLE_SIZE, table);
	else
		seq_buf_printf(out, "%s_gamma curve\n", name);
}

void st_show_state(const struct lcdsim_model *model, struct seq_buf *out)
{
	const struct st7789v2 *st = model->chip;
	const struct st_registers *reg = &st->reg;

	seq_buf_printf(out, "display_on %d\nasleep %d\ninverted %d\nidle %d\npartial %d\n",
		       reg->display_on, !reg->awake, reg->inverted, reg->idle, reg->partial);
	seq_buf_printf(out, "madctl %u\ncolmod %u\nramctrl %u\nlcmctrl %u\n", reg->madctl,
		       reg->colmod, reg->ramctrl.source << BITS_PER_BYTE | reg->ramctrl.format,
		       reg->lcmctrl);
	show_span(out, "x", reg->caset);
	show_span(out, "y", reg->raset);
	show_span(out, "partial", reg->ptlar);
	seq_buf_printf(out, "scrolling %d\nscroll_top %u\nscroll_height %u\nscroll_start %u\n",
		       reg->scrolling, be16_to_cpu(reg->vscrdef.top),
		       be16_to_cpu(reg->vscrdef.height), be16_to_cpu(reg->vscsad));
	seq_buf_printf(out, "te_on %d\nte_mode %d\nte_line %u\nte_period_ns %u\n", reg->te_on,
		       !!(reg->teon & TEON_WITH_LINES), be16_to_cpu(reg->ste),
		       st_te_period_ns(model));
	seq_buf_printf(out, "two_lanes %d\nrgbctrl %u\nrgb_vbp %u\nrgb_hbp %u\nrgb_clock_hz %u\n",
		       !!(reg->spi2en & SPI2EN_TWO_LANES), reg->rgbctrl.mode, reg->rgbctrl.vbp,
		       reg->rgbctrl.hbp, model->rgb ? model->rgb->clock_hz : 0);
	seq_buf_printf(out, "frctrl2 %u\nvcoms %u\ntuning %u\n", reg->frctrl2, reg->tuning.vcoms,
		       jhash(&reg->tuning, sizeof(reg->tuning), 0));
	seq_buf_printf(out, "gamset %u\ndigital_gamma %d\n", reg->gamset,
		       !!(reg->dgmen & DGMEN_ON));
	show_gamma_table(out, "positive", reg->gamma.positive);
	show_gamma_table(out, "negative", reg->gamma.negative);
}
