// SPDX-License-Identifier: GPL-2.0
/* Reads the picture that a DRM master is showing */

#include <drm_fourcc.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "screen.h"

/* Debian 12's libdrm does not name it. */
#define FORMAT_R1	fourcc_code('R', '1', ' ', ' ')

static int depth_of(uint32_t format)
{
	switch (format) {
	case FORMAT_R1:
		return 1;
	case DRM_FORMAT_R8:
		return 8;
	case DRM_FORMAT_RGB565:
		return 16;
	case DRM_FORMAT_XRGB8888:
		return 32;
	}
	errx(EXIT_FAILURE, "the DRM master's picture has the unknown format %#x", format);
}

static void read_framebuffer(int card, const drmModeCrtc *crtc, struct canvas *canvas)
{
	drmModeFB2 *fb = drmModeGetFB2(card, crtc->buffer_id);
	const uint8_t *map;
	size_t start;
	int buffer;

	if (!fb)
		err(EXIT_FAILURE, "cannot find the DRM master's framebuffer");
	if (!fb->handles[0])
		errx(EXIT_FAILURE, "the picture is a DRM master's, which only root may read");
	if (drmPrimeHandleToFD(card, fb->handles[0], DRM_CLOEXEC, &buffer))
		err(EXIT_FAILURE, "cannot get the DRM master's buffer");
	map = mmap(NULL, lseek(buffer, 0, SEEK_END), PROT_READ, MAP_SHARED, buffer, 0);
	if (map == MAP_FAILED)
		err(EXIT_FAILURE, "cannot map the DRM master's buffer");

	start = fb->offsets[0] + (size_t)crtc->y * fb->pitches[0];
	canvas_unpack(canvas, map + start, fb->pitches[0], depth_of(fb->pixel_format), crtc->x);
}

/* Only while there is a master: opening the card then changes nothing. */
struct canvas kms_read(const struct panel *panel)
{
	struct canvas canvas = canvas_new(panel->width, panel->height, BLACK);
	int card = open_device(panel->card, O_RDWR);
	drmModeRes *resources = drmModeGetResources(card);
	drmModeCrtc *crtc = resources ? drmModeGetCrtc(card, resources->crtcs[0]) : NULL;

	if (!crtc)
		err(EXIT_FAILURE, "cannot ask %s what it shows", panel->card);
	if (crtc->buffer_id)
		read_framebuffer(card, crtc, &canvas);
	close(card);
	return canvas;
}
