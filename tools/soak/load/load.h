/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SOAK_LOAD_H
#define SOAK_LOAD_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define MS			1000
#define PATH_BYTES		256

/* What is counted for each panel. From FLIPS on, these are calls that succeeded. */
enum count {
	UPDATES, SENT, REFUSED_BINDS, ERRORS, UPSETS, RECOVERIES,
	FLIPS, DAMAGE, MODE_SETS, DPMS, WRITES, STORES, BLANKS, TEXTS, SETTINGS, FAULTS, REBINDS,
	COUNTS
};

/**
 * struct panel - One panel under load
 * @label: Its name, and its model's
 * @device: Its device's folder in sysfs
 * @driver: Its driver's
 * @gap_us: The mean pause between its frames
 * @rebinds: How often to rebind it
 * @data_lines: 0 on SPI
 * @counts: What has happened to it
 * @meter: The driver's counters, which start again at each bind
 */
struct panel {
	const char *label, *device, *driver;
	atomic_uint gap_us;
	unsigned int rebinds, data_lines;
	atomic_long counts[COUNTS];
	struct {
		pthread_mutex_t lock;
		int updates_file, bytes_file;
		long updates, bytes;
	} meter;
};

/* main.c */
extern atomic_uint calm_us;
void sign_of_life(void);
bool running(void);
double progress(void);

/* util.c */
void seed_thread(unsigned int seed);
unsigned int below(unsigned int limit);
void scribble(void *bytes, size_t len);
void nap(unsigned int mean_us);
bool tally(struct panel *panel, enum count count, bool succeeded);
int open_in(const char *folder, const char *name, int flags);
bool fetch(const char *folder, const char *name, char *text, size_t size);
bool store(const char *folder, const char *name, const char *text);
int open_node(const struct panel *panel, const char *class, const char *prefix, int flags);

/* meter.c */
void meter_start(struct panel *panel);
void meter_read(struct panel *panel);
void meter_stop(struct panel *panel);

/* Each of these is one turn of a load, which a thread of its own repeats. */
void load_kms(struct panel *panel);
void load_write(struct panel *panel);
void load_mmap(struct panel *panel);
void load_blank(struct panel *panel);
void load_text(struct panel *panel);
void load_settings(struct panel *panel);
void load_faults(struct panel *panel);
void load_rebind(struct panel *panel);

#endif
