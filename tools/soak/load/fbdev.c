// SPDX-License-Identifier: GPL-2.0
/* /dev/fbN: write(), mmap() and blanking */

#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "load.h"

#define MOST_TURNS	16
#define MOST_BYTES	128
/* Most of these come while a DRM client has the panel, and make no frame. */
#define GAP_US(panel)	(2 * (panel)->gap_us + calm_us / 8)

/* @size is the bytes that are on the glass. */
static int open_fb(const struct panel *panel, size_t *size)
{
	int fb = open_node(panel, "graphics", "fb", O_RDWR);
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;

	if (fb < 0)
		return -1;
	if (ioctl(fb, FBIOGET_FSCREENINFO, &fix) || ioctl(fb, FBIOGET_VSCREENINFO, &var)) {
		close(fb);
		return -1;
	}
	*size = fix.line_length * var.yres;
	return fb;
}

void load_write(struct panel *panel)
{
	unsigned char bytes[MOST_BYTES];
	size_t size, len;
	int fb = open_fb(panel, &size);

	if (fb < 0)
		return;

	for (int turns = below(MOST_TURNS); turns >= 0 && running(); turns--) {
		len = 1 + below(sizeof(bytes));
		scribble(bytes, len);
		if (!tally(panel, WRITES, pwrite(fb, bytes, len, below(size - len)) > 0))
			break;
		nap(GAP_US(panel));
		meter_read(panel);
	}
	close(fb);
}

/* Nothing tells a mapping of an unbind, so the stores go on after one. */
void load_mmap(struct panel *panel)
{
	unsigned char *pixels;
	size_t size, len;
	int fb = open_fb(panel, &size);

	if (fb < 0)
		return;
	pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	close(fb);
	if (pixels == MAP_FAILED)
		return;

	for (int turns = below(MOST_TURNS); turns >= 0 && running(); turns--) {
		len = 1 + below(MOST_BYTES);
		scribble(pixels + below(size - len), len);
		tally(panel, STORES, true);
		nap(GAP_US(panel));
		meter_read(panel);
	}
	munmap(pixels, size);
}

void load_blank(struct panel *panel)
{
	size_t size;
	int fb = open_fb(panel, &size);
	char enabled;
	bool blanked;

	if (fb < 0)
		return;

	/* While a DRM client has the panel, the call succeeds and does nothing. */
	blanked = !ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN) &&
		  fetch(panel->device, "lcdkit/enabled", &enabled, 1) && enabled == '0';
	if (tally(panel, BLANKS, blanked))
		nap(calm_us / 16);
	ioctl(fb, FBIOBLANK, FB_BLANK_UNBLANK);
	close(fb);
	nap(blanked ? calm_us : calm_us / 4);
}
