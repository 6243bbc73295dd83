#include "store/additions.h"

#include <hdf5.h>
#include <string.h>

#include "base/memory.h"
#include "base/report.h"

/* A walk through the source. The first copies the objects, and finds whether there are attributes to copy. A
 * second then copies those, since they may refer to any object. */
typedef struct {
    const Reader *source;
    hid_t file;
    bool second, has_attributes;
    const char *path; /* of the object in hand */
    bool users;       /* it is no part of the schema */
} Walk;

/* A reference holds an address, so each one in the values goes over to the object of the same path. That
 * keeps the user's dimension scales attached. */
static bool redirect(const Walk *walk, hid_t type, size_t count, char *values) {
    const H5T_class_t kind = H5Tget_class(type);
    const int parts = kind == H5T_COMPOUND ? H5Tget_nmembers(type) : kind == H5T_VLEN;
    bool done = true;
    for (char *value = values; value < values + count * H5Tget_size(type); value += H5Tget_size(type)) {
        char path[1024] = "";
        if (kind == H5T_REFERENCE)
            done &= H5Tequal(type, H5T_STD_REF_OBJ) > 0 &&
                    H5Rget_name(reader_file(walk->source), H5R_OBJECT, value, path, sizeof path) > 0 &&
                    H5Rcreate(value, walk->file, path, H5R_OBJECT, H5I_INVALID_HID) >= 0;
        for (int i = 0; i < parts; i++) {
            const hid_t part = kind == H5T_VLEN ? H5Tget_super(type) : H5Tget_member_type(type, (unsigned)i);
            done &= kind == H5T_VLEN
                        ? redirect(walk, part, ((hvl_t *)value)->len, ((hvl_t *)value)->p)
                        : redirect(walk, part, 1, value + H5Tget_member_offset(type, (unsigned)i));
            H5Tclose(part);
        }
    }
    return done;
}

static bool copy_attribute(const Walk *walk, hid_t object, const char *name) {
    const hid_t from = H5Aopen(object, name, H5P_DEFAULT), stored = H5Aget_type(from), type = H5Tcopy(stored),
                space = H5Aget_space(from);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    SCOPED char *values = memory_allocate(count > 0 ? (size_t)count : 1, H5Tget_size(type));
    const bool read = H5Aread(from, type, values) >= 0;
    const hid_t to = read && redirect(walk, type, (size_t)count, values)
                         ? H5Acreate_by_name(walk->file, walk->path, name, type, space, H5P_DEFAULT,
                                             H5P_DEFAULT, H5P_DEFAULT)
                         : H5I_INVALID_HID;
    const bool written = H5Awrite(to, type, values) >= 0;
    if (read) H5Dvlen_reclaim(type, space, H5P_DEFAULT, values);
    const hid_t handles[] = {to, space, type, stored, from};
    for (size_t i = 0; i < COUNT_OF(handles); i++) H5Idec_ref(handles[i]);
    return written;
}

static bool has_place(const Walk *walk, const char *path) {
    return !path[1] || H5Lexists(walk->file, path, H5P_DEFAULT) > 0;
}

static void warn_of_loss(const Walk *walk, const char *path, const char *name) {
    report_warning("%s: '%s' of %s is not carried along: %s", reader_name(walk->source), name, path,
                   has_place(walk, path) ? "it cannot be copied"
                                         : "the next stage has no such group or dataset");
}

/* An object with two names may have its attributes already. */
static herr_t visit_attribute(hid_t object, const char *name, const H5A_info_t *about, void *context) {
    Walk *walk = context;
    (void)about;
    if (!walk->users && schema_has_attribute(walk->path, name)) return 0;
    walk->has_attributes = true;
    if (walk->second && H5Aexists_by_name(walk->file, walk->path, name, H5P_DEFAULT) <= 0 &&
        !copy_attribute(walk, object, name))
        warn_of_loss(walk, walk->path, name);
    return 0;
}

static void visit_attributes(Walk *walk, const char *path, bool users) {
    walk->path = path;
    walk->users = users;
    H5Aiterate_by_name(reader_file(walk->source), path, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, visit_attribute,
                       walk, H5P_DEFAULT);
}

/* A link stays a link, and is never followed. */
static bool copy_object(hid_t from, const char *path, const H5L_info_t *link, hid_t file) {
    if (link->type == H5L_TYPE_HARD) {
        const hid_t options = H5Pcreate(H5P_OBJECT_COPY);
        H5Pset_copy_object(options, H5O_COPY_WITHOUT_ATTR_FLAG);
        const bool copied = H5Ocopy(from, path, file, path, options, H5P_DEFAULT) >= 0;
        H5Pclose(options);
        return copied;
    }
    SCOPED char *target = NEW(char, link->u.val_size + 1);
    const bool copied =
        H5Lget_val(from, path, target, link->u.val_size, H5P_DEFAULT) >= 0 &&
        (link->type == H5L_TYPE_SOFT
             ? H5Lcreate_soft(target, file, path, H5P_DEFAULT, H5P_DEFAULT)
             : H5Lcreate_ud(file, path, link->type, target, link->u.val_size, H5P_DEFAULT, H5P_DEFAULT)) >= 0;
    return copied;
}

/* The members of a user's group go with it. */
static herr_t visit_link(hid_t from, const char *name, const H5L_info_t *link, void *context) {
    Walk *walk = context;
    SCOPED char *path = memory_format("/%s", name);
    const char *last = strrchr(path, '/');
    SCOPED char *group = memory_format("%.*s", last == path ? 1 : (int)(last - path), path);
    const bool users = !schema_has_object(path);
    if (users && !walk->second && schema_has_object(group) && !copy_object(from, path, link, walk->file))
        warn_of_loss(walk, group, last + 1);
    if (link->type == H5L_TYPE_HARD && (!users || has_place(walk, path))) visit_attributes(walk, path, users);
    return 0;
}

static bool walk_through(Walk *walk) {
    visit_attributes(walk, "/", false);
    return H5Lvisit(reader_file(walk->source), H5_INDEX_NAME, H5_ITER_NATIVE, visit_link, walk) >= 0;
}

void additions_copy(const Reader *source, hid_t file) {
    Walk walk = {.source = source, .file = file};
    if (!walk_through(&walk))
        report_warning("%s is damaged, so what was added to it may not be carried along",
                       reader_name(source));
    walk.second = true;
    if (walk.has_attributes) walk_through(&walk);
}
