/* SPDX-License-Identifier: GPL-2.0 */
/* Properties, refused with one line that says what they may be */
#ifndef LCDKIT_PROPERTY_H
#define LCDKIT_PROPERTY_H

#include <linux/property.h>

int lcdkit_property_range(struct device *dev, const char *name, u32 min, u32 max, u32 *value);
int lcdkit_property_step(struct device *dev, const char *name, u32 min, u32 max, u32 step,
			 const char *allowed, u32 *value);
int lcdkit_property_word(struct device *dev, const char *name, const char * const *words,
			 u32 count, u32 *index);
int lcdkit_property_refuse_any(struct device *dev, const char *where, const char * const *names);

#define lcdkit_property_refuse(dev, where, ...) \
	lcdkit_property_refuse_any(dev, where, (const char * const[]){ __VA_ARGS__, NULL })

#endif
