// SPDX-License-Identifier: GPL-2.0
/* The kernel's fbdev emulation, mended where a write would show nothing */

#include <linux/console.h>
#include <linux/delay.h>
#include <linux/file.h>
#include <linux/pagemap.h>

#include <drm/drm_client.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>

#include <lcdkit/compat.h>

#include "display.h"

/* Stores through mmap are gathered for this long; mainline takes 50 ms. */
#define LCDKIT_MMAP_DELAY_MS	10

#define LCDKIT_CONSOLE_POLL_US	500
#define LCDKIT_CONSOLE_POLLS	40

/*
 * Whole rows: the helper makes an empty rectangle of a range that lies within
 * one row and reaches its end. The shadow finds the pixels that changed.
 */
static void lcdkit_fbdev_damage(struct fb_info *info, unsigned long offset, size_t len)
{
	u32 y1 = offset / info->fix.line_length;
	u32 y2 = min_t(u32, DIV_ROUND_UP(offset + len, info->fix.line_length),
		       info->var.yres_virtual);

	if (y1 < y2)
		drm_fb_helper_damage_area(info, 0, y1, info->var.xres_virtual, y2 - y1);
}

static ssize_t lcdkit_fbdev_write(struct fb_info *info, const char __user *buf, size_t count,
				  loff_t *pos)
{
	unsigned long offset = *pos;
	ssize_t written = fb_sys_write(info, buf, count, pos);

	if (written > 0)
		lcdkit_fbdev_damage(info, offset, written);
	return written;
}

static void lcdkit_fbdev_deferred_io(struct fb_info *info, struct list_head *pages)
{
	unsigned long first = ULONG_MAX, last = 0;
	struct fb_deferred_io_pageref *page;

	list_for_each_entry(page, pages, list) {
		first = min(first, page->offset);
		last = max(last, page->offset);
	}
	if (first <= last)
		lcdkit_fbdev_damage(info, first, last + PAGE_SIZE - first);
}

/*
 * On Linux 6.12 a fault in a mapping of /dev/fbN takes a shmem page for that node's own, and
 * nothing gives it back. Freeing the buffer would then wait for the page for ever.
 */
static void lcdkit_fbdev_destroy(struct fb_info *info)
{
	struct drm_fb_helper *helper = info->par;
	struct drm_gem_object *buffer = helper->fb->obj[0];
	struct file *shmem = get_file(buffer->filp);
	pgoff_t index, pages = buffer->size >> PAGE_SHIFT;
	struct folio *folio;

	to_lcdkit_display(helper->dev)->fb_destroy(info);

	for (index = 0; index < pages; index++) {
		folio = filemap_get_folio(shmem->f_mapping, index);
		if (IS_ERR_OR_NULL(folio))
			continue;
		folio_lock(folio);
		/* Unless it was swapped out meanwhile */
		if (xa_load(&shmem->f_mapping->i_pages, index) == folio)
			folio->mapping = shmem->f_mapping;
		folio_unlock(folio);
		folio_put(folio);
	}
	fput(shmem);
}

/*
 * Put fbdev's framebuffer on the plane, unless a program is DRM master. The
 * kernel does that only for the console, and when the last DRM file is closed.
 */
void lcdkit_fbdev_reclaim(struct lcdkit_display *display, const struct drm_framebuffer *fb)
{
	struct drm_fb_helper *helper = display->drm.fb_helper;
	int idx;

	if (READ_ONCE(display->scanout) == fb || !drm_dev_enter(&display->drm, &idx))
		return;
	if (helper && helper->fb == fb)
		drm_client_modeset_commit(&helper->client);
	drm_dev_exit(idx);
}

/*
 * The console scrolls by redrawing, and reports each few characters. Half of that
 * does not look like scrolling, so let it finish: this puts @clip back, to come
 * again with what follows. Polling, since taking the console's lock could deadlock.
 */
bool lcdkit_fbdev_postpone(struct lcdkit_display *display, const struct drm_framebuffer *fb,
			   const struct drm_clip_rect *clip)
{
	struct drm_fb_helper *helper = display->drm.fb_helper;
	unsigned int polls = 0;

	if (!helper || helper->fb != fb)
		return false;

	/* Once at most, so that a console which never rests is still shown. */
	display->postponed = !display->postponed && is_console_locked();
	if (!display->postponed)
		return false;

	while (is_console_locked() && polls++ < LCDKIT_CONSOLE_POLLS)
		usleep_range(LCDKIT_CONSOLE_POLL_US, 2 * LCDKIT_CONSOLE_POLL_US);
	drm_fb_helper_damage_area(lcdkit_fb_helper_info(helper), clip->x1, clip->y1,
				  clip->x2 - clip->x1, clip->y2 - clip->y1);
	return true;
}

/* Sets @node to N of /dev/fbN, unless emulation is switched off. */
int lcdkit_fbdev_init(struct lcdkit_display *display, int *node)
{
	struct drm_device *drm = &display->drm;
	struct fb_info *info;
	int err;

	drm_client_setup_with_color_mode(drm, display->fbdev_depth);
	info = drm->fb_helper ? lcdkit_fb_helper_info(drm->fb_helper) : NULL;
	if (!info)
		return 0;

	lock_fb_info(info);
	display->fb_ops = *info->fbops;
	display->fb_ops.fb_write = lcdkit_fbdev_write;
	display->fb_destroy = display->fb_ops.fb_destroy;
	display->fb_ops.fb_destroy = lcdkit_fbdev_destroy;
	/* write() takes no lock, so the copy must be whole before it is found. */
	smp_store_release(&info->fbops, &display->fb_ops);
	err = lcdkit_fb_unshare_deferred_io(drm, info);
	if (!err) {
		info->fbdefio->deferred_io = lcdkit_fbdev_deferred_io;
		info->fbdefio->delay = msecs_to_jiffies(LCDKIT_MMAP_DELAY_MS);
	}
	unlock_fb_info(info);
	if (err)
		return err;

	lcdkit_fbdev_reclaim(display, drm->fb_helper->fb);
	*node = info->node;
	return 0;
}
