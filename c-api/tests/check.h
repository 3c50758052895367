/* The assertions of the C tests. */

#include <stdio.h>
#include <stdlib.h>

#include "morphishash.h"

/* What the test is working on, for its report. */
static const char *subject = "";

static void fail(const char *file, int line, const char *what, const char *detail) {
    printf("%s:%d: failed: %s %s %s\n", file, line, what, detail, subject);
    exit(1);
}

static void expect(const char *file, int line, const char *call, mph_status expected, mph_status status) {
    if (status != expected) fail(file, line, call, mph_status_name(status));
}

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition, ""))
#define GIVES(expected, call) expect(__FILE__, __LINE__, #call " gave", expected, call)
#define OK(call) GIVES(MPH_OK, call)
