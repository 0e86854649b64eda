/* polyinv-check ends with one of its three exit statuses, whatever the file holds. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "target.h"

int checker_main(int argc, char **argv);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    int file = memfd_create("certificate", 0);
    REQUIRE(file >= 0 && write(file, data, size) == (ssize_t)size);
    char path[sizeof "/proc/self/fd/2147483647"];
    (void)snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    char *arguments[] = {"polyinv-check", "--facts", path, NULL};
    int status = checker_main(3, arguments);
    REQUIRE(status >= 0 && status <= 2);
    close(file);
    return 0;
}
