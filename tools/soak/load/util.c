// SPDX-License-Identifier: GPL-2.0
/* Chance, pauses and files */

#include <dirent.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "load.h"

static _Thread_local unsigned int chance;

void seed_thread(unsigned int seed)
{
	chance = seed;
}

unsigned int below(unsigned int limit)
{
	return rand_r(&chance) % limit;
}

/* Half of the runs are dark, or monochrome glass would be light all over. */
void scribble(void *bytes, size_t len)
{
	unsigned char *byte = bytes;
	size_t run;

	for (; len; byte += run, len -= run) {
		run = 1 + below(len < 32 ? len : 32);
		memset(byte, below(2) ? below(256) : 0, run);
	}
}

/* Two long ones in a row would otherwise look like a hang. */
void nap(unsigned int mean_us)
{
	sign_of_life();
	usleep(below(2 * mean_us));
	sign_of_life();
}

bool tally(struct panel *panel, enum count count, bool succeeded)
{
	panel->counts[count] += succeeded;
	return succeeded;
}

int open_in(const char *folder, const char *name, int flags)
{
	char path[2 * PATH_BYTES];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	return open(path, flags);
}

bool fetch(const char *folder, const char *name, char *text, size_t size)
{
	int file = open_in(folder, name, O_RDONLY);
	bool fetched;

	if (file < 0)
		return false;
	fetched = read(file, text, size) > 0;
	close(file);
	return fetched;
}

bool store(const char *folder, const char *name, const char *text)
{
	int file = open_in(folder, name, O_WRONLY);
	bool stored;

	if (file < 0)
		return false;
	stored = write(file, text, strlen(text)) > 0;
	close(file);
	return stored;
}

/* A node's number changes with each bind. While there is none, this pauses and fails. */
int open_node(const struct panel *panel, const char *class, const char *prefix, int flags)
{
	char path[PATH_BYTES];
	struct dirent *entry;
	int node = -1;
	DIR *folder;

	snprintf(path, sizeof(path), "%s/%s", panel->device, class);
	folder = opendir(path);
	while (folder && node < 0 && (entry = readdir(folder)))
		if (!strncmp(entry->d_name, prefix, strlen(prefix)))
			node = open_in(strcmp(class, "drm") ? "/dev" : "/dev/dri", entry->d_name,
				       flags);
	if (folder)
		closedir(folder);
	if (node < 0)
		nap(calm_us / 8);
	return node;
}
