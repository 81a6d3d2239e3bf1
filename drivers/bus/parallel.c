// SPDX-License-Identifier: GPL-2.0
/* Claims the lines of an 8080 or 6800 bus */

#include "parallel.h"

/* An estimate of what writing one line costs a Pi, directly and over I2C */
#define LCDKIT_LINE_NS		150
#define LCDKIT_SLEEPING_LINE_NS	(50 * NSEC_PER_USEC)

/* Which of the controller's buses the devicetree describes */
static const struct lcdkit_parallel_timing *
lcdkit_parallel_choose(struct device *dev, const struct lcdkit_bus_spec *spec, bool *is_8080)
{
	bool has_wr = gpiod_count(dev, "wr") > 0, has_enable = gpiod_count(dev, "enable") > 0;
	const struct lcdkit_parallel_timing *timing = has_wr ? spec->i8080 : spec->m6800;

	*is_8080 = has_wr;
	if (timing && has_wr != has_enable)
		return timing;

	dev_err_probe(dev, -EINVAL, "the %s needs %s%s%s as its only strobe%s\n", spec->name,
		      spec->i8080 ? "wr-gpios" : "", spec->i8080 && spec->m6800 ? " or " : "",
		      spec->m6800 ? "enable-gpios" : "",
		      spec->spi ? ", or a node under an SPI controller" : "");
	return NULL;
}

static int lcdkit_parallel_check_width(struct device *dev, const struct lcdkit_bus_spec *spec,
				       int width)
{
	if (width == BITS_PER_BYTE || (spec->nibbles && width == LCDKIT_NIBBLE_BITS) ||
	    (spec->wide && (width == 9 || width == 16 || width == LCDKIT_MAX_DATA_LINES)))
		return 0;
	return dev_err_probe(dev, -EINVAL, "data-gpios has %d lines, need %s8%s\n", width,
			     spec->nibbles ? "4 or " : "", spec->wide ? ", 9, 16 or 18" : "");
}

static int lcdkit_parallel_check_controls(struct lcdkit_parallel *par, struct device *dev,
					  const struct lcdkit_bus_spec *spec)
{
	const char *strobe = par->is_8080 ? "wr" : "enable", *read = par->is_8080 ? "rd" : "rw";

	par->bus.chips = gpiod_count(dev, strobe);
	if (par->bus.chips > (spec->pairs ? LCDKIT_MAX_CHIPS : 1))
		return dev_err_probe(dev, -EINVAL, "%s-gpios has %u lines, need 1%s\n", strobe,
				     par->bus.chips, spec->pairs ? " or 2" : "");
	if (lcdkit_may_read(dev) && gpiod_count(dev, read) <= 0)
		return dev_err_probe(dev, -EINVAL,
				     "%s-gpios is missing, need one GPIO line with lcdkit,readback\n",
				     read);
	return par->is_8080 ? lcdkit_line_refuse(dev, "rw", "on an 8080 bus") :
			      lcdkit_line_refuse(dev, "rd", "on a 6800 bus");
}

static void lcdkit_parallel_keep(struct lcdkit_parallel *par, unsigned int place,
				 struct gpio_desc *line)
{
	par->lines[place] = line;
	par->wired |= BIT(place);
	par->sleeps |= gpiod_cansleep(line);
	lcdkit_line_settle(line, par->idle_ns);
}

static int lcdkit_parallel_claim_one(struct lcdkit_parallel *par, struct device *dev,
				     const char *name, unsigned int place, bool required)
{
	struct gpio_desc *line = lcdkit_line_get(dev, name, required, GPIOD_OUT_LOW);

	if (!IS_ERR_OR_NULL(line))
		lcdkit_parallel_keep(par, place, line);
	return PTR_ERR_OR_ZERO(line);
}

static int lcdkit_parallel_claim_row(struct lcdkit_parallel *par, struct device *dev,
				     const char *name, unsigned int first, unsigned int count)
{
	struct gpio_desc *line;
	unsigned int i;

	for (i = 0; i < count; i++) {
		line = devm_gpiod_get_index(dev, name, i, GPIOD_OUT_LOW);
		if (IS_ERR(line))
			return dev_err_probe(dev, PTR_ERR(line),
					     "%s-gpios entry %u must be a free GPIO line\n",
					     name, i);
		lcdkit_parallel_keep(par, first + i, line);
	}
	return 0;
}

/*
 * Until it is claimed a line follows its pull resistor, so the module may be
 * selected and driving the data lines. Deselect it before driving those.
 */
static int lcdkit_parallel_claim(struct lcdkit_parallel *par, struct device *dev,
				 const struct lcdkit_bus_spec *spec)
{
	int err;

	err = lcdkit_parallel_claim_one(par, dev, "cs", LINE_CS, false) ?:
	      lcdkit_parallel_claim_row(par, dev, par->is_8080 ? "wr" : "enable", LINE_STROBE,
					par->bus.chips) ?:
	      lcdkit_parallel_claim_one(par, dev, par->is_8080 ? "rd" : "rw", LINE_READ, false) ?:
	      lcdkit_parallel_claim_one(par, dev, spec->dc_name, LINE_DC, true) ?:
	      lcdkit_parallel_claim_row(par, dev, "data", 0, par->bus.width);
	if (err)
		return err;

	par->has_array_call = lcdkit_line_has_array_call(par->lines[0]);
	par->write_ns = lcdkit_line_least_write_ns(par->lines[LINE_STROBE]);
	/* Taking the strobe over may have latched a byte. */
	par->ready = ktime_add_ns(ktime_get(), spec->busy_ns);
	return 0;
}

struct lcdkit_bus *lcdkit_parallel_create(struct device *dev, const struct lcdkit_bus_spec *spec)
{
	struct lcdkit_parallel *par = devm_kzalloc(dev, sizeof(*par), GFP_KERNEL);
	int width = max(gpiod_count(dev, "data"), 0);
	const struct lcdkit_parallel_timing *timing;
	u32 line_ns, word_ns;
	int err;

	if (!par)
		return ERR_PTR(-ENOMEM);

	timing = lcdkit_parallel_choose(dev, spec, &par->is_8080);
	if (!timing)
		return ERR_PTR(-EINVAL);

	/* The data changes before the strobe starts, so the pulse is its setup time. */
	par->timing = timing;
	par->active_ns = max(timing->active_ns, timing->data_setup_ns);
	par->idle_ns = max3(timing->idle_ns, timing->hold_ns,
			    timing->cycle_ns - min(timing->cycle_ns, par->active_ns));
	par->bus.width = width;

	err = lcdkit_parallel_check_width(dev, spec, width) ?:
	      lcdkit_parallel_check_controls(par, dev, spec) ?:
	      lcdkit_parallel_claim(par, dev, spec);
	if (err)
		return ERR_PTR(err);

	/* A word changes the strobe twice and, on average, half of the data lines. */
	line_ns = par->sleeps ? LCDKIT_SLEEPING_LINE_NS : LCDKIT_LINE_NS;
	word_ns = par->active_ns + par->idle_ns + (2 + width / 2) * line_ns;
	par->bus.byte_ns = DIV_ROUND_UP(BITS_PER_BYTE, width) * word_ns + spec->busy_ns;
	par->bus.ops = &lcdkit_parallel_ops;
	par->bus.description = devm_kasprintf(dev, GFP_KERNEL, "%d-bit %s", width,
					      par->is_8080 ? "8080" : "6800");
	return &par->bus;
}
