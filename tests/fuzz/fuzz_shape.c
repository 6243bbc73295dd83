/* Any bytes are refused by name, or give the finite harmonics of a shape. */

#include <math.h>
#include <string.h>

#include "base/dense.h"
#include "case/shape/shape_file.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const Bytes bytes = {memcpy(calloc(size + 1, 1), data, size), size};
    Table table;
    if (shape_file_parse("fuzz", &bytes, &table) == STATUS_OK) {
        REQUIRE(table.columns == 3 && table.rows >= 4 && dense_is_finite(3 * table.rows, table.values));
        table_release(&table);
    } else {
        REQUIRE(strncmp(failure_message(), "fuzz:", 5) == 0);
    }
    free(bytes.data);
    return 0;
}
