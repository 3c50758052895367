// SPDX-License-Identifier: MIT OR Apache-2.0
/* A Linux module with a standalone table. `insmod lookup.ko names=ssh,gopher` logs the port of each service. */

#include <linux/module.h>
#include <linux/string.h>

#include "services.h"

static char *names[8];
static int name_count;
module_param_array(names, charp, &name_count, 0);
MODULE_PARM_DESC(names, "The services to look up");

static int __init lookup_init(void)
{
	struct services_row service;
	int i;

	for (i = 0; i < name_count; i++) {
		if (services_get(names[i], strlen(names[i]), &service))
			pr_info("lookup: %s: port %u, %s\n", names[i], service.port, service.description.data);
		else
			pr_info("lookup: %s: unknown\n", names[i]);
	}
	return 0;
}

static void __exit lookup_exit(void)
{
}

module_init(lookup_init);
module_exit(lookup_exit);
MODULE_DESCRIPTION("Looks up services in a morphishash table");
MODULE_LICENSE("Dual MIT/GPL");
