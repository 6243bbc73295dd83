#include "store/attribute.h"

#include <limits.h>
#include <string.h>

#include "base/lines.h"
#include "base/memory.h"

hid_t string_type(const char *text) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, strlen(text) + 1);
    for (const char *c = text; *c; c++)
        if (*c & 0x80) H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

static char *join_lines(size_t count, size_t width, bool variable, const char *elements) {
    Lines lines = {0};
    for (size_t i = 0; i < count; i++) {
        const char *line = variable ? ((char *const *)elements)[i] : elements + i * width;
        lines_add(&lines, "%.*s", variable || width > INT_MAX ? INT_MAX : (int)width, line ? line : "");
    }
    return lines.text ? lines.text : NEW(char, 1);
}

char *string_read(hid_t object) {
    const bool attribute = H5Iget_type(object) == H5I_ATTR;
    const hid_t type = attribute ? H5Aget_type(object) : H5Dget_type(object);
    const hid_t space = attribute ? H5Aget_space(object) : H5Dget_space(object);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    char *text = NULL;
    if (H5Tget_class(type) == H5T_STRING && count >= 0) {
        const bool variable = H5Tis_variable_str(type) > 0;
        const size_t width = variable ? sizeof(char *) : H5Tget_size(type);
        SCOPED char *elements = memory_allocate((size_t)count, width);
        if ((attribute ? H5Aread(object, type, elements)
                       : H5Dread(object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, elements)) >= 0)
            text = join_lines((size_t)count, width, variable, elements);
        for (hssize_t i = 0; variable && i < count; i++) H5free_memory(((char **)elements)[i]);
    }
    H5Sclose(space);
    H5Tclose(type);
    return text;
}

bool attribute_write(hid_t object, const char *name, hid_t type, size_t count, const void *values) {
    const hid_t space = count ? H5Screate_simple(1, &(hsize_t){count}, NULL) : H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool written = H5Awrite(attribute, type, values) >= 0;
    H5Sclose(space);
    return H5Aclose(attribute) >= 0 && written;
}

/* Closes the type. */
static bool write_once(hid_t object, const char *name, hid_t type, size_t count, const void *values) {
    const bool written = attribute_write(object, name, type, count, values);
    H5Tclose(type);
    return written;
}

bool attribute_write_text(hid_t object, const char *name, const char *text) {
    return write_once(object, name, string_type(text), 0, text);
}

bool attribute_mark_scale(hid_t scale, const char *name, size_t uses, const ScaleUse *use) {
    if (!attribute_write_text(scale, "CLASS", "DIMENSION_SCALE") ||
        !attribute_write_text(scale, "NAME", name))
        return false;
    if (uses == 0) return true;
    const hid_t type = H5Tcreate(H5T_COMPOUND, sizeof *use);
    H5Tinsert(type, "dataset", offsetof(ScaleUse, dataset), H5T_STD_REF_OBJ);
    H5Tinsert(type, "dimension", offsetof(ScaleUse, dimension), H5T_NATIVE_INT);
    return write_once(scale, "REFERENCE_LIST", type, uses, use);
}

bool attribute_list_scales(hid_t dataset, size_t rank, const hobj_ref_t *scales) {
    hvl_t lists[H5S_MAX_RANK];
    for (size_t k = 0; k < rank; k++) lists[k] = (hvl_t){1, (void *)&scales[k]};
    return write_once(dataset, "DIMENSION_LIST", H5Tvlen_create(H5T_STD_REF_OBJ), rank, lists);
}
