// SPDX-License-Identifier: GPL-2.0
/* Finds the bus that a panel is wired to */

#include <linux/module.h>
#include <linux/property.h>

#include "internal.h"

#define LCDKIT_DESCRIPTION_BYTES	256

/* Adds the pins as the devicetree numbers them: a wrong one is the usual fault. */
static const char *lcdkit_bus_describe(struct lcdkit_bus *bus)
{
	static const char * const names[] = {
		"data", "dc", "rs", "cs", "wr", "rd", "enable", "rw", "reset", "te",
	};
	char text[LCDKIT_DESCRIPTION_BYTES], property[sizeof("enable-gpios")];
	struct fwnode_reference_args pin;
	unsigned int i, n;
	int len;

	len = scnprintf(text, sizeof(text), "%s, %s", bus->description,
			bus->readable ? "read-back" : "write-only");
	for (i = 0; i < ARRAY_SIZE(names); i++) {
		scnprintf(property, sizeof(property), "%s-gpios", names[i]);
		for (n = 0; !fwnode_property_get_reference_args(dev_fwnode(bus->dev), property,
								"#gpio-cells", 0, n, &pin); n++) {
			fwnode_handle_put(pin.fwnode);
			len += scnprintf(text + len, sizeof(text) - len, "%s%s %llu",
					 n ? "" : ", ", n ? "" : names[i], pin.args[0]);
		}
	}
	return devm_kstrdup(bus->dev, text, GFP_KERNEL);
}

/**
 * devm_lcdkit_bus_get() - Claim the bus that a device's node describes
 * @dev: An SPI device for a serial bus, any other for a parallel one
 * @spec: The buses that the controller has
 *
 * The controller is left deselected and, if it has a reset line, in reset.
 *
 * Return: The bus, or an error pointer after one line in the log.
 */
struct lcdkit_bus *devm_lcdkit_bus_get(struct device *dev, const struct lcdkit_bus_spec *spec)
{
	struct lcdkit_bus *bus;

	if (lcdkit_dev_is_spi(dev))
		bus = lcdkit_spi_create(to_spi_device(dev), spec);
	else
		bus = lcdkit_parallel_create(dev, spec);
	if (IS_ERR(bus))
		return bus;

	bus->dev = dev;
	bus->spec = spec;
	bus->readable = lcdkit_may_read(dev);
	bus->delay_percent = 100;
	if (bus->description)
		bus->description = lcdkit_bus_describe(bus);
	bus->bounce = devm_kmalloc(dev, LCDKIT_BOUNCE_BYTES, GFP_KERNEL);
	if (!bus->description || !bus->bounce)
		return ERR_PTR(-ENOMEM);

	/* Last, because a failure must not leave a T6963C in reset with DC on its glass. */
	bus->reset = lcdkit_line_get(dev, "reset", false, GPIOD_OUT_HIGH);
	if (IS_ERR(bus->reset))
		return ERR_CAST(bus->reset);
	if (bus->reset && !gpiod_is_active_low(bus->reset))
		dev_warn(dev, "reset-gpios is not GPIO_ACTIVE_LOW: without an inverter the panel stays in reset\n");

	return bus;
}
EXPORT_SYMBOL_GPL(devm_lcdkit_bus_get);

/**
 * lcdkit_bus_float() - Stop driving a module that has lost its power
 * @bus: The bus, which takes no more writes
 */
void lcdkit_bus_float(struct lcdkit_bus *bus)
{
	if (bus->ops->float_lines)
		bus->ops->float_lines(bus);
	lcdkit_line_float(bus->reset);
}
EXPORT_SYMBOL_GPL(lcdkit_bus_float);

MODULE_DESCRIPTION("lcdkit: SPI and GPIO-parallel buses");
MODULE_LICENSE("GPL");
