// SPDX-License-Identifier: GPL-2.0
/* A DRM client: flips, damage, mode sets and DPMS */

#include <drm_fourcc.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "load.h"

#define MOST_FRAMES	600
/* The odds against each, at every frame */
#define MODE_SET_ODDS	100
#define DPMS_ODDS	300

struct buffer {
	unsigned char *pixels;
	uint32_t fb, pitch;
	size_t size;
};

struct client {
	struct panel *panel;
	struct _drmModeConnector *connector;
	struct buffer buffers[2];
	uint32_t crtc, width, height;
	int card, front;
};

static bool make_buffer(struct client *client, struct buffer *buffer, bool deep)
{
	struct drm_mode_create_dumb create = {
		.width = client->width, .height = client->height, .bpp = deep ? 32 : 16,
	};
	uint32_t handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	struct drm_mode_map_dumb map = {};
	void *pixels;

	if (drmIoctl(client->card, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return false;
	map.handle = create.handle;
	if (drmIoctl(client->card, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return false;
	pixels = mmap(NULL, create.size, PROT_READ | PROT_WRITE, MAP_SHARED, client->card,
		      map.offset);
	if (pixels == MAP_FAILED)
		return false;

	*buffer = (struct buffer){ pixels, 0, create.pitch, create.size };
	handles[0] = create.handle;
	pitches[0] = create.pitch;
	return !drmModeAddFB2(client->card, client->width, client->height,
			      deep ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_RGB565, handles, pitches,
			      offsets, &buffer->fb, 0);
}

static bool connect_client(struct client *client)
{
	drmModeRes *resources = drmModeGetResources(client->card);
	bool deep = below(2);

	if (!resources)
		return false;
	client->crtc = resources->crtcs[0];
	client->connector = drmModeGetConnector(client->card, resources->connectors[0]);
	drmModeFreeResources(resources);
	if (!client->connector || !client->connector->count_modes)
		return false;

	client->width = client->connector->modes->hdisplay;
	client->height = client->connector->modes->vdisplay;
	return make_buffer(client, &client->buffers[0], deep) &&
	       make_buffer(client, &client->buffers[1], deep);
}

static bool set_mode(struct client *client)
{
	return !drmModeSetCrtc(client->card, client->crtc, client->buffers[client->front].fb, 0, 0,
			       &client->connector->connector_id, 1, client->connector->modes);
}

/* Through "off", since setting the mode that it has is only a flip. */
static bool set_mode_anew(struct client *client)
{
	return tally(client->panel, MODE_SETS,
		     !drmModeSetCrtc(client->card, client->crtc, 0, 0, 0, NULL, 0, NULL) &&
		     set_mode(client));
}

static bool set_dpms(struct client *client, uint64_t value)
{
	const struct _drmModeConnector *connector = client->connector;
	drmModePropertyRes *property;
	bool done = false;

	for (int i = 0; i < connector->count_props && !done; i++) {
		property = drmModeGetProperty(client->card, connector->props[i]);
		done = property && !strcmp(property->name, "DPMS") &&
		       !drmModeConnectorSetProperty(client->card, connector->connector_id,
						    property->prop_id, value);
		drmModeFreeProperty(property);
	}
	return done;
}

/* The last frame, with one new row; or moved up by a row, which a controller may scroll. */
static bool flip(struct client *client)
{
	const struct buffer *old = &client->buffers[client->front];
	struct buffer *new = &client->buffers[client->front ^= 1];
	unsigned int scroll = !below(8), row = scroll ? client->height - 1 : below(client->height);
	struct drm_event_vblank event;

	memcpy(new->pixels, old->pixels + scroll * old->pitch,
	       (client->height - scroll) * old->pitch);
	scribble(new->pixels + row * new->pitch, new->pitch);

	/* An event that never comes is a hang, even after an unbind. */
	return tally(client->panel, FLIPS,
		     !drmModePageFlip(client->card, client->crtc, new->fb,
				      DRM_MODE_PAGE_FLIP_EVENT, NULL) &&
		     read(client->card, &event, sizeof(event)) == sizeof(event));
}

static bool damage(struct client *client)
{
	struct buffer *buffer = &client->buffers[client->front];
	unsigned int row = below(client->height);
	drmModeClip clip = { 0, row, client->width, row + 1 };

	scribble(buffer->pixels + row * buffer->pitch, buffer->pitch);
	return tally(client->panel, DAMAGE, !drmModeDirtyFB(client->card, buffer->fb, &clip, 1));
}

/* So that even a short run has some of each, the first of each comes at once. */
static bool is_due(const struct client *client, enum count count, unsigned int odds)
{
	return !client->panel->counts[count] || !below(odds);
}

static bool step(struct client *client)
{
	if (!client->panel->counts[FLIPS])
		return flip(client);
	if (is_due(client, MODE_SETS, MODE_SET_ODDS))
		return set_mode_anew(client);
	if (is_due(client, DPMS, DPMS_ODDS))
		return tally(client->panel, DPMS, set_dpms(client, DRM_MODE_DPMS_OFF) &&
			     damage(client) && set_dpms(client, DRM_MODE_DPMS_ON));
	return below(2) ? flip(client) : damage(client);
}

void load_kms(struct panel *panel)
{
	struct client client = { .panel = panel, .card = open_node(panel, "drm", "card", O_RDWR) };
	unsigned int frames = below(MOST_FRAMES), calms = 1 + below(3), done = 0;

	if (client.card < 0)
		return;

	if (connect_client(&client) && set_mode(&client)) {
		while (done < frames && done++ < calms * calm_us / panel->gap_us && running() &&
		       step(&client)) {
			meter_read(panel);
			/* In bursts, so that frames also queue behind the one on the wire */
			if (!below(4))
				nap(4 * panel->gap_us);
		}
	}

	/* The mappings outlive the file, and the kernel is left to free the rest. */
	close(client.card);
	for (size_t i = 0; i < ARRAY_SIZE(client.buffers); i++)
		if (client.buffers[i].pixels)
			munmap(client.buffers[i].pixels, client.buffers[i].size);
	drmModeFreeConnector(client.connector);
	/* Between two clients, fbdev has the panel. */
	nap(2 * panel->gap_us + calm_us / 8);
}
