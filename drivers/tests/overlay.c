// SPDX-License-Identifier: GPL-2.0
/* Applies an overlay for as long as it is loaded, as the Pi's dtoverlay does through configfs */

#include <linux/kernel_read_file.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/vmalloc.h>

static char *path = "";
module_param(path, charp, 0);
MODULE_PARM_DESC(path, "The compiled overlay");

static int changeset;

static int __init overlay_init(void)
{
	void *blob = NULL;
	ssize_t size = kernel_read_file_from_path(path, 0, &blob, INT_MAX, NULL, READING_FIRMWARE);
	int err = size < 0 ? size : of_overlay_fdt_apply(blob, size, &changeset, NULL);

	vfree(blob);
	if (err)
		of_overlay_remove(&changeset);
	return err;
}
module_init(overlay_init);

static void __exit overlay_exit(void)
{
	WARN_ON(of_overlay_remove(&changeset));
}
module_exit(overlay_exit);

MODULE_DESCRIPTION("lcdkit: an overlay for the tests");
MODULE_LICENSE("GPL");
