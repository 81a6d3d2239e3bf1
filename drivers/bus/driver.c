// SPDX-License-Identifier: GPL-2.0
/* One driver for nodes under an SPI controller and anywhere else */

#include <linux/export.h>

#include "internal.h"

static struct lcdkit_driver *lcdkit_driver_of(struct device *dev)
{
	if (lcdkit_dev_is_spi(dev))
		return container_of(dev->driver, struct lcdkit_driver, spi.driver);
	return container_of(dev->driver, struct lcdkit_driver, platform.driver);
}

static int lcdkit_platform_probe(struct platform_device *pdev)
{
	return lcdkit_driver_of(&pdev->dev)->probe(&pdev->dev);
}

static void lcdkit_platform_shutdown(struct platform_device *pdev)
{
	lcdkit_driver_of(&pdev->dev)->shutdown(&pdev->dev);
}

static int lcdkit_spi_probe(struct spi_device *spi)
{
	return lcdkit_driver_of(&spi->dev)->probe(&spi->dev);
}

static void lcdkit_spi_shutdown(struct spi_device *spi)
{
	lcdkit_driver_of(&spi->dev)->shutdown(&spi->dev);
}

/**
 * lcdkit_driver_prepare() - Fill in a driver's platform and SPI halves
 * @driver: The driver
 */
void lcdkit_driver_prepare(struct lcdkit_driver *driver)
{
	const struct device_driver common = {
		.name = driver->name,
		.of_match_table = driver->of_ids,
		.pm = driver->pm,
	};

	driver->platform.driver = common;
	driver->platform.probe = lcdkit_platform_probe;
	driver->platform.shutdown = lcdkit_platform_shutdown;

	driver->spi.driver = common;
	driver->spi.id_table = driver->spi_ids;
	driver->spi.probe = lcdkit_spi_probe;
	driver->spi.shutdown = lcdkit_spi_shutdown;
}
EXPORT_SYMBOL_GPL(lcdkit_driver_prepare);
