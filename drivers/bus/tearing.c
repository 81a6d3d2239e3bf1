// SPDX-License-Identifier: GPL-2.0
/* The TE line, by which a controller says that it is between two frames */

#include <linux/completion.h>
#include <linux/interrupt.h>

#include "internal.h"

/* Two frames at the ST7789V2's lowest rate */
#define LCDKIT_TEARING_TIMEOUT_MS	52
/* For an edge that was latched while the interrupt was off to be delivered */
#define LCDKIT_STALE_EDGE_US		50

struct lcdkit_tearing {
	struct completion edge;
	int irq;
	bool warned;
};

static irqreturn_t lcdkit_tearing_edge(int irq, void *context)
{
	struct lcdkit_tearing *tearing = context;

	complete(&tearing->edge);
	return IRQ_HANDLED;
}

/**
 * devm_lcdkit_tearing_get() - Claim a device's te-gpios
 * @dev: The device being probed
 *
 * Return: The line, NULL if there is none, or an error pointer after one line in the log.
 */
struct lcdkit_tearing *devm_lcdkit_tearing_get(struct device *dev)
{
	struct gpio_desc *line = lcdkit_line_get(dev, "te", false, GPIOD_IN);
	struct lcdkit_tearing *tearing;
	unsigned long trigger;
	int err;

	if (IS_ERR_OR_NULL(line))
		return ERR_CAST(line);

	tearing = devm_kzalloc(dev, sizeof(*tearing), GFP_KERNEL);
	if (!tearing)
		return ERR_PTR(-ENOMEM);

	init_completion(&tearing->edge);
	tearing->irq = gpiod_to_irq(line);
	trigger = gpiod_is_active_low(line) ? IRQF_TRIGGER_FALLING : IRQF_TRIGGER_RISING;
	err = tearing->irq;
	if (err >= 0)
		err = devm_request_any_context_irq(dev, tearing->irq, lcdkit_tearing_edge,
						   trigger | IRQF_NO_AUTOEN, dev_name(dev),
						   tearing);
	if (err < 0)
		return ERR_PTR(dev_err_probe(dev, err,
					     "te-gpios must be a line with an interrupt\n"));
	return tearing;
}
EXPORT_SYMBOL_GPL(devm_lcdkit_tearing_get);

/**
 * lcdkit_await_tearing() - Wait until the controller has finished showing a frame
 * @seq: Sequence to continue
 * @tearing: Its TE line
 *
 * The interrupt is on only meanwhile, so that an idle display wakes nobody.
 */
void lcdkit_await_tearing(struct lcdkit_seq *seq, struct lcdkit_tearing *tearing)
{
	bool came;

	enable_irq(tearing->irq);
	lcdkit_wait_us(seq, LCDKIT_STALE_EDGE_US);
	reinit_completion(&tearing->edge);
	came = wait_for_completion_timeout(&tearing->edge,
					   msecs_to_jiffies(LCDKIT_TEARING_TIMEOUT_MS) + 1);
	disable_irq(tearing->irq);

	if (!came && !tearing->warned)
		dev_warn(seq->bus->dev, "te-gpios gives no pulses, so each update waits %u ms\n",
			 LCDKIT_TEARING_TIMEOUT_MS);
	tearing->warned |= !came;
}
EXPORT_SYMBOL_GPL(lcdkit_await_tearing);
