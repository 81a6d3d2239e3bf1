// SPDX-License-Identifier: GPL-2.0
/* Values from the devicetree, refused with a line that says what they may be */

#include <linux/device.h>
#include <linux/string.h>

#include <lcdkit/property.h>

/**
 * lcdkit_property_step() - Read a number that has a few evenly spaced values
 * @dev: The device being probed
 * @name: The property
 * @min: Its lowest value
 * @max: Its highest
 * @step: The distance between two
 * @allowed: The same in words
 * @value: Holds the default, which must be allowed too, and gets the result
 *
 * Return: 0, or -EINVAL after one line in the log.
 */
int lcdkit_property_step(struct device *dev, const char *name, u32 min, u32 max, u32 step,
			 const char *allowed, u32 *value)
{
	if (device_property_present(dev, name) &&
	    (device_property_count_u8(dev, name) != sizeof(u32) ||
	     device_property_read_u32(dev, name, value)))
		return dev_err_probe(dev, -EINVAL, "%s is not one number, need %s\n", name,
				     allowed);

	if (*value < min || *value > max || (*value - min) % step)
		return dev_err_probe(dev, -EINVAL, "%s is %u, need %s\n", name, *value, allowed);
	return 0;
}
EXPORT_SYMBOL_GPL(lcdkit_property_step);

/**
 * lcdkit_property_range() - Read a number that has limits
 * @dev: The device being probed
 * @name: The property
 * @min: Its lowest value
 * @max: Its highest
 * @value: Holds the default, which must be in range too, and gets the result
 *
 * Return: 0, or -EINVAL after one line in the log.
 */
int lcdkit_property_range(struct device *dev, const char *name, u32 min, u32 max, u32 *value)
{
	char allowed[sizeof("4294967295 to 4294967295")];

	if (min == max)
		snprintf(allowed, sizeof(allowed), "%u", min);
	else
		snprintf(allowed, sizeof(allowed), "%u to %u", min, max);
	return lcdkit_property_step(dev, name, min, max, 1, allowed, value);
}
EXPORT_SYMBOL_GPL(lcdkit_property_range);

/**
 * lcdkit_property_word() - Read a string that is one of a few
 * @dev: The device being probed
 * @name: The property
 * @words: What it may be
 * @count: Their number
 * @index: Holds the default, and gets the word's place
 *
 * Return: 0, or -EINVAL after one line in the log.
 */
int lcdkit_property_word(struct device *dev, const char *name, const char * const *words,
			 u32 count, u32 *index)
{
	const char *word = "";
	char allowed[80];
	int found, len = 0;
	u32 i;

	if (!device_property_present(dev, name))
		return 0;

	device_property_read_string(dev, name, &word);
	found = match_string(words, count, word);
	if (found >= 0 && device_property_string_array_count(dev, name) == 1) {
		*index = found;
		return 0;
	}

	for (i = 0; i < count; i++)
		len += scnprintf(allowed + len, sizeof(allowed) - len, "%s\"%s\"",
				 !i ? "" : i + 1 < count ? ", " : " or ", words[i]);
	return dev_err_probe(dev, -EINVAL, "%s is \"%*pE\", need %s\n", name, (int)strlen(word),
			     word, allowed);
}
EXPORT_SYMBOL_GPL(lcdkit_property_word);

/**
 * lcdkit_property_refuse_any() - See that properties which would do nothing are absent
 * @dev: The device being probed
 * @where: When that is so, as the end of a sentence
 * @names: The properties, up to a NULL
 *
 * Return: 0, or -EINVAL after one line in the log.
 */
int lcdkit_property_refuse_any(struct device *dev, const char *where, const char * const *names)
{
	for (; *names; names++)
		if (device_property_present(dev, *names))
			return dev_err_probe(dev, -EINVAL, "%s is set, need none %s\n", *names,
					     where);
	return 0;
}
EXPORT_SYMBOL_GPL(lcdkit_property_refuse_any);
