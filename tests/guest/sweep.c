// SPDX-License-Identifier: GPL-2.0
/*
 * sweep OPTION... -- BEFORE... -- DURING... -- AFTER...
 *
 * Does the actions once with no fault, and then again and again with a fault that
 * strikes ever later in DURING. Every round must leave the panels as the first did.
 * Prints the number of rounds in which the fault struck, and of those that failed a probe.
 *
 *   -m MODEL -p FOLDER  a model's folder and its panel's lcdkit folder; may be repeated
 *   -f STATEMENT        the fault, with %d for 1, 2, 3 and so on. Several take turns
 *   -a                  the fault is a failed allocation instead, and only probing is judged
 *   -b FIRST -s STRIDE  count from there, and in such steps
 *   -n ROUNDS           so many rounds, rather than until the fault no longer strikes
 *   -l ROUNDS           stop after so many, even if the fault still strikes
 *
 * An action is PATH=TEXT, PATH<FILE or a number of milliseconds to sleep. One
 * that starts with ? is a probe: it may fail, and without -a is then done again.
 * With -a, DURING is one probe, and BEFORE is done only while the panel is bound.
 */

#include <err.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_PANELS	32
#define MAX_FAULTS	32
#define FILE_BYTES	(256 * 1024)
/* Longer than any driver waits */
#define QUIET_MS	300
#define PATIENCE	100

#define FAIL_NTH	"/proc/thread-self/fail-nth"

static struct panel {
	const char *model, *folder;
	char *look;
	size_t look_size;
} panels[MAX_PANELS];
static unsigned int panel_count, failed_probes;
static char text[FILE_BYTES];
static bool allocations, struck;
static int point;

static int open_in(const char *folder, const char *name, int flags)
{
	char path[256];

	snprintf(path, sizeof(path), "%s%s", folder, name);
	return open(path, flags);
}

static size_t load(const char *folder, const char *name)
{
	int file = open_in(folder, name, O_RDONLY);
	ssize_t got, size = 0;

	while ((got = read(file, text + size, sizeof(text) - 1 - size)) > 0)
		size += got;
	if (got < 0)
		err(1, "at %d, %s%s", point, folder, name);
	close(file);
	text[size] = '\0';
	return size;
}

static long value(const char *folder, const char *name, const char *key)
{
	load(folder, name);
	for (const char *line = text; line; line = strchr(line, '\n'), line += !!line)
		if (!strncmp(line, key, strlen(key)))
			return atol(line + strlen(key));
	errx(1, "%s%s has no %s", folder, name, key);
}

static long total_traffic(const char *key)
{
	long sum = 0;

	for (unsigned int i = 0; i < panel_count; i++)
		sum += value(panels[i].model, "/traffic", key);
	return sum;
}

static void tell(const char *folder, const char *name, const char *format, int number)
{
	int file = open_in(folder, name, O_WRONLY);

	if (dprintf(file, format, number) < 0)
		err(1, "%s%s", folder, name);
	close(file);
}

static void inject(const char *format, int number)
{
	for (unsigned int i = 0; i < panel_count; i++)
		tell(panels[i].model, "/fault", format, number);
}

static bool is_bound(const struct panel *panel)
{
	return !access(panel->folder, F_OK);
}

static void settle(void)
{
	for (int i = 0; i < PATIENCE; i++) {
		long before = total_traffic("attempts "), failing = 0;

		usleep(QUIET_MS * 1000);
		for (struct panel *panel = panels; panel < panels + panel_count; panel++)
			failing += is_bound(panel) && value(panel->folder, "/failing", "");
		if (!failing && before == total_traffic("attempts "))
			return;
	}
	errx(1, "at %d, the panels do not come to rest", point);
}

static bool act(const char *action, int failing_allocation)
{
	size_t split = strcspn(action, "=<"), size;
	const char *rest = action + split + 1;
	char *path;
	bool done;
	int file;

	if (!action[split])
		return !usleep(atoi(action) * 1000);

	size = action[split] == '<' ? load(rest, "") : (size_t)sprintf(text, "%s", rest);
	path = strndup(action, split);
	file = open(path, O_WRONLY);
	free(path);
	if (failing_allocation) {
		int counter = open(FAIL_NTH, O_RDWR);
		char left = '1';

		dprintf(counter, "%d", failing_allocation);
		done = write(file, text, size) == (ssize_t)size;
		struck = pread(counter, &left, 1, 0) == 1 && left == '0';
		dprintf(counter, "0");
		close(counter);
	} else {
		done = write(file, text, size) == (ssize_t)size;
	}
	close(file);
	return done;
}

static void try_probe(const char *action)
{
	if (act(action, allocations ? point : 0))
		return;

	failed_probes++;
	if (is_bound(panels) || value(panels->model, "/state", "backlight "))
		errx(1, "at %d, a failed probe left its files, or the light on", point);
	if (!allocations && !act(action, 0))
		err(1, "at %d, the second probe", point);
}

/* Returns the next list. */
static char **act_all(char **action)
{
	for (; *action && strcmp(*action, "--"); action++) {
		if (**action == '?')
			try_probe(*action + 1);
		else if (!act(*action, 0))
			err(1, "at %d, %s", point, *action);
	}
	settle();
	return action + !!*action;
}

/* The glass, and after it whether it is on and lit */
static void judge(struct panel *panel)
{
	long on = value(panel->model, "/state", "display_on ");
	long lit = value(panel->model, "/state", "backlight ");
	size_t size = load(panel->model, "/glass");

	size += sprintf(text + size, "%ld%ld", on, lit);
	if (!panel->look) {
		panel->look = memcpy(malloc(size), text, size);
		panel->look_size = size;
	} else if (size != panel->look_size || memcmp(text, panel->look, size)) {
		errx(1, "at %d, %s is wrong; on %ld, lit %ld", point, panel->model, on, lit);
	}
}

/* Hundreds of rounds, so none waits for the bus. */
static void play_allocation(char **actions)
{
	for (; strcmp(*actions, "--"); actions++)
		if (is_bound(panels) && !act(*actions, 0))
			err(1, "at %d, %s", point, *actions);
	try_probe(actions[1] + 1);
}

static void play(char **actions, const char *fault)
{
	long faults;

	if (allocations)
		return play_allocation(actions);

	actions = act_all(actions);
	faults = total_traffic("faults ");
	struck = false;
	if (fault)
		inject(fault, point);
	actions = act_all(actions);
	struck |= total_traffic("faults ") > faults;

	inject("heal", 0);
	if (*actions)
		act_all(actions);
	for (unsigned int i = 0; i < panel_count; i++)
		judge(&panels[i]);
}

int main(int argc, char **argv)
{
	int option, first = 1, stride = 1, rounds = -1, limit = INT_MAX, played = 0;
	const char *faults[MAX_FAULTS] = {};
	int fault_count = 0;

	while ((option = getopt(argc, argv, "+m:p:f:ab:s:n:l:")) != -1) {
		if (option == 'm' && panel_count < MAX_PANELS)
			panels[panel_count++].model = optarg;
		else if (option == 'p' && panel_count)
			panels[panel_count - 1].folder = optarg;
		else if (option == 'f' && fault_count < MAX_FAULTS)
			faults[fault_count++] = optarg;
		else if (option == 'a')
			allocations = true;
		else if (option == 'b')
			first = atoi(optarg);
		else if (option == 's')
			stride = atoi(optarg);
		else if (option == 'n')
			rounds = atoi(optarg);
		else if (option == 'l')
			limit = atoi(optarg);
		else
			errx(2, "bad option");
	}

	play(argv + optind, NULL);
	for (point = first; played < (rounds < 0 ? limit : rounds); point += stride, played++) {
		play(argv + optind, faults[played % (fault_count ?: 1)]);
		if (rounds < 0 && !struck)
			break;
	}
	printf("%d %u\n", played, failed_probes);
	return 0;
}
