// SPDX-License-Identifier: GPL-2.0
/* A module's supply, bus and backlight, brought up and down in order */

#include <linux/backlight.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "internal.h"

/*
 * The backlight class counts the framebuffers that are unblanked, all of them,
 * and darkens every backlight when that falls to zero. Counting as one more
 * keeps the blanking of some other display away from ours.
 */
static void lcdkit_backlight_count(struct backlight_device *backlight, int users)
{
	mutex_lock(&backlight->ops_lock);
	backlight->use_count += users;
	mutex_unlock(&backlight->ops_lock);
}

static void lcdkit_backlight_release(void *backlight)
{
	lcdkit_backlight_count(backlight, -1);
}

static int lcdkit_device_get_backlight(struct lcdkit_device *device)
{
	struct backlight_device *backlight = devm_of_find_backlight(device->dev);

	if (IS_ERR(backlight))
		return dev_err_probe(device->dev, PTR_ERR(backlight),
				     "backlight must be a backlight device whose driver is loaded\n");
	if (!backlight)
		return 0;

	/* The firmware or a pull-up may have lit it, over RAM that holds junk. */
	device->backlight = backlight;
	lcdkit_light(device, false);

	lcdkit_backlight_count(backlight, 1);
	return devm_add_action_or_reset(device->dev, lcdkit_backlight_release, backlight);
}

/*
 * The lines are let go only if the supply really went off. One that is shared
 * or fixed keeps the module alive, and then its strobes must stay inactive.
 */
void lcdkit_power_off(struct lcdkit_device *device)
{
	if (!device->powered)
		return;

	device->powered = false;
	regulator_disable(device->supply);
	if (device->bus && !regulator_is_enabled(device->supply))
		lcdkit_bus_float(device->bus);
}

static void lcdkit_device_release(void *device)
{
	lcdkit_power_off(device);
}

static int lcdkit_device_get_supply(struct lcdkit_device *device)
{
	struct device *dev = device->dev;

	/* Asking for an absent supply would log a line about a dummy. */
	if (!device_property_present(dev, "power-supply"))
		return 0;

	device->supply = devm_regulator_get(dev, "power");
	if (IS_ERR(device->supply))
		return dev_err_probe(dev, PTR_ERR(device->supply),
				     "power-supply must be a regulator whose driver is loaded\n");
	return 0;
}

/* Power a module and claim its lines. */
int devm_lcdkit_power_on(struct lcdkit_device *device)
{
	struct device *dev = device->dev;
	struct lcdkit_bus *bus;
	int err;

	err = lcdkit_expander_check(dev) ?: lcdkit_device_get_backlight(device) ?:
	      lcdkit_device_get_supply(device);
	if (err)
		return err;

	/* Power first: a line driven high would feed the module through its input. */
	if (device->supply) {
		err = regulator_enable(device->supply);
		if (err)
			return dev_err_probe(dev, err, "power-supply does not switch on\n");
		device->powered = true;
	}

	bus = devm_lcdkit_bus_get(dev, &device->panel.controller->bus);
	if (IS_ERR(bus)) {
		lcdkit_power_off(device);
		return PTR_ERR(bus);
	}

	bus->delay_percent = device->delay_percent;
	device->bus = bus;
	return devm_add_action_or_reset(dev, lcdkit_device_release, device);
}

/* Switch the backlight, if there is one, keeping its brightness. */
void lcdkit_light(struct lcdkit_device *device, bool on)
{
	int err = on ? backlight_enable(device->backlight) : backlight_disable(device->backlight);

	device->lit = on;
	if (err)
		dev_err_ratelimited(device->dev, "the backlight does not switch %s: %pe\n",
				    on ? "on" : "off", ERR_PTR(err));
}

/* For a reset or a suspend. A light that the user switched off is left so, and so stays off. */
void lcdkit_dim_for_now(struct lcdkit_device *device)
{
	if (device->backlight && !device->backlight->props.power)
		lcdkit_light(device, false);
}
