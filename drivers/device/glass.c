// SPDX-License-Identifier: GPL-2.0
/* What the devicetree says of a module's glass */

#include <lcdkit/property.h>

#include "internal.h"

static int lcdkit_glass_read_size(struct lcdkit_panel *panel, struct device *dev)
{
	const struct lcdkit_picture_ops *ram = panel->controller->picture;

	if (!ram)
		return lcdkit_property_refuse(dev, "on a character display", "width", "height",
					      "x-offset", "y-offset");

	panel->width = ram->width;
	panel->height = ram->height;
	return lcdkit_property_range(dev, "width", 1, ram->ram_width, &panel->width) ?:
	       lcdkit_property_range(dev, "height", 1, ram->ram_height, &panel->height) ?:
	       lcdkit_property_range(dev, "x-offset", 0,
				     ram->has_offsets ? ram->ram_width - panel->width : 0,
				     &panel->x_offset) ?:
	       lcdkit_property_range(dev, "y-offset", 0,
				     ram->has_offsets ? ram->ram_height - panel->height : 0,
				     &panel->y_offset);
}

int lcdkit_glass_read(struct lcdkit_panel *panel, struct device *dev)
{
	const struct lcdkit_controller *controller = panel->controller;

	panel->settings = devm_kmemdup(dev, controller->defaults, controller->settings_size,
				       GFP_KERNEL);
	if (!panel->settings)
		return -ENOMEM;

	panel->packing = controller->packing;
	panel->invert = device_property_read_bool(dev, "lcdkit,invert");
	panel->mirror_x = device_property_read_bool(dev, "lcdkit,mirror-x");
	panel->mirror_y = device_property_read_bool(dev, "lcdkit,mirror-y");

	return lcdkit_glass_read_size(panel, dev) ?:
	       lcdkit_property_step(dev, "rotation", 0, 270, 90, "0, 90, 180 or 270",
				    &panel->rotation) ?:
	       controller->configure(panel, dev) ?: lcdkit_controls_read(panel, dev);
}
