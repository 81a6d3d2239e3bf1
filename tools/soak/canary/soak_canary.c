// SPDX-License-Identifier: GPL-2.0
/* Does wrong on purpose as it loads, to show that the soak would notice. For guests only. */

#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/vmalloc.h>

#define CANARY_BYTES	32

static unsigned int objects, pages;
module_param(objects, uint, 0);
MODULE_PARM_DESC(objects, "Leak so many small slab objects");
module_param(pages, uint, 0);
MODULE_PARM_DESC(pages, "Leak so many pages of vmalloc memory");

static bool bugs;
module_param(bugs, bool, 0);
MODULE_PARM_DESC(bugs, "Give each of the kernel's checkers something to report");

static void *canary_lost;
static int canary_sink = BITS_PER_TYPE(int);

static void canary_leak(void)
{
	while (objects--)
		WRITE_ONCE(canary_lost, kzalloc(CANARY_BYTES, GFP_KERNEL));
	while (pages--)
		WRITE_ONCE(canary_lost, vzalloc(PAGE_SIZE));
	WRITE_ONCE(canary_lost, NULL);
}

static void canary_lock(struct mutex *outer, struct mutex *inner)
{
	mutex_lock(outer);
	mutex_lock(inner);
	mutex_unlock(inner);
	mutex_unlock(outer);
}

/* None of these does harm. Lockdep's is first, since any other report switches it off. */
static void canary_misbehave(void)
{
	static DEFINE_SPINLOCK(atomic);
	static DEFINE_MUTEX(first);
	static DEFINE_MUTEX(second);
	int *freed = kzalloc(CANARY_BYTES, GFP_KERNEL);

	canary_lock(&first, &second);
	canary_lock(&second, &first);

	spin_lock(&atomic);
	might_sleep();
	spin_unlock(&atomic);

	WRITE_ONCE(canary_sink, 1 << READ_ONCE(canary_sink));

	if (!freed)
		return;
	kfree(freed);
	OPTIMIZER_HIDE_VAR(freed);
	WRITE_ONCE(canary_sink, *freed);
}

static int __init canary_init(void)
{
	canary_leak();
	if (bugs)
		canary_misbehave();
	return 0;
}
module_init(canary_init);

static void __exit canary_exit(void)
{
}
module_exit(canary_exit);

MODULE_DESCRIPTION("lcdkit: deliberate leaks and bugs for the soak");
MODULE_LICENSE("GPL");
