/* Any bytes are refused by name, or give a mesh whose triangles are whole, and then the finite harmonics of a
 * shape. A fit takes as long as thousands of readings, so only a few inputs get one. */

#include <math.h>
#include <string.h>

#include "base/dense.h"
#include "case/shape/shape_file.h"
#include "fuzz.h"

static void read_mesh(const Bytes *bytes) {
    static const char *const NAMES[] = {"fuzz", "fuzz.stl", "fuzz.obj", "fuzz.off"};
    Mesh mesh = {0};
    Table table = {0};
    if (shape_file_read(NAMES[bytes->size % 8 < 5 ? 0 : bytes->size % 4], bytes, &mesh, &table) !=
        STATUS_OK) {
        REQUIRE(strncmp(failure_message(), "fuzz", 4) == 0);
    } else if (mesh_tidy(&mesh, &(size_t){0}) == STATUS_OK) {
        for (size_t i = 0; i < mesh.vertex_count; i++) REQUIRE(isfinite(vec3_norm(mesh.vertices[i])));
        for (size_t t = 0; t < mesh.triangle_count; t++)
            for (size_t k = 0; k < 3; k++)
                REQUIRE(mesh.triangles[t][k] < mesh.vertex_count &&
                        mesh.triangles[t][k] != mesh.triangles[t][(k + 1) % 3]);
        REQUIRE(mesh_pieces(&mesh) <= mesh.vertex_count && mesh_open_edges(&mesh) <= 3 * mesh.triangle_count);
    }
    mesh_release(&mesh);
    table_release(&table);
}

static void fit_shape(const Bytes *bytes) {
    Table table;
    if (shape_file_parse("fuzz", bytes, &table) == STATUS_OK) {
        REQUIRE(table.columns == 3 && table.rows >= 4 && dense_is_finite(3 * table.rows, table.values));
        table_release(&table);
    } else {
        REQUIRE(strncmp(failure_message(), "fuzz:", 5) == 0);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const Bytes bytes = {memcpy(calloc(size + 1, 1), data, size), size};
    read_mesh(&bytes);
    size_t sum = 0;
    for (size_t i = 0; i < size; i++) sum += data[i];
    if (sum % 251 == 0) fit_shape(&bytes);
    free(bytes.data);
    return 0;
}
