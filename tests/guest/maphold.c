// SPDX-License-Identifier: GPL-2.0
/*
 * maphold FB COMMAND: store to a mapped framebuffer before and after a shell
 * command. Then print how that store and a write() fared.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

static sigjmp_buf fault;

static void on_bus_error(int signal)
{
	siglongjmp(fault, signal);
}

int main(int argc, char **argv)
{
	static struct fb_fix_screeninfo fixed;
	static char *screen;
	static int fb;

	if (argc != 3)
		errx(2, "usage: maphold FB COMMAND");

	fb = open(argv[1], O_RDWR | O_CLOEXEC);
	if (ioctl(fb, FBIOGET_FSCREENINFO, &fixed))
		err(1, "%s", argv[1]);
	screen = mmap(NULL, fixed.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fb, 0);
	if (screen == MAP_FAILED)
		err(1, "mmap");

	memset(screen, 0xff, fixed.smem_len);
	if (system(argv[2]))
		errx(1, "the command failed");

	signal(SIGBUS, on_bus_error);
	if (!sigsetjmp(fault, 1))
		memset(screen, 0x55, fixed.smem_len);
	/* For the deferred update to run while the mapping is there */
	sleep(1);
	printf("write: %s\n", write(fb, "late", 4) < 0 ? strerror(errno) : "taken");
	return 0;
}
