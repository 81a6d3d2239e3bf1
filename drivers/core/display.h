/* SPDX-License-Identifier: GPL-2.0 */
#ifndef LCDKIT_CORE_DISPLAY_H
#define LCDKIT_CORE_DISPLAY_H

#include <linux/fb.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include <lcdkit/display.h>

/* A canvas as a DRM device. It lives until its last file is closed. */
struct lcdkit_display {
	struct drm_device drm;
	struct lcdkit_layer layer;
	struct lcdkit_device *device;	/* these two only inside drm_dev_enter() */
	struct lcdkit_canvas *canvas;
	u32 fbdev_depth;
	bool dither;

	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	const struct drm_framebuffer *scanout;	/* only ever compared */

	struct fb_ops fb_ops;
	void (*fb_destroy)(struct fb_info *info);
	bool postponed;		/* the last damage from fbdev was put back */
};

static inline struct lcdkit_display *to_lcdkit_display(struct drm_device *drm)
{
	return container_of(drm, struct lcdkit_display, drm);
}

int lcdkit_mode_read_mm(struct drm_display_mode *mode, const struct lcdkit_device *device);

int lcdkit_kms_init(struct lcdkit_display *display);
int lcdkit_kms_redraw(struct lcdkit_display *display);

#ifdef CONFIG_DRM_FBDEV_EMULATION
int lcdkit_fbdev_init(struct lcdkit_display *display, int *node);
void lcdkit_fbdev_reclaim(struct lcdkit_display *display, const struct drm_framebuffer *fb);
bool lcdkit_fbdev_postpone(struct lcdkit_display *display, const struct drm_framebuffer *fb,
			   const struct drm_clip_rect *clip);
#else
static inline int lcdkit_fbdev_init(struct lcdkit_display *display, int *node)
{
	return 0;
}

static inline void lcdkit_fbdev_reclaim(struct lcdkit_display *display,
					const struct drm_framebuffer *fb)
{
}

static inline bool lcdkit_fbdev_postpone(struct lcdkit_display *display,
					 const struct drm_framebuffer *fb,
					 const struct drm_clip_rect *clip)
{
	return false;
}
#endif

#endif
