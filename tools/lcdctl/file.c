// SPDX-License-Identifier: GPL-2.0
/* Small files, such as those of sysfs */

#include <fcntl.h>
#include <glob.h>
#include <unistd.h>

#include "util.h"

#define FILE_MAX_BYTES	(16 << 20)
#define FIRST_READ	256

/* All of it and a NUL; or NULL, with errno EFBIG if there are over @limit bytes. */
char *read_stream(FILE *stream, size_t limit, size_t *size)
{
	size_t room = 0;
	char *data = NULL;

	for (*size = 0; *size == room && *size <= limit;) {
		room = MIN(MAX(2 * room, FIRST_READ), limit + 1);
		data = resize(data, room + 1, 1);
		*size += fread(data + *size, 1, room - *size, stream);
	}
	if (*size > limit)
		errno = EFBIG;
	if (*size > limit || ferror(stream)) {
		free(data);
		return NULL;
	}
	data[*size] = '\0';
	return data;
}

/* NULL, with errno set, if it cannot be read. With no @folder, @name is the path. */
char *read_file(const char *folder, const char *name, size_t *size)
{
	FILE *file = fopen(folder ? format("%s/%s", folder, name) : name, "r");
	char *data;
	int error;

	*size = 0;
	if (!file)
		return NULL;
	data = read_stream(file, FILE_MAX_BYTES, size);
	error = errno;
	fclose(file);
	errno = error;
	return data;
}

/* Without its last newline; empty if it cannot be read. */
char *read_value(const char *folder, const char *name)
{
	size_t size;
	char *text = read_file(folder, name, &size);

	if (!text)
		return allocate(1, 1);
	if (size && text[size - 1] == '\n')
		text[size - 1] = '\0';
	return text;
}

/* Of a file that this user must be able to open. NULL, with errno set, if reading fails. */
char *read_private(const char *folder, const char *name)
{
	FILE *file = fdopen(open_device(format("%s/%s", folder, name), O_RDONLY), "r");
	size_t size;

	return file ? read_stream(file, FILE_MAX_BYTES, &size) : NULL;
}

long long read_number(const char *folder, const char *name)
{
	size_t size;
	char *text = read_file(folder, name, &size);

	if (!text)
		err(EXIT_FAILURE, "cannot read %s/%s", folder, name);
	return strtoll(text, NULL, 10);
}

/* Returns 0, or the negative errno with which the driver answered. */
int try_write(const char *folder, const char *name, const char *value)
{
	int fd = open_device(format("%s/%s", folder, name), O_WRONLY);
	const char *line = format("%s\n", value);
	int error = write(fd, line, strlen(line)) < 0 ? -errno : 0;

	close(fd);
	return error;
}

void write_number(const char *folder, const char *name, long number)
{
	errno = -try_write(folder, name, format("%ld", number));
	if (errno)
		err(EXIT_FAILURE, "cannot write %ld to %s/%s", number, folder, name);
}

int open_device(const char *path, int flags)
{
	int fd = open(path, flags | O_CLOEXEC);

	if (fd < 0 && errno == EACCES)
		errx(EXIT_FAILURE, "no permission to use %s; that takes group video or sudo", path);
	if (fd < 0)
		err(EXIT_FAILURE, "cannot open %s", path);
	return fd;
}

bool exists(const char *folder, const char *name)
{
	return !access(format("%s/%s", folder, name), F_OK);
}

/* Where a link leads, or NULL */
char *resolve(const char *folder, const char *name)
{
	return realpath(format("%s/%s", folder, name), NULL);
}

/* The sorted matches, and then NULL. Only @pattern has wildcards. */
char **find_paths(const char *folder, const char *pattern)
{
	char *quoted = allocate(2 * strlen(folder) + 1, 1), *at = quoted;
	glob_t found;

	for (; *folder; folder++) {
		if (strchr("*?[]{}\\", *folder))
			*at++ = '\\';
		*at++ = *folder;
	}
	if (glob(format("%s/%s", quoted, pattern), GLOB_BRACE, NULL, &found))
		return allocate(1, sizeof(char *));
	return found.gl_pathv;
}
