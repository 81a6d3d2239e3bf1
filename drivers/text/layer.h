/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LCDKIT_TEXT_LAYER_H
#define LCDKIT_TEXT_LAYER_H

#include <linux/kref.h>
#include <linux/miscdevice.h>

#include "escape.h"
#include "update.h"

/* A module's text layer. It lives until its last file is closed. */
struct lcdkit_text {
	struct kref ref;
	struct lcdkit_layer layer;
	struct miscdevice misc;
	int index;
	struct delayed_work flash_end;
	bool raw;

	struct mutex lock;		/* taken before the device's; for these: */
	struct lcdkit_device *device;	/* NULL once unbound */
	struct lcdkit_page page;
	bool flashing;

	/* Not that lock: open() runs under one that all misc devices share. */
	spinlock_t leftover_lock;
	struct lcdkit_parser leftover;	/* from the last close, for the next open */
	pid_t leftover_session;

	/* Under the device's lock, but for the renderer's picture */
	struct lcdkit_renderer renderer;
	struct lcdkit_text_shadow shadow;
};

extern const struct attribute_group lcdkit_text_files;

void lcdkit_text_put(struct lcdkit_text *text);
void lcdkit_text_commit(struct lcdkit_text *text);
int devm_lcdkit_text_register(struct lcdkit_text *text);

#ifdef LCDKIT_GRAPHICS
int devm_lcdkit_text_add_framebuffer(struct lcdkit_text *text);
#else
static inline int devm_lcdkit_text_add_framebuffer(struct lcdkit_text *text)
{
	return dev_err_probe(text->device->dev, -EINVAL,
			     "lcdkit,framebuffer is set, need a kernel with DRM\n");
}
#endif

#endif
