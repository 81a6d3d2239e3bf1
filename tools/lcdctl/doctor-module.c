// SPDX-License-Identifier: GPL-2.0
/* Is a kernel module loaded, and is there one to load? */

#include <sys/utsname.h>

#include "doctor.h"

/*
 * @driver is the folder in /sys/bus that loading makes. @option is the kernel's
 * own for the module, or NULL for one of ours. Returns whether it reported.
 */
bool check_module(const char *subject, const char *driver, const char *module, const char *option)
{
	const char *load = format("sudo modprobe %s", module);
	struct utsname system;

	if (exists("/sys/bus", driver) || uname(&system))
		return false;

	if (strstr(read_value(format("/lib/modules/%s", system.release), "modules.dep"),
		   format("%s.ko", module)))
		fault(subject, load,
		      "the module %s is not loaded; it may be blacklisted in /etc/modprobe.d",
		      module);
	else if (option)
		fault(subject, NULL,
		      "the running kernel, %s, has no module %s; use one with %s, as Raspberry Pi OS's is",
		      system.release, module, option);
	else
		fault(subject,
		      format("sudo apt install linux-headers-%s && sudo dkms autoinstall && %s",
			     system.release, load),
		      "the module %s is not built for the running kernel, %s", module,
		      system.release);
	return true;
}
